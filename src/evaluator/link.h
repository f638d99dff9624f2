// Turns the instructions of a pass into steps.
#pragma once

#include "evaluator/program.h"

namespace lanewise {

/// Finds each instruction's kernel, and refuses one whose dtypes or operand count no kernel has.
Pass link_pass(std::span<const Instruction> instructions, size_t first_array, size_t array_count,
               const KernelTable& kernels);

}  // namespace lanewise
