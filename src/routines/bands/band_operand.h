// A band as a call gives it: its memory is an operand, and its layout is in the numbers.
#pragma once

#include "kernels/bands/band_table.h"
#include "kernels/products/product_table.h"
#include "routines/routines.h"

namespace lanewise::bands {

/// Where the numbers of a call are. Those from kOwn on are each routine's own.
enum Number : uint8_t { kOffset, kStride, kBend, kLow, kHigh, kRest, kTransposed, kConjugated, kOwn };

/// What the elements outside the band are.
enum class Rest : uint8_t { kZero, kUnit, kSymmetric, kHermitian };

inline Rest rest_of(const Call& call) { return static_cast<Rest>(call.choice(kRest, 4)); }

/// The kernels for the dtype of the first operand, which the first `count` must all have.
const BandKernels& kernels_for(const Call& call, size_t count);

/// The band of `rows` by `cols` in operand `index`, each stored element of which is shown to lie within it.
Band band_at(const Call& call, size_t index, size_t rows, size_t cols);

/// Calls `visit` with the kernels of dense products for the dtype of the first operand.
template <class Visit>
void with_product_kernels(const Call& call, Visit visit) {
  const DType dtype = call.operands[0].dtype;
  if (dtype == DType::kFloat32 || dtype == DType::kComplex64)
    visit(call.kernels.products->floats[is_complex(dtype)]);
  else
    visit(call.kernels.products->doubles[is_complex(dtype)]);
}

}  // namespace lanewise::bands
