// Fuses a run of cheap float instructions into one chain, for the accumulator machine of kernels/chain.cpp.
#pragma once

#include "evaluator/program.h"

namespace lanewise {

/// For each instruction of a pass, how many later sources read its result from a register.
std::vector<size_t> count_uses(std::span<const Instruction> instructions);

/// Makes `step` a chain of as many of the first `instructions` as will go, and gives their number.
/// That is 0 if a chain would gain nothing. The instructions have been checked.
size_t build_chain(std::span<const Instruction> instructions, std::span<const size_t> uses,
                   const KernelTable& kernels, Step& step);

}  // namespace lanewise
