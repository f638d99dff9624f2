// A page between two unreadable ones, so that an access past either end of it faults.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

namespace conformance {

struct GuardedPage {
  unsigned char* begin;
  unsigned char* end;
};

inline const GuardedPage& guarded_page() {
  static const GuardedPage page = [] {
    const auto size = size_t(sysconf(_SC_PAGESIZE));
    auto* three =
        static_cast<unsigned char*>(mmap(nullptr, 3 * size, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0));
    if (three == MAP_FAILED || mprotect(three + size, size, PROT_READ | PROT_WRITE) != 0) {
      std::perror("cannot map the guarded page");
      std::abort();
    }
    return GuardedPage{three + size, three + 2 * size};
  }();
  return page;
}

}  // namespace conformance
