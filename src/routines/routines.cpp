#include "routines/routines.h"

#include "lanewise/routine_entries.h"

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

std::span<const Routine> all_routines() { return kAllRoutines; }

const RoutineTable& routine_table_of([[maybe_unused]] const KernelTable& kernels) {
#define LANEWISE_MATCH_TABLE(target) \
  if (&kernels == &target::kKernels) return target::kRoutines;
  LANEWISE_VECTOR_TARGETS(LANEWISE_MATCH_TABLE)
  return LANEWISE_BASELINE::kRoutines;
}

}  // namespace lanewise
