#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstddef>
#include <cstring>

/// `bytes` of usable memory, a multiple of any page size, with an unreadable page on either side.
inline std::byte* fenced_memory(size_t bytes) {
  constexpr int kUntouched = 0x3c;
  const auto page = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  auto* const start =
      static_cast<std::byte*>(mmap(nullptr, bytes + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  mprotect(start + page, bytes, PROT_READ | PROT_WRITE);
  std::memset(start + page, kUntouched, bytes);
  return start + page;
}
