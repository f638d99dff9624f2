#include "routine_calls.h"

#include <iterator>

#include "arguments.h"
#include "instance.h"
#include "routines/routines.h"
#include "runtime/thread_pool.h"

namespace lanewise::binding {

napi_value run_routine(napi_env env, napi_callback_info info) {
  return guarded(env, [&]() -> napi_value {
    napi_value arguments[1 + kMaxRoutineOperands];
    size_t count = std::size(arguments);
    void* data = nullptr;
    napi_get_cb_info(env, info, &count, arguments, nullptr, &data);
    Instance& instance = *static_cast<Instance*>(data);

    const std::span<double> frame = memory_of<double>(env, arguments[0]);
    require(frame.size() >= kFrameHeaderWords, "the frame is too short");
    const KernelTable& kernels = *instance.targets[index_below(frame[0], instance.targets.size())];
    const Routine& routine = all_routines()[index_below(frame[1], all_routines().size())];
    const int threads = static_cast<int>(index_below(frame[2] - 1, kMaxThreads)) + 1;
    require(count == 1 + routine.operands, "the arrays do not fit the routine");
    run_routine_frame(routine, {routine_table_of(kernels), threads, instance.workspace}, frame,
                      [&](size_t operand) { return memory_of(env, arguments[1 + operand]); });
    instance.workspace.trim();
    return nullptr;
  });
}

}  // namespace lanewise::binding
