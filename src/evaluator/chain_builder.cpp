#include "evaluator/chain_builder.h"

#include <algorithm>
#include <optional>
#include <unordered_map>

namespace lanewise {
namespace {

/// What an instruction does to the accumulator when that is its first source, and when it is its second.
struct Actions {
  Action on_first;
  Action on_second;
};

std::optional<Actions> actions_of(Op op) {
  switch (op) {
    case Op::kAdd: return Actions{Action::kAdd, Action::kAdd};
    case Op::kSub: return Actions{Action::kSub, Action::kSubFrom};
    case Op::kMul: return Actions{Action::kMul, Action::kMul};
    case Op::kDiv: return Actions{Action::kDiv, Action::kDivInto};
    case Op::kMinimum: return Actions{Action::kMinimum, Action::kMinimum};
    case Op::kMaximum: return Actions{Action::kMaximum, Action::kMaximum};
    case Op::kNeg: return Actions{Action::kNeg, Action::kNeg};
    case Op::kAbs: return Actions{Action::kAbs, Action::kAbs};
    case Op::kSquare: return Actions{Action::kSquare, Action::kSquare};
    case Op::kSqrt: return Actions{Action::kSqrt, Action::kSqrt};
    default: return std::nullopt;
  }
}

class ChainBuilder {
 public:
  ChainBuilder(DType dtype, Step& step) : dtype_(dtype), step_(step) {}

  /// Takes one instruction, or two where a product feeds the next, and gives how many. It gives 0 to end the
  /// chain.
  size_t take(std::span<const Instruction> instructions, std::span<const size_t> uses) {
    // What is taken here and the chain's end bring at most seven more operands between them, and seven links.
    const bool is_padded = step_.operands.size() + 7 <= kMaxOperands && step_.links.size() + 7 <= kMaxLinks;
    const std::optional<Actions> actions = chainable(instructions[0]);
    if (!is_padded || !actions) return 0;
    if (instructions.size() > 1 && uses[0] == 1 && take_product(instructions[0], instructions[1])) {
      hold(instructions[1].destination, uses[1]);
      return 2;
    }
    take_one(instructions[0], *actions);
    hold(instructions[0].destination, uses[0]);
    return 1;
  }

  /// The destination gets an operand of its own, the last, even if the chain also reads it.
  void finish() {
    step_.operands.push_back(held_);
    emit(Action::kEnd, Term::kArray, step_.operands.size() - 1);
  }

  /// Ends the chain by adding up its result, if `next` is a sum or a dot product of that.
  bool finish_with_sum(const Instruction& next, const KernelTable& kernels) {
    const bool sums_result = (next.op == Op::kSum || next.op == Op::kDot) &&
                             (is_held(next.sources.front()) || is_held(next.sources.back()));
    if (!sums_result) return false;
    if (next.op == Op::kDot) {
      take_one({Op::kMul, next.destination, next.sources}, {Action::kMul, Action::kMul});
    } else {
      release(1);
    }
    step_.reducer = kernels.reducer(next.op, dtype_);
    step_.operands.push_back(next.destination);
    emit(Action::kEndAdding, Term::kArray, step_.operands.size() - 1);
    return true;
  }

 private:
  [[nodiscard]] std::optional<Actions> chainable(const Instruction& instruction) const {
    const bool fits = instruction.sources[0].dtype == dtype_ && instruction.destination.space != Space::kSlot;
    return fits ? actions_of(instruction.op) : std::nullopt;
  }

  void take_one(const Instruction& instruction, Actions actions) {
    const Location& first = instruction.sources.front();
    const Location& second = instruction.sources.back();
    if (instruction.op == Op::kMul && is_plain_product(instruction)) {
      release(0);
      return emit_product(Action::kLoad, instruction);
    }
    const bool is_swapped = !is_held(first) && is_held(second);
    const bool is_square = instruction.op == Op::kMul && first.is_at(second);
    if (is_held(first) || is_swapped) {
      release(is_square ? 2 : 1);
    } else {
      release(0);
      emit_operand(Action::kLoad, first);
    }
    if (is_square || instruction.sources.size() == 1)
      return emit(is_square ? Action::kSquare : actions.on_first);
    emit_operand(is_swapped ? actions.on_second : actions.on_first, is_swapped ? first : second);
  }

