#include "evaluator/link.h"

#include <algorithm>
#include <utility>

#include "evaluator/chain_builder.h"
#include "evaluator/host_arrays.h"
#include "runtime/refusal.h"
#include "runtime/strided_array.h"

namespace lanewise {
namespace {

/// About what a maths function takes for each byte of its operand, against moving that byte.
constexpr size_t kCostlyFactor = 6;

Step single_step(const Instruction& instruction, const KernelTable& kernels) {
  const auto& [op, destination, sources] = instruction;
  const DType dtype = sources.back().dtype;
  Step step;
  for (size_t i = 0; i < sources.size(); i++) {
    require(sources[i].dtype == (op == Op::kWhere && i == 0 ? DType::kBool : dtype),
            "a source has the wrong dtype");
    if (sources[i].space == Space::kSlot) step.scalars |= 1U << i;
  }
  if (op >= kFirstReducer) {
    const Reducer found = kernels.reducer(op, dtype);
    require(found.accumulate != nullptr && found.arity == sources.size() &&
                found.result == destination.dtype && step.scalars == 0,
            "no reducer fits an instruction");
    step.reducer = found;
  } else {
    const ElementKernel found = kernels.elementwise(op, dtype, destination.dtype);
    require(found.run != nullptr && found.arity == sources.size() && found.result == destination.dtype,
            "no kernel fits an instruction");
    step.element = found;
  }
  step.operands = sources;
  step.operands.push_back(destination);
  return step;
}

/// Finds the array that gains most from being aligned: of the widest, the one that is touched most often. A
/// store counts as two loads.
void choose_lead(Pass& pass, std::span<const Instruction> instructions) {
  std::vector<size_t> touches(pass.array_count);
  const auto touch = [&](const Location& operand, size_t weight) {
    if (operand.space != Space::kArray) return;
    const size_t array = operand.index - pass.first_array;
    touches[array] += weight;
    if (std::pair(bytes_of(operand.dtype), touches[array]) < std::pair(pass.lead_bytes, touches[pass.lead]))
      return;
    pass.lead = array;
    pass.lead_bytes = bytes_of(operand.dtype);
  };
  for (const Instruction& instruction : instructions) {
    for (const Location& source : instruction.sources) touch(source, 1);
    touch(instruction.destination, 2);
  }
}

/// Chooses the tile, numbers the reductions and estimates the cost.
void measure(Pass& pass) {
  size_t widest = 1;
  bool is_pairwise = false;
  for (Step& step : pass.steps) {
    size_t bytes = 1;
    for (const Location& operand : step.operands) {
      if (operand.space != Space::kSlot || pass.array_count == 0)
        bytes = std::max(bytes, bytes_of(operand.dtype));
      if (operand.space == Space::kArray) pass.cost += bytes_of(operand.dtype);
      if (operand.space == Space::kRegister) pass.is_streaming = false;
    }
    widest = std::max(widest, bytes);
    pass.cost += step.element.is_costly ? kCostlyFactor * bytes : (1 + step.links.size()) * bytes / 4;
    if (step.reducer.accumulate == nullptr) continue;
    step.reduction = pass.reductions++;
    pass.is_by_row = step.operands.back().space == Space::kArray;
    require(!pass.is_by_row || pass.reductions == 1, "a reduction of each row shares its pass");
    is_pairwise |= step.reducer.traversal == Traversal::kPairwise;
    pass.is_indexed |= step.reducer.traversal >= Traversal::kIndexed;
  }
  if (is_pairwise) pass.lead_bytes = 0;
  pass.tile = is_pairwise ? kSumBlock : kRegisterBytes / widest;
  pass.register_bytes = pass.tile * widest;
  // A search for an extreme goes over a tile twice, and wants it in the cache. A tile from the host must fit
  // a tile buffer.
  if (pass.is_indexed || kHostHoldsArrays) pass.is_streaming = false;
}

}  // namespace

Pass link_pass(std::span<const Instruction> instructions, size_t first_array, size_t array_count,
               const KernelTable& kernels) {
  std::vector<Step> singles;
  singles.reserve(instructions.size());
  for (const Instruction& instruction : instructions) singles.push_back(single_step(instruction, kernels));

  Pass pass;
  pass.first_array = first_array;
  pass.array_count = array_count;
  const std::vector<size_t> uses = count_uses(instructions);
  for (size_t i = 0; i < instructions.size();) {
    Step chain;
    const size_t chained = build_chain(instructions.subspan(i), std::span(uses).subspan(i), kernels, chain);
    pass.steps.push_back(std::move(chained > 0 ? chain : singles[i]));
    i += std::max<size_t>(chained, 1);
  }
  choose_lead(pass, instructions);
  measure(pass);
  return pass;
}

}  // namespace lanewise
