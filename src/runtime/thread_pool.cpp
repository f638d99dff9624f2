#include "runtime/thread_pool.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>

#include "runtime/float_mode.h"
#include "runtime/interruption.h"

namespace lanewise {
namespace {

constexpr std::chrono::milliseconds kWatchInterval(5);

/// Waits for `is_over` without sleeping, for about as long as it takes to wake a thread.
template <class Condition>
void wait_briefly(std::unique_lock<std::mutex>& lock, Condition is_over) {
  if (is_over()) return;
  lock.unlock();
  const auto end = std::chrono::steady_clock::now() + std::chrono::microseconds(50);
  while (!is_over() && std::chrono::steady_clock::now() < end) std::this_thread::yield();
  lock.lock();
}

struct Job {
  TaskFunction function;
  const void* context;
  size_t count;
  std::atomic<size_t> next = 0;
  std::atomic<bool> interrupted = false;

  void work(int worker) {
    for (size_t task = next++; task < count; task = next++) {
      function(context, task, worker);
      if (count > 1 && notice_interruption()) return;
    }
  }

  /// Only the caller can learn of an interruption. This passes it on to the others.
  bool notice_interruption() {
    if (is_interrupted()) interrupted = true;
    return interrupted;
  }
};

class Pool {
 public:
  /// Shares `job` with up to `helpers` threads. False if another caller has the pool.
  bool run(Job& job, int helpers) {
    std::unique_lock lock(mutex_);
    if (job_ != nullptr) return false;
    start_threads(helpers);
    job_ = &job;
    open_seats_ = helpers;
    lock.unlock();
    for (int i = 0; i < helpers; i++) job_posted_.notify_one();

    job.work(0);

    // A thread that has not woken by now is not waited for.
    lock.lock();
    open_seats_ = 0;
    // The others are in their last tasks, which often end sooner than a sleeping caller could be woken.
    const auto is_done = [this] { return working_ == 0; };
    wait_briefly(lock, is_done);
    while (!job_left_.wait_for(lock, kWatchInterval, is_done)) job.notice_interruption();
    job_ = nullptr;
    return true;
  }

 private:
  void start_threads(int wanted) {
    try {
      for (; threads_ < wanted; threads_++) std::thread([this] { serve(); }).detach();
    } catch (const std::exception&) {
      // The system has no more threads; the job is done by those that there are.
      return;
    }
  }

  [[noreturn]] void serve() {
    // A new thread can inherit the mode of the one that started it.
    const DefaultFloatMode mode;
    std::unique_lock lock(mutex_);
    for (;;) {
      // In a loop or a factorization the next job follows at once.
      const auto has_seat = [this] { return open_seats_ > 0; };
      wait_briefly(lock, has_seat);
      job_posted_.wait(lock, has_seat);
      const int worker = open_seats_--;
      Job* const job = job_;
      working_++;
      lock.unlock();
      {
        const Watch watch([](void* watched) { return static_cast<Job*>(watched)->interrupted.load(); }, job);
        job->work(worker);
      }
      lock.lock();
      if (--working_ == 0) job_left_.notify_one();
    }
  }

  std::mutex mutex_;
  std::condition_variable job_posted_;
  std::condition_variable job_left_;
  Job* job_ = nullptr;
  int threads_ = 0;
  std::atomic<int> open_seats_ = 0;
  std::atomic<int> working_ = 0;
};

/// It is never destroyed, since its threads may still be waiting on it while the process exits.
Pool& pool() {
  static Pool* const instance = new Pool();
  return *instance;
}

}  // namespace

void run_tasks(int threads, size_t count, TaskFunction function, const void* context) {
  Job job = {function, context, count};
  const int helpers = static_cast<int>(std::min<size_t>(threads, count)) - 1;
  if (helpers <= 0 || !pool().run(job, helpers)) job.work(0);
}

}  // namespace lanewise
