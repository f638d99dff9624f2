// What src/runtime and the C++ library take from a system, for a module that has none: one thread, and a heap
// whose exhaustion the host hears of.
#include <cstdlib>
#include <new>

#include "runtime/interruption.h"
#include "runtime/thread_pool.h"

namespace lanewise {

/// The host throws, and never uses this instance again.
[[noreturn, clang::import_name("outOfMemory")]] void out_of_memory();

/// The engine itself stops WebAssembly when its thread is told to end.
bool is_interrupted() { return false; }

void run_tasks(int /*threads*/, size_t count, TaskFunction function, const void* context) {
  for (size_t task = 0; task < count; task++) function(context, task, 0);
}

}  // namespace lanewise

void* operator new(size_t bytes) {
  void* const memory = std::malloc(bytes == 0 ? 1 : bytes);
  if (memory == nullptr) lanewise::out_of_memory();
  return memory;
}

void operator delete(void* memory) noexcept { std::free(memory); }

/// Where the library would throw, which here is only for a vector that is too long. Its own version prints,
/// and so would need a system.
void std::__libcpp_verbose_abort(const char* /*format*/, ...) noexcept { lanewise::out_of_memory(); }
