// Calls a routine by its name, through the checks that its record implies.
#pragma once

#include <stdexcept>
#include <string_view>
#include <vector>

#include "routines/routines.h"

namespace lanewise {

constexpr Operand kAbsent = {kNoDType, {}};

/// Gives the first result, or 0. Operands that are left off the end are absent, and such scalars are 0.
inline double call_routine(std::string_view name, const Context& context, std::vector<Operand> operands,
                           std::vector<double> scalars) {
  for (const Routine& routine : all_routines()) {
    if (routine.name != name) continue;
    operands.resize(routine.operands, kAbsent);
    scalars.resize(routine.scalars);
    std::vector<double> results(routine.frame_words);
    routine.enter({context, operands, scalars}, results.data());
    return results[0];
  }
  throw std::logic_error("there is no such routine");
}

}  // namespace lanewise
