// Routines: operations on whole arrays, each of which checks its operands and calls a target's kernel.
#pragma once

#include <span>

#include "kernels/routine_table.h"
#include "runtime/memory.h"
#include "runtime/strided_array.h"

namespace lanewise {

/// An array that is known to lie within its memory.
struct Operand {
  DType dtype;
  StridedArray array;
};

constexpr size_t kMaxRoutineOperands = 9;
constexpr size_t kRoutineNumbers = 12;

/// All that a routine is given.
struct Call {
  const RoutineTable& kernels;
  /// The first is written.
  std::span<const Operand> operands;
  /// Scalars and flags, which are not checked yet.
  std::span<const double, kRoutineNumbers> numbers;
  int threads;
  Scratch& scratch;

  /// A number that stands for one of `count` choices, from 0.
  size_t choice(size_t index, size_t count) const {
    const auto value = static_cast<size_t>(to_integer(numbers[index]));
    require(value < count, "a flag is out of range");
    return value;
  }

  bool flag(size_t index) const { return choice(index, 2) == 1; }
};

struct Routine {
  /// As lib/backend/routines.ts has it.
  const char* name;
  size_t min_operands;
  size_t max_operands;
  /// Refuses operands whose dtypes or shapes do not go together. Gives the result, or 0 if there is none.
  double (*run)(const Call& call);
};

std::span<const Routine> all_routines();

/// The routines' kernels for the same target as `kernels`.
const RoutineTable& routine_table_of(const KernelTable& kernels);

}  // namespace lanewise
