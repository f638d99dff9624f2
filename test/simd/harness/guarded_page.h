// A page between two unreadable ones, so that an access past either end of it faults. WebAssembly cannot
// protect a page, so there it is the last of the memory, and only its end is guarded.
#pragma once

#ifndef __wasm__
#include <sys/mman.h>
#include <unistd.h>
#endif

#include <cstdio>
#include <cstdlib>

namespace conformance {

struct GuardedPage {
  unsigned char* begin;
  unsigned char* end;
};

#ifdef __wasm__
/// The module is linked with room to grow by one page, so nothing can come after this one.
inline GuardedPage map_guarded_page() {
  constexpr size_t kSize = 65536;
  const size_t index = __builtin_wasm_memory_grow(0, 1);
  if (index == size_t(-1) || __builtin_wasm_memory_grow(0, 1) != size_t(-1)) {
    std::fputs("cannot take the last page of the memory\n", stderr);
    std::abort();
  }
  auto* begin = reinterpret_cast<unsigned char*>(index * kSize);
  return {begin, begin + kSize};
}
#else
inline GuardedPage map_guarded_page() {
  const auto size = size_t(sysconf(_SC_PAGESIZE));
  auto* three =
      static_cast<unsigned char*>(mmap(nullptr, 3 * size, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0));
  if (three == MAP_FAILED || mprotect(three + size, size, PROT_READ | PROT_WRITE) != 0) {
    std::perror("cannot map the guarded page");
    std::abort();
  }
  return {three + size, three + 2 * size};
}
#endif

inline const GuardedPage& guarded_page() {
  static const GuardedPage page = map_guarded_page();
  return page;
}

}  // namespace conformance
