#include "routines/products/multiply.h"

#include <cstdlib>
#include <utility>

#include "routines/products/operands.h"
#include "routines/products/product.h"

namespace lanewise {
namespace {

using namespace products;

/// Where the numbers of a call are. A term has alpha's two parts, and whether each factor is conjugated.
enum Number : uint8_t { kBeta = 0, kSymmetry = 2, kTriangle = 3, kFirstTerm = 4, kTermNumbers = 4 };

template <class T>
ProductTerm<T> term_at(const Call& call, size_t index) {
  const size_t numbers = kFirstTerm + kTermNumbers * index;
  return {block_of<const T>(call.operands[1 + 2 * index]),
          block_of<const T>(call.operands[2 + 2 * index]),
          {scale_at<T>(call, numbers), call.flag(numbers + 2), call.flag(numbers + 3)}};
}

template <class T>
void require_shapes(const Product<T>& product) {
  const Block<T>& out = product.out;
  for (const auto& [left, right, adjustment] : product.terms) {
    require(left.rows == out.rows && left.cols == right.rows && right.cols == out.cols,
            "the factors do not fit the result");
  }
  require(product.addend.rows == out.rows && product.addend.cols == out.cols,
          "the addend does not fit the result");
  require(
      out.rows == out.cols || (product.symmetry == Symmetry::kNone && product.triangle == Triangle::kBoth),
      "a triangle or a symmetry needs a square result");
  require(out.data == nullptr || (out.row_stride != 0 && out.col_stride != 0),
          "the result repeats an element");
}

/// Turns C = A B into C' = B' A', with ' for the transpose.
template <class T>
void transpose(Product<T>& product) {
  product.out = transposed(product.out);
  product.addend = transposed(product.addend);
  for (auto& [left, right, adjustment] : product.terms) {
    left = transposed(std::exchange(right, transposed(left)));
    std::swap(adjustment.conjugate_left, adjustment.conjugate_right);
  }
  if (product.triangle != Triangle::kBoth)
    product.triangle = product.triangle == Triangle::kLower ? Triangle::kUpper : Triangle::kLower;
}

/// A real A A' has the same bits on both sides of the diagonal in any case. While it is shallow, computing
/// them twice costs less than moving them.
template <class T>
bool needs_no_mirror(const Product<T>& product) {
  constexpr size_t kShallow = 64;
  const auto& [left, right, adjustment] = product.terms[0];
  return product.kernels.width == 1 && product.terms.size() == 1 && left.cols <= kShallow &&
         left.data == right.data && left.row_stride == right.col_stride &&
         left.col_stride == right.row_stride;
}

template <class T>
void multiply_term_by_term(Product<T> product, int threads, Scratch& scratch) {
  for (ProductTerm<T>& term : std::span(product.terms)) {
    const size_t width = product.kernels.width;
    product.terms = {&term, 1};
    if (has_contiguous_rows(term.right, width) || has_contiguous_rows(transposed(term.right), width))
      multiply_vector(product, threads, scratch);
    else
      multiply_in_blocks(product, threads, scratch);
    product.addend = read_only(product.out);
    product.beta = {1, 0};
  }
}

template <class T>
void multiply(const Call& call, const ProductKernels<T>& kernels) {
  const size_t term_count = (call.operands.size() - 1) / 2;
  ProductTerm<T> terms[2];
  for (size_t i = 0; i < term_count; i++) terms[i] = term_at<T>(call, i);
  const Block<T> out = block_of<T>(call.operands[0]);
  const bool has_addend = call.operands.size() % 2 == 0;
  Product<T> product = {
      .kernels = kernels,
      .out = out,
      .terms = {terms, term_count},
      .addend = has_addend ? block_of<const T>(call.operands.back())
                           : Block<const T>{nullptr, out.rows, out.cols, 0, 0},
      .beta = scale_at<T>(call, kBeta),
      .symmetry = static_cast<Symmetry>(call.choice(kSymmetry, 3)),
      .triangle = static_cast<Triangle>(call.choice(kTriangle, 3)),
  };
  require_shapes(product);
  if (out.rows == 0 || out.cols == 0) return;

  if (needs_no_mirror(product)) product.symmetry = Symmetry::kNone;
  // Vectors of lanes run along the rows of the result.
  if (out.rows > 1 && (out.cols == 1 || std::abs(out.row_stride) < std::abs(out.col_stride)))
    transpose(product);
  if (product.out.rows == 1 && product.symmetry == Symmetry::kNone)
    multiply_term_by_term(product, call.threads, call.scratch);
  else
    multiply_in_blocks(product, call.threads, call.scratch);
}

}  // namespace

double run_multiply(const Call& call) {
  const DType dtype = call.operands[0].dtype;
  for (const Operand& operand : call.operands)
    require(operand.dtype == dtype, "the dtypes of a product differ");
  const ProductTable& table = *call.kernels.products;
  switch (dtype) {
    case DType::kFloat32: multiply(call, table.floats[0]); break;
    case DType::kComplex64: multiply(call, table.floats[1]); break;
    case DType::kFloat64: multiply(call, table.doubles[0]); break;
    case DType::kComplex128: multiply(call, table.doubles[1]); break;
    default: refuse("the dtype does not suit a product");
  }
  return 0;
}

}  // namespace lanewise
