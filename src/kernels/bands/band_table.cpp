// Gathers this target's kernels of packed and banded matrices for each dtype.
#include "kernels/bands/factors.h"
#include "kernels/bands/products.h"
#include "kernels/bands/substitute.h"
#include "kernels/bands/update.h"
#include "kernels/routine_lookups.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace bands {

template <class E>
static constexpr BandKernels kKernelsOf = {
    .sweep = sweep<E>,
    .add_diagonals = add_diagonals<E>,
    .update = update<E>,
    .substitute = substitute_band<E>,
    .lu = lu_band<E>,
    .eliminate = eliminate_band<E>,
    .cholesky = cholesky_band<E>,
};

}  // namespace bands

const BandKernels* find_bands(DType dtype) {
  const auto visit = []<class E>() { return &bands::kKernelsOf<E>; };
  switch (dtype) {
    LANEWISE_FLOAT_DTYPES(LANEWISE_VISIT_DTYPE)
    LANEWISE_COMPLEX_DTYPES(LANEWISE_VISIT_DTYPE)
    default: return nullptr;
  }
}

}  // namespace lanewise::LANEWISE_NAMESPACE
