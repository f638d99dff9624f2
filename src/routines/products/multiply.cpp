// The dense product, BLAS gemm and its special cases. This file orients a product, and chooses between the
// matrix-vector loops and the blocked ones.
#include <cstdlib>
#include <utility>

#include "routines/products/operands.h"
#include "routines/products/product.h"

namespace lanewise {
namespace {

using namespace products;

/// Turns C = A B into C' = B' A', with ' for the transpose.
template <class T>
void transpose(Product<T>& product) {
  product.out = transposed(product.out);
  product.addend = transposed(product.addend);
  for (auto& [left, right, adjustment] : product.terms) {
    left = transposed(std::exchange(right, transposed(left)));
    std::swap(adjustment.conjugate_left, adjustment.conjugate_right);
  }
  if (product.triangle != Triangle::kNone)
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
void multiply_term_by_term(Product<T> product, int threads, Workspace& workspace) {
  for (ProductTerm<T>& term : std::span(product.terms)) {
    const size_t width = product.kernels.width;
    product.terms = {&term, 1};
    if (has_contiguous_rows(term.right, width) || has_contiguous_rows(transposed(term.right), width))
      multiply_vector(product, threads, workspace);
    else
      multiply_in_blocks(product, threads, workspace);
    product.addend = read_only(product.out);
    product.beta = {1, 0};
  }
}

template <class T>
void multiply(const MultiplyArguments& arguments, const Context& context, const ProductKernels<T>& kernels) {
  ProductTerm<T> terms[2];
  for (size_t i = 0; i < arguments.terms_count; i++) {
    const auto& [alpha, a, b, conjugate_a, conjugate_b] = arguments.terms[i];
    terms[i] = {block_of<const T>(a), block_of<const T>(b), {scale_of<T>(alpha), conjugate_a, conjugate_b}};
  }
  const Block<T> out = block_of<T>(arguments.out);
  Product<T> product = {
      .kernels = kernels,
      .out = out,
      .terms = {terms, arguments.terms_count},
      .addend = addend_of<T>(arguments.addend, arguments.out),
      .beta = scale_of<T>(arguments.beta),
      .symmetry = arguments.symmetry,
      .triangle = arguments.triangle,
  };
  if (out.rows == 0 || out.cols == 0) return;

  if (needs_no_mirror(product)) product.symmetry = Symmetry::kNone;
  // Vectors of lanes run along the rows of the result.
  if (out.rows > 1 && (out.cols == 1 || std::abs(out.row_stride) < std::abs(out.col_stride)))
    transpose(product);
  if (product.out.rows == 1 && product.symmetry == Symmetry::kNone)
    multiply_term_by_term(product, context.threads, context.workspace);
  else
    multiply_in_blocks(product, context.threads, context.workspace);
}

}  // namespace

void run_multiply(const MultiplyArguments& arguments, const Context& context) {
  with_product_kernels(context, arguments.out.dtype,
                       [&](const auto& kernels) { multiply(arguments, context, kernels); });
}

}  // namespace lanewise
