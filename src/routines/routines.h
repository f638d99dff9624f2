// Routines: operations on whole arrays. Each has a record in a YAML file of this folder, from which
// tools/routines generates the entry that checks a call and runs the routine's body.
#pragma once

#include <span>

#include "kernels/routine_table.h"
#include "lanewise/routine_limits.h"
#include "runtime/memory.h"
#include "runtime/strided_array.h"

namespace lanewise {

/// What a body in shared code has to work with.
struct Context {
  const RoutineTable& kernels;
  int threads;
  Workspace& workspace;
};

/// The dtype of an operand that is left out.
constexpr auto kNoDType = static_cast<DType>(kDTypeCount);

/// An array that is known to lie within its memory.
struct Operand {
  DType dtype;
  StridedArray array;

  bool is_absent() const { return dtype == kNoDType; }
};

/// The arguments of a call in the order of its record, not yet checked against that.
struct Call : Context {
  std::span<const Operand> operands;
  std::span<const double> scalars;
};

struct Routine {
  const char* name;
  size_t operands;
  size_t scalars;
  /// The length of a call's frame, which is also enough for the results.
  size_t frame_words;
  /// Refuses arguments that the record does not allow. Otherwise it runs the body and writes its results.
  void (*enter)(const Call& call, double* results);
};

std::span<const Routine> all_routines();

/// The routines' kernels for the same target as `kernels`.
const RoutineTable& routine_table_of(const KernelTable& kernels);

/// A frame is the target, the routine and the thread count; then the dtype and the layout of each operand,
/// with a dtype of -1 for one that is left out; and then the scalars. The results overwrite it from its
/// start.
constexpr size_t kFrameHeaderWords = 3;

/// Runs the call that `frame` describes. `memory_of(i)` gives the bytes in which operand i must lie.
template <class MemoryOf>
void run_routine_frame(const Routine& routine, const Context& context, std::span<double> frame,
                       MemoryOf memory_of) {
  require(frame.size() >= routine.frame_words, "the frame does not fit the routine");
  Operand operands[kMaxRoutineOperands];
  const double* words = frame.data() + kFrameHeaderWords;
  for (size_t i = 0; i < routine.operands; i++, words += 1 + kLayoutWords) {
    const int64_t code = to_integer(words[0]);
    require(code >= -1 && code < kDTypeCount, "a dtype is out of range");
    const DType dtype = code < 0 ? kNoDType : static_cast<DType>(code);
    operands[i] = {dtype, code < 0 ? StridedArray{} : checked_array(memory_of(i), dtype, words + 1)};
  }
  routine.enter({context, {operands, routine.operands}, {words, routine.scalars}}, frame.data());
}

}  // namespace lanewise
