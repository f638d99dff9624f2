// Factors of banded matrices, and solves with them and with packed triangles.
#include "routines/bands/band_operand.h"
#include "routines/bands/band_routines.h"
#include "routines/products/operands.h"
#include "routines/products/product.h"

namespace lanewise {
namespace {

using namespace bands;
using namespace products;

/// Calls `solve` on each column of the first operand as a contiguous vector. The kernels conjugate nothing:
/// conj(A) x = b is A conj(x) = conj(b).
template <class Solve>
void for_each_column(const Call& call, Solve solve) {
  with_product_kernels(call, [&]<class T>(const ProductKernels<T>& dense) {
    const Block<T> sides = transposed(block_of<T>(call.operands[0]));
    const bool is_conjugated = call.flag(kConjugated) && dense.width == 2;
    const bool copies = !has_contiguous_rows(sides, dense.width);
    std::byte* const spare = call.scratch.reserve(copies ? sides.cols * dense.width * sizeof(T) : 0);
    for (size_t k = 0; k < sides.rows && sides.cols > 0; k++) {
      const Block<T> side = part_of(sides, {k, k + 1}, {0, sides.cols});
      T* const x = copies ? reinterpret_cast<T*>(spare) : side.data;
      if (copies) dense.copy({x, 0}, read_only(side));
      if (is_conjugated) conjugate(x, side.cols);
      solve(x);
      if (is_conjugated) conjugate(x, side.cols);
      if (copies) dense.combine(side, {x, 0}, {1, 0}, {nullptr, 1, side.cols, 0, 0});
    }
  });
}

/// A square band whose rows are the columns of a factor, with room above the diagonal if `has_swaps`.
Band factor_at(const Call& call, size_t index, size_t order, bool has_swaps) {
  const Band a = band_at(call, index, order, order);
  require(a.bend == 0 && a.high >= 0 && a.low <= (has_swaps ? -a.high : 0),
          "the band has no room for a factor");
  return a;
}

int32_t* distances_at(const Call& call, size_t index, size_t count) {
  const auto& [dtype, array] = call.operands[index];
  require(dtype == DType::kInt32 && array.shape.rows == 1 && array.shape.cols == count &&
              array.shape.col_stride == 1,
          "expected a contiguous int32 for each column");
  return reinterpret_cast<int32_t*>(array.origin);
}

}  // namespace

double run_substitute_band(const Call& call) {
  const BandKernels& kernels = kernels_for(call, 2);
  const size_t order = call.operands[0].array.shape.rows;
  const Band a = band_at(call, 1, order, order);
  const bool is_unit = rest_of(call) == Rest::kUnit;
  const bool is_transposed = call.flag(kTransposed);
  const ptrdiff_t gap = is_unit ? 1 : 0;
  require((a.high == -gap && a.low <= 0) || (a.low == gap && a.high >= 0), "expected a triangle");
  for_each_column(call, [&](void* x) { kernels.substitute(x, a, is_transposed, is_unit); });
  return 0;
}

double run_lu_band(const Call& call) {
  const size_t order = call.operands[1].array.shape.cols;
  kernels_for(call, 1).lu(factor_at(call, 0, order, true), distances_at(call, 1, order));
  return 0;
}

double run_eliminate_band(const Call& call) {
  const BandKernels& kernels = kernels_for(call, 2);
  const size_t order = call.operands[0].array.shape.rows;
  const Band a = factor_at(call, 1, order, true);
  const int32_t* const distances = distances_at(call, 2, order);
  const bool is_transposed = call.flag(kOwn);
  for_each_column(call, [&](void* x) { kernels.eliminate(x, a, distances, is_transposed); });
  return 0;
}

double run_cholesky_band(const Call& call) {
  const auto order = static_cast<size_t>(to_integer(call.numbers[kOwn]));
  return static_cast<double>(kernels_for(call, 1).cholesky(factor_at(call, 0, order, false)));
}

}  // namespace lanewise
