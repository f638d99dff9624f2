#include "routine_calls.h"

#include <iterator>

#include "arguments.h"
#include "instance.h"
#include "routines/routines.h"

namespace lanewise::binding {
namespace {

/// A frame starts with the target and the routine. Then each operand has a dtype and a layout.
constexpr size_t kHeaderWords = 2;
constexpr size_t kOperandWords = 1 + kLayoutWords;

}  // namespace

napi_value run_routine(napi_env env, napi_callback_info info) {
  return guarded(env, [&]() -> napi_value {
    napi_value arguments[1 + kMaxRoutineOperands];
    size_t count = std::size(arguments);
    void* data = nullptr;
    napi_get_cb_info(env, info, &count, arguments, nullptr, &data);
    const auto& targets = static_cast<const Instance*>(data)->targets;

    const std::span<const double> frame = memory_of<const double>(env, arguments[0]);
    require(frame.size() >= kHeaderWords, "the frame is too short");
    const KernelTable& kernels = *targets[index_below(frame[0], targets.size())];
    const Routine& routine = all_routines()[index_below(frame[1], all_routines().size())];
    require(count == 1 + routine.arity && frame.size() >= kHeaderWords + kOperandWords * routine.arity,
            "the frame or the arrays do not fit the routine");

    Operand operands[kMaxRoutineOperands];
    for (size_t i = 0; i < routine.arity; i++) {
      const double* const words = &frame[kHeaderWords + kOperandWords * i];
      const auto dtype = static_cast<DType>(index_below(words[0], std::size(kDTypeBytes)));
      operands[i] = {dtype, checked_array(memory_of(env, arguments[1 + i]), dtype, words + 1)};
    }
    routine.run(routine_table_of(kernels), operands);
    return nullptr;
  });
}

}  // namespace lanewise::binding