  /// Merges `product` into `user` as its term, if the other source of `user` is in the accumulator.
  bool take_product(const Instruction& product, const Instruction& user) {
    const std::optional<Actions> actions = chainable(user);
    if (!is_plain_product(product) || !actions || user.sources.size() != 2 || is_held(product.destination))
      return false;
    const bool is_swapped = is_held(user.sources[1]);
    if (!is_held(user.sources[is_swapped ? 1 : 0]) ||
        !user.sources[is_swapped ? 0 : 1].is_at(product.destination)) {
      return false;
    }
    release(1);
    emit_product(is_swapped ? actions->on_second : actions->on_first, product);
    return true;
  }

  /// Whether the instruction multiplies memory by memory or by a scalar.
  [[nodiscard]] bool is_plain_product(const Instruction& instruction) const {
    const Location& first = instruction.sources.front();
    const Location& second = instruction.sources.back();
    return (instruction.op == Op::kMul || instruction.op == Op::kSquare) && !is_held(first) &&
           !is_held(second) && (first.space != Space::kSlot || second.space != Space::kSlot);
  }

  [[nodiscard]] bool is_held(const Location& location) const {
    return !step_.links.empty() && location.is_at(held_);
  }

  void hold(const Location& location, size_t uses) {
    held_ = location;
    held_uses_ = uses;
  }

  /// The accumulator is about to change. Its value goes to its register unless `served` uses were all it had.
  void release(size_t served) {
    if (held_uses_ > served) emit(Action::kStore, Term::kArray, pointer_to(held_));
  }

  void emit_operand(Action action, const Location& operand) {
    if (operand.space == Space::kSlot) return emit(action, Term::kScalar, 0, operand.index);
    emit(action, Term::kArray, pointer_to(operand));
  }

  void emit_product(Action action, const Instruction& product) {
    Location first = product.sources.front();
    Location second = product.sources.back();
    if (first.space == Space::kSlot) std::swap(first, second);
    const size_t a = pointer_to(first);
    if (second.space == Space::kSlot) return emit(action, Term::kScaled, a, second.index);
    emit(action, Term::kProduct, a, pointer_to(second));
  }

  void emit(Action action, Term term = Term::kArray, size_t a = 0, size_t b = 0) {
    const bool is_b_scalar = term == Term::kScalar || term == Term::kScaled;
    step_.links.push_back({static_cast<uint8_t>(link_code(action, term)), static_cast<uint8_t>(a),
                           is_b_scalar, static_cast<uint32_t>(b)});
  }

  size_t pointer_to(const Location& location) {
    std::vector<Location>& operands = step_.operands;
    const auto found =
        std::ranges::find_if(operands, [&](const Location& known) { return known.is_at(location); });
    if (found != operands.end()) return found - operands.begin();
    operands.push_back(location);
    return operands.size() - 1;
  }

  DType dtype_;
  Step& step_;
  /// Where the value in the accumulator belongs, and how many sources read it from there.
  Location held_{};
  size_t held_uses_ = 0;
};

}  // namespace

std::vector<size_t> count_uses(std::span<const Instruction> instructions) {
  std::vector<size_t> uses(instructions.size());
  std::unordered_map<uint32_t, size_t> writer_of_register;
  for (size_t i = 0; i < instructions.size(); i++) {
    for (const Location& source : instructions[i].sources) {
      if (source.space == Space::kRegister) uses[writer_of_register[source.index]]++;
    }
    const Location& destination = instructions[i].destination;
    if (destination.space == Space::kRegister) writer_of_register[destination.index] = i;
  }
  return uses;
}

size_t build_chain(std::span<const Instruction> instructions, std::span<const size_t> uses,
                   const KernelTable& kernels, Step& step) {
  const DType dtype = instructions[0].sources[0].dtype;
  step.chain = kernels.chain(dtype);
  if (step.chain.run == nullptr) return 0;
  ChainBuilder builder(dtype, step);
  size_t length = 0;
  while (length < instructions.size()) {
    const size_t taken = builder.take(instructions.subspan(length), uses.subspan(length));
    if (taken == 0) break;
    length += taken;
  }
  if (length > 0 && length < instructions.size() && builder.finish_with_sum(instructions[length], kernels)) {
    return length + 1;
  }
  if (length < 2) return 0;
  builder.finish();
  return length;
}

}  // namespace lanewise
