// Gathers this target's sparse kernels for each dtype.
#include "kernels/routine_lookups.h"
#include "kernels/sparse/sparse_dense.h"
#include "kernels/sparse/sparse_sparse.h"
#include "kernels/sparse/substitution.h"

namespace lanewise::LANEWISE_NAMESPACE {

template <class T, size_t kWidth>
static constexpr sparse::Kernels<T> kSparseKernels = {
    .gather_rows = gather_rows<T, kWidth>,
    .scatter_rows = scatter_rows<T, kWidth>,
    .narrow = narrow_sums<T>,
    .substitute = substitute_sparse<T, kWidth>,
    .fill_rows = fill_rows<T, kWidth>,
};

extern constinit const SparseTable kSparse = {
    .floats = {kSparseKernels<float, 1>, kSparseKernels<float, 2>},
    .doubles = {kSparseKernels<double, 1>, kSparseKernels<double, 2>},
    .count_rows = count_rows,
};

}  // namespace lanewise::LANEWISE_NAMESPACE
