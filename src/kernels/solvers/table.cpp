// Gathers this target's solver kernels for each dtype.
#include "kernels/routine_lookups.h"
#include "kernels/solvers/cholesky.h"
#include "kernels/solvers/householder.h"
#include "kernels/solvers/lu.h"
#include "kernels/solvers/norm.h"
#include "kernels/solvers/rotate.h"
#include "kernels/solvers/substitute.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace solvers {

template <class E>
static constexpr SolverKernels kKernelsOf = {
    .substitute = substitute<E>,
    .swap_rows = swap_rows<E>,
    .lu_panel = lu_panel<E>,
    .cholesky_block = cholesky_block<E>,
    .householder_panel = householder_panel<E>,
    .norm1 = norm1<E>,
    .rotate = rotate_plane<E>,
};

}  // namespace solvers

const SolverKernels* find_solvers(DType dtype) {
  const auto visit = []<class E>() { return &solvers::kKernelsOf<E>; };
  switch (dtype) {
    LANEWISE_FLOAT_DTYPES(LANEWISE_VISIT_DTYPE)
    LANEWISE_COMPLEX_DTYPES(LANEWISE_VISIT_DTYPE)
    default: return nullptr;
  }
}

}  // namespace lanewise::LANEWISE_NAMESPACE
