// Gathers this target's routines behind one symbol for shared code.
#include "kernels/routine_lookups.h"

namespace lanewise::LANEWISE_NAMESPACE {

extern constinit const RoutineTable kRoutines = {
    .filter = find_filter,
    .take = find_take,
    .cumsum = find_cumsum,
    .search = find_search,
    .products = &kProducts,
    .solvers = find_solvers,
};

}  // namespace lanewise::LANEWISE_NAMESPACE
