// Routines: operations on whole arrays, each of which checks its operands and calls a target's kernel.
#pragma once

#include <span>

#include "kernels/routine_table.h"
#include "runtime/strided_array.h"

namespace lanewise {

/// An array that is known to lie within its memory.
struct Operand {
  DType dtype;
  StridedArray array;
};

constexpr size_t kMaxRoutineOperands = 4;

struct Routine {
  /// As lib/backend/routines.ts has it.
  const char* name;
  /// The number of operands, of which the first is written.
  size_t arity;
  /// Refuses operands whose dtypes or shapes do not go together.
  void (*run)(const RoutineTable& kernels, const Operand* operands);
};

std::span<const Routine> all_routines();

/// The routines' kernels for the same target as `kernels`.
const RoutineTable& routine_table_of(const KernelTable& kernels);

}  // namespace lanewise
