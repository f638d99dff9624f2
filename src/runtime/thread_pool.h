// One pool for the process, shared by every Node worker. Its threads start on first need, sleep while idle,
// and never hold up an exit.
#pragma once

#include <cstddef>

namespace lanewise {

constexpr int kMaxThreads = 256;

/// A task gets its index, and the number of the thread that runs it: from 0 to below `threads`.
using TaskFunction = void (*)(const void* context, size_t task, int worker);

/// Runs the tasks from 0 to below `count` on at most `threads` threads, the caller's among them, and returns
/// when all are done. If the pool is busy, or threads cannot be started, the caller does more of them itself.
/// Tasks do not throw. Once the caller is_interrupted, so are they, and no more of them start.
void run_tasks(int threads, size_t count, TaskFunction function, const void* context);

template <class Task>
void parallel_for(int threads, size_t count, const Task& task) {
  const TaskFunction function = [](const void* context, size_t index, int worker) {
    (*static_cast<const Task*>(context))(index, worker);
  };
  run_tasks(threads, count, function, &task);
}

}  // namespace lanewise
