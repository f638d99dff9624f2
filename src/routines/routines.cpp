#include "routines/routines.h"

#include "routines/bands/band_routines.h"
#include "routines/products/multiply.h"
#include "routines/solver_routines.h"
#include "routines/sparse/sparse_routines.h"
#include "routines/vector_routines.h"

#if defined(__x86_64__)
#define LANEWISE_VECTOR_TARGETS(X) X(sse) X(avx2) X(avx512)
#elif defined(__aarch64__)
#define LANEWISE_VECTOR_TARGETS(X) X(neon)
#else
#define LANEWISE_VECTOR_TARGETS(X)
#endif

/// The target that every build for this architecture has.
#if defined(__wasm__)
#define LANEWISE_BASELINE wasm
#else
#define LANEWISE_BASELINE scalar
#endif

namespace lanewise {

#define LANEWISE_DECLARE_TABLES(target) \
  namespace target {                    \
  extern const KernelTable kKernels;    \
  extern const RoutineTable kRoutines;  \
  }
LANEWISE_DECLARE_TABLES(LANEWISE_BASELINE)
LANEWISE_VECTOR_TARGETS(LANEWISE_DECLARE_TABLES)

std::span<const Routine> all_routines() {
  static constexpr Routine kAll[] = {
      {"filter", 3, 3, run_filter},
      {"take", 3, 3, run_take},
      {"cumsum", 2, 2, run_cumsum},
      {"multiply", 3, 6, run_multiply},
      {"firstEqual", 2, 2, run_search<Search::kFirstEqual>},
      {"lastEqual", 2, 2, run_search<Search::kLastEqual>},
      {"countEqual", 2, 2, run_search<Search::kCountEqual>},
      {"firstDescent", 2, 2, run_search<Search::kFirstDescent>},
      {"firstNaN", 2, 2, run_search<Search::kFirstNaN>},
      {"firstNonFinite", 2, 2, run_search<Search::kFirstNonFinite>},
      {"substitute", 2, 2, run_substitute},
      {"swapRows", 2, 2, run_swap_rows},
      {"luPanel", 2, 2, run_lu_panel},
      {"choleskyBlock", 1, 1, run_cholesky_block},
      {"householderPanel", 3, 3, run_householder_panel},
      {"norm1", 1, 1, run_norm1},
      {"rotate", 2, 2, run_rotate},
      {"multiplyBand", 3, 4, run_multiply_band},
      {"updateBand", 3, 3, run_update_band},
      {"substituteBand", 2, 2, run_substitute_band},
      {"luBand", 2, 2, run_lu_band},
      {"eliminateBand", 3, 3, run_eliminate_band},
      {"choleskyBand", 1, 1, run_cholesky_band},
      {"multiplyCompressed", 5, 6, run_multiply_compressed},
      {"countSparseProduct", 5, 5, run_count_sparse_product},
      {"fillSparseProduct", 9, 9, run_fill_sparse_product},
      {"substituteCompressed", 4, 4, run_substitute_compressed},
  };
  return kAll;
}

const RoutineTable& routine_table_of([[maybe_unused]] const KernelTable& kernels) {
#define LANEWISE_MATCH_TABLE(target) \
  if (&kernels == &target::kKernels) return target::kRoutines;
  LANEWISE_VECTOR_TARGETS(LANEWISE_MATCH_TABLE)
  return LANEWISE_BASELINE::kRoutines;
}

}  // namespace lanewise
