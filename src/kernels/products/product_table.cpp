// Gathers this target's kernels of products.
#include "kernels/products/combine.h"
#include "kernels/products/matrix_vector.h"
#include "kernels/products/micro_kernel.h"
#include "kernels/products/packing.h"
#include "kernels/routine_lookups.h"

namespace lanewise::LANEWISE_NAMESPACE {

template <class T, size_t kWidth>
static constexpr ProductKernels<T> kKernelsOf = {
    .width = kWidth,
    .blocking = kBlocking<T>,
    .copy = copy<T, kWidth>,
    .pack = pack<T, kWidth>,
    .multiply_tiles = multiply_tiles<T>,
    .combine = combine<T, kWidth>,
    .add_dots = add_dots<T, kWidth>,
    .add_rows = add_rows<T, kWidth>,
};

extern constinit const ProductTable kProducts = {
    .floats = {kKernelsOf<float, 1>, kKernelsOf<float, 2>},
    .doubles = {kKernelsOf<double, 1>, kKernelsOf<double, 2>},
};

}  // namespace lanewise::LANEWISE_NAMESPACE
