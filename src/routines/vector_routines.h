// The routines on contiguous vectors. lib/backend/routines.ts says what their operands are.
#pragma once

#include "routines/routines.h"

namespace lanewise {

void run_filter(const RoutineTable& kernels, const Operand* operands);
void run_take(const RoutineTable& kernels, const Operand* operands);
void run_cumsum(const RoutineTable& kernels, const Operand* operands);
void run_search(Search wanted, const RoutineTable& kernels, const Operand* operands);

template <Search kWanted>
void run_search(const RoutineTable& kernels, const Operand* operands) {
  run_search(kWanted, kernels, operands);
}

}  // namespace lanewise
