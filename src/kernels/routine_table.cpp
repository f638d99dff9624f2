// Gathers this target's routines behind one symbol for shared code.
#include "kernels/routine_lookups.h"

namespace lanewise::LANEWISE_NAMESPACE {

extern constinit const RoutineTable kRoutines = {
    .filter = find_filter,
    .take = find_take,
    .cumsum = find_cumsum,
    .search = find_search,
    .products = &kProducts,
    .sparse = &kSparse,
    .solvers = find_solvers,
    .bands = find_bands,
};

}  // namespace lanewise::LANEWISE_NAMESPACE
