#include "runtime/memory.h"

#include <cstdint>

#if defined(__linux__)
#include <sys/mman.h>
#endif
#if defined(LANEWISE_HAS_ASAN)
#include <sanitizer/asan_interface.h>
#endif

namespace lanewise {

size_t distance_to_boundary(const void* address, size_t alignment) {
  return (0 - reinterpret_cast<uintptr_t>(address)) & (alignment - 1);
}

void advise_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] size_t bytes) {
#if defined(__linux__)
  if (bytes < 2 * kHugePage) return;
  const size_t skipped = distance_to_boundary(memory, kHugePage);
  madvise(static_cast<std::byte*>(memory) + skipped, (bytes - skipped) / kHugePage * kHugePage,
          MADV_HUGEPAGE);
#endif
}

void Workspace::grow(size_t bytes) {
  *this = Workspace();
  memory_.resize(bytes + kCacheLine);
  start_ = memory_.data() + distance_to_boundary(memory_.data(), kCacheLine);
  capacity_ = bytes;
}

#if defined(LANEWISE_HAS_ASAN)
void Workspace::lend(size_t bytes) {
  if (lent_ == 0) __asan_poison_memory_region(memory_.data(), memory_.size());
  if (bytes < lent_) __asan_poison_memory_region(start_ + bytes, lent_ - bytes);
  __asan_unpoison_memory_region(start_, bytes);
  lent_ = bytes;
}
#endif

}  // namespace lanewise
