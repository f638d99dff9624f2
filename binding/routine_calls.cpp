#include "routine_calls.h"

#include <iterator>

#include "arguments.h"
#include "instance.h"
#include "routines/routines.h"
#include "runtime/thread_pool.h"

namespace lanewise::binding {
namespace {

/// A frame is the target, the routine and the thread count, then the numbers, then each operand's dtype and
/// layout.
constexpr size_t kNumbersStart = 3;
constexpr size_t kHeaderWords = kNumbersStart + kRoutineNumbers;
constexpr size_t kOperandWords = 1 + kLayoutWords;

}  // namespace

napi_value run_routine(napi_env env, napi_callback_info info) {
  return guarded(env, [&]() -> napi_value {
    napi_value arguments[1 + kMaxRoutineOperands];
    size_t count = std::size(arguments);
    void* data = nullptr;
    napi_get_cb_info(env, info, &count, arguments, nullptr, &data);
    Instance& instance = *static_cast<Instance*>(data);

    const std::span<double> frame = memory_of<double>(env, arguments[0]);
    require(frame.size() >= kHeaderWords, "the frame is too short");
    const KernelTable& kernels = *instance.targets[index_below(frame[0], instance.targets.size())];
    const Routine& routine = all_routines()[index_below(frame[1], all_routines().size())];
    const int threads = static_cast<int>(index_below(frame[2] - 1, kMaxThreads)) + 1;
    const size_t arity = count - 1;
    require(arity >= routine.min_operands && arity <= routine.max_operands &&
                frame.size() >= kHeaderWords + kOperandWords * arity,
            "the frame or the arrays do not fit the routine");

    Operand operands[kMaxRoutineOperands];
    for (size_t i = 0; i < arity; i++) {
      const double* const words = &frame[kHeaderWords + kOperandWords * i];
      const auto dtype = static_cast<DType>(index_below(words[0], std::size(kDTypeBytes)));
      operands[i] = {dtype, checked_array(memory_of(env, arguments[1 + i]), dtype, words + 1)};
    }
    const auto numbers = frame.subspan<kNumbersStart, kRoutineNumbers>();
    frame[0] =
        routine.run({routine_table_of(kernels), {operands, arity}, numbers, threads, instance.scratch});
    instance.scratch.trim();
    return nullptr;
  });
}

}  // namespace lanewise::binding
