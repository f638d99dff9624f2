// Working memory for kernels, and advice to the system about new arrays.
#pragma once

#include <cstddef>
#include <vector>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define LANEWISE_HAS_ASAN
#endif
#endif

namespace lanewise {

constexpr size_t kCacheLine = 64;
constexpr size_t kHugePage = size_t{2} << 20;

/// The bytes from `address` to the next multiple of `alignment`, a power of two.
size_t distance_to_boundary(const void* address, size_t alignment);

/// Asks for huge pages behind a large new array, which avoids most of the page faults of its first use.
void advise_huge_pages(void* memory, size_t bytes);

/// A buffer that one call after another uses, so that a call need not allocate.
class Workspace {
 public:
  /// At least `bytes`, aligned to a cache line and uninitialized. Throws std::bad_alloc.
  std::byte* reserve(size_t bytes) {
    if (bytes > capacity_) grow(bytes);
    lend(bytes);
    return start_;
  }

  /// Gives back what an unusually large call took.
  void trim() {
    if (capacity_ > kKeptBytes) *this = Workspace();
  }

 private:
  static constexpr size_t kKeptBytes = size_t{32} << 20;

  void grow(size_t bytes);

  /// Tells AddressSanitizer that what lies beyond `bytes` is not this call's.
#if defined(LANEWISE_HAS_ASAN)
  void lend(size_t bytes);
  size_t lent_ = 0;
#else
  void lend(size_t /*bytes*/) {}
#endif

  std::vector<std::byte> memory_;
  std::byte* start_ = nullptr;
  size_t capacity_ = 0;
};

}  // namespace lanewise
