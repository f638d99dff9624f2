#include "routines/routines.h"

#include "routines/vector_routines.h"

#if defined(__x86_64__)
#define LANEWISE_VECTOR_TARGETS(X) X(sse) X(avx2) X(avx512)
#elif defined(__aarch64__)
#define LANEWISE_VECTOR_TARGETS(X) X(neon)
#else
#define LANEWISE_VECTOR_TARGETS(X)
#endif

namespace lanewise {

#define LANEWISE_DECLARE_TABLES(target) \
  namespace target {                    \
  extern const KernelTable kKernels;    \
  extern const RoutineTable kRoutines;  \
  }
LANEWISE_DECLARE_TABLES(scalar)
LANEWISE_VECTOR_TARGETS(LANEWISE_DECLARE_TABLES)

std::span<const Routine> all_routines() {
  static constexpr Routine kAll[] = {
      {"filter", 3, 3, run_filter},
      {"take", 3, 3, run_take},
      {"cumsum", 2, 2, run_cumsum},
      {"firstEqual", 3, 3, run_search<Search::kFirstEqual>},
      {"lastEqual", 3, 3, run_search<Search::kLastEqual>},
      {"countEqual", 3, 3, run_search<Search::kCountEqual>},
      {"firstDescent", 3, 3, run_search<Search::kFirstDescent>},
      {"firstNaN", 3, 3, run_search<Search::kFirstNaN>},
      {"firstNonFinite", 3, 3, run_search<Search::kFirstNonFinite>},
  };
  return kAll;
}

const RoutineTable& routine_table_of([[maybe_unused]] const KernelTable& kernels) {
#define LANEWISE_MATCH_TABLE(target) \
  if (&kernels == &target::kKernels) return target::kRoutines;
  LANEWISE_VECTOR_TARGETS(LANEWISE_MATCH_TABLE)
  return scalar::kRoutines;
}

}  // namespace lanewise
