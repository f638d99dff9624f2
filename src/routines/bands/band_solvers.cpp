// The drivers of band LU and Cholesky (LAPACK gbtrf, gbtrs and pbtrf), and of substitution with a band or a
// packed triangle (BLAS tbsv and tpsv).
#include "lanewise/routines/bands.h"
#include "routines/products/operands.h"
#include "routines/products/product.h"

namespace lanewise {
namespace {

using namespace products;

/// Calls `solve` on each column of `b` as a contiguous vector. The kernels conjugate nothing:
/// conj(A) x = b is A conj(x) = conj(b).
template <class Solve>
void for_each_column(const Context& context, const MatrixArgument& b, bool conjugates, Solve solve) {
  with_product_kernels(context, b.dtype, [&]<class T>(const ProductKernels<T>& dense) {
    const Block<T> sides = transposed(block_of<T>(b));
    const bool is_conjugated = conjugates && dense.width == 2;
    const bool copies = !has_contiguous_rows(sides, dense.width);
    std::byte* const buffer = context.workspace.reserve(copies ? sides.cols * dense.width * sizeof(T) : 0);
    for (size_t k = 0; k < sides.rows && sides.data != nullptr; k++) {
      const Block<T> side = part_of(sides, {k, k + 1}, {0, sides.cols});
      T* const x = copies ? reinterpret_cast<T*>(buffer) : side.data;
      if (copies) dense.copy({x, 0}, read_only(side));
      if (is_conjugated) conjugate(x, side.cols);
      solve(x);
      if (is_conjugated) conjugate(x, side.cols);
      if (copies) dense.combine(side, {x, 0}, {1, 0}, {nullptr, 1, side.cols, 0, 0});
    }
  });
}

/// The band whose rows are the columns of a factor. It stores the diagonals of the fill-in if `has_swaps`.
const Band& factor_of(const BandArgument& factor, bool has_swaps) {
  const Band& a = factor.stored;
  require(a.bend == 0 && a.high >= 0 && a.low <= (has_swaps ? -a.high : 0),
          "the band is too narrow for a factor");
  return a;
}

}  // namespace

void run_substitute_band(const SubstituteBandArguments& arguments, const Context& context) {
  const BandKernels& kernels = *context.kernels.bands(arguments.b.dtype);
  const Band& a = arguments.a.stored;
  const bool is_unit = arguments.a.rest == Rest::kUnit;
  const ptrdiff_t gap = is_unit ? 1 : 0;
  require((a.high == -gap && a.low <= 0) || (a.low == gap && a.high >= 0), "expected a triangle");
  for_each_column(context, arguments.b, arguments.is_conjugated,
                  [&](void* x) { kernels.substitute(x, a, arguments.a.is_transposed, is_unit); });
}

void run_lu_band(const LuBandArguments& arguments, const Context& context) {
  const auto& [a, swaps] = arguments;
  context.kernels.bands(a.dtype)->lu(factor_of(a, true), static_cast<int32_t*>(swaps.data));
}

void run_eliminate_band(const EliminateBandArguments& arguments, const Context& context) {
  const BandKernels& kernels = *context.kernels.bands(arguments.b.dtype);
  const Band& a = factor_of(arguments.factor, true);
  const auto* const distances = static_cast<const int32_t*>(arguments.swaps.data);
  for_each_column(context, arguments.b, arguments.is_adjoint,
                  [&](void* x) { kernels.eliminate(x, a, distances, arguments.is_adjoint); });
}

int64_t run_cholesky_band(const CholeskyBandArguments& arguments, const Context& context) {
  return context.kernels.bands(arguments.a.dtype)->cholesky(factor_of(arguments.a, false));
}

}  // namespace lanewise
