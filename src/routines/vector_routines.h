// The routines on contiguous vectors. lib/backend/routines.ts says what their operands are.
#pragma once

#include "routines/routines.h"

namespace lanewise {

double run_filter(const Call& call);
double run_take(const Call& call);
double run_cumsum(const Call& call);
double run_search(Search wanted, const Call& call);

template <Search kWanted>
double run_search(const Call& call) {
  return run_search(kWanted, call);
}

}  // namespace lanewise
