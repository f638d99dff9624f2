// Decodes a program and checks its structure: every index in range, and nothing read before it is written.
#include "evaluator/program.h"

#include <optional>

#include "evaluator/link.h"
#include "runtime/refusal.h"

namespace lanewise {
namespace {

constexpr size_t kMaxSources = 3;

class Decoder {
 public:
  Decoder(std::span<const int32_t> words, const KernelTable& kernels) : words_(words) {
    program_.kernels = &kernels;
  }

  Program decode() && {
    const size_t arrays = count();
    const size_t slots = count();
    program_.input_slots = below(slots + 1);
    program_.result_slot = word();
    program_.registers = count();
    const size_t passes = count();
    for (size_t i = 0; i < arrays; i++) program_.arrays.push_back(dtype());
    for (size_t i = 0; i < slots; i++) program_.slots.push_back(dtype());
    is_known_.assign(program_.input_slots, true);
    is_known_.resize(slots, false);
    registers_.resize(program_.registers);

    for (size_t i = 0; i < passes; i++) program_.passes.push_back(pass());
    require(at_ == words_.size() && end_array_ == arrays, "the program has unused words or arrays");
    const int32_t result = program_.result_slot;
    require(result < 0 || (static_cast<size_t>(result) < slots && is_known_[result]),
            "the result is never computed");
    return std::move(program_);
  }

 private:
  Pass pass() {
    first_array_ = end_array_;
    end_array_ += below(program_.arrays.size() - first_array_ + 1);
    std::vector<Instruction> instructions(below(words_.size() - at_ + 1));
    for (Instruction& each : instructions) each = instruction();
    for (const Instruction& each : instructions) {
      // A reduction's slot is known only after its pass, and a register only within it.
      if (each.destination.space == Space::kSlot) is_known_[each.destination.index] = true;
      if (each.destination.space == Space::kRegister) registers_[each.destination.index].reset();
    }
    return link_pass(instructions, first_array_, end_array_ - first_array_, *program_.kernels);
  }

  Instruction instruction() {
    const auto op = static_cast<Op>(below(kOpCount));
    const DType result = dtype();
    Location destination = location();
    std::vector<Location> sources(below(kMaxSources + 1));
    require(!sources.empty(), "an instruction has no source");
    for (Location& each : sources) each = source();

    const bool is_reducer = op >= kFirstReducer;
    const bool is_on_slots = first_array_ == end_array_;
    const bool is_by_row = is_reducer && destination.space == Space::kArray;
    const bool needs_slot = !is_by_row && (is_reducer || is_on_slots);
    require((destination.space == Space::kSlot) == needs_slot && !(is_reducer && is_on_slots),
            "an instruction writes to the wrong space");
    if (destination.space == Space::kRegister) {
      registers_[destination.index] = result;
      destination.dtype = result;
    } else if (destination.space == Space::kArray) {
      require(destination.index + 1 == program_.arrays.size() && at_ == words_.size(),
              "only the last instruction may write an array, and only the last array");
    } else {
      require(!is_known_[destination.index], "a scalar slot is written twice");
      is_known_[destination.index] = !is_reducer;
    }
    require(destination.dtype == result, "a destination has the wrong dtype");
    return {op, destination, std::move(sources)};
  }

  Location source() {
    Location found = location();
    if (found.space == Space::kRegister) {
      const std::optional<DType> held = registers_[found.index];
      if (!held) refuse("a register is read before it is written");
      found.dtype = *held;
    }
    require(found.space != Space::kSlot || is_known_[found.index],
            "a scalar slot is read before it is written");
    return found;
  }

  Location location() {
    const auto code = static_cast<uint32_t>(word());
    const uint32_t index = code / 4;
    const auto space = static_cast<Space>(code % 4);
    if (space == Space::kRegister && index < program_.registers) return {space, DType::kBool, index};
    if (space == Space::kSlot && index < program_.slots.size()) return {space, program_.slots[index], index};
    require(space == Space::kArray && index >= first_array_ && index < end_array_,
            "an operand does not exist");
    return {space, program_.arrays[index], index};
  }

  DType dtype() { return static_cast<DType>(below(kDTypeCount)); }

  /// A program has a word at least for each thing that it counts, so no count can ask for much more memory.
  size_t count() { return below(words_.size()); }

  size_t below(size_t limit) {
    const int32_t value = word();
    require(value >= 0 && static_cast<size_t>(value) < limit, "a word of the program is out of range");
    return value;
  }

  int32_t word() {
    require(at_ < words_.size(), "the program ends too soon");
    return words_[at_++];
  }

  std::span<const int32_t> words_;
  size_t at_ = 0;
  Program program_;
  size_t first_array_ = 0;
  size_t end_array_ = 0;
  std::vector<bool> is_known_;
  /// The dtype that each register holds so far in this pass.
  std::vector<std::optional<DType>> registers_;
};

}  // namespace

Program load_program(std::span<const int32_t> words, const KernelTable& kernels) {
  return Decoder(words, kernels).decode();
}

}  // namespace lanewise
