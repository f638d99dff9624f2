// Gathers this target's routines behind one symbol for shared code.
#include "kernels/routine_lookups.h"
#include "lanewise/kernel_bodies.h"

namespace lanewise::LANEWISE_NAMESPACE {

static constexpr KernelBodies kBodies = LANEWISE_KERNEL_BODIES;

extern constinit const RoutineTable kRoutines = {
    .bodies = &kBodies,
    .products = &kProducts,
    .sparse = &kSparse,
    .solvers = find_solvers,
    .bands = find_bands,
};

}  // namespace lanewise::LANEWISE_NAMESPACE
