#include "runtime/cpu.h"

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace lanewise {

// clang-format off
namespace scalar { extern const KernelTable kKernels; }
namespace sse { extern const KernelTable kKernels; }
namespace avx2 { extern const KernelTable kKernels; }
namespace avx512 { extern const KernelTable kKernels; }
namespace neon { extern const KernelTable kKernels; }
// clang-format on

#if defined(__x86_64__)
namespace {

struct Leaf {
  unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
};

/// All zeros for a leaf that the CPU does not have.
Leaf cpuid(unsigned number) {
  Leaf leaf;
  __get_cpuid_count(number, 0, &leaf.eax, &leaf.ebx, &leaf.ecx, &leaf.edx);
  return leaf;
}

/// Which registers the operating system saves when it switches threads. The instruction needs OSXSAVE.
unsigned saved_registers() {
  unsigned low = 0;
  unsigned high = 0;
  __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
}

bool has_all(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

}  // namespace

std::vector<const KernelTable*> runnable_targets() {
  constexpr unsigned kXmmAndYmm = 0x06;
  constexpr unsigned kMasksAndZmm = 0xe0;
  const Leaf basic = cpuid(1);
  const Leaf extended = cpuid(7);
  const unsigned saved = has_all(basic.ecx, bit_OSXSAVE) ? saved_registers() : 0;
  const bool has_sse = has_all(basic.ecx, bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT);
  const bool has_avx2 = has_sse && has_all(basic.ecx, bit_AVX | bit_FMA) && has_all(extended.ebx, bit_AVX2) &&
                        has_all(saved, kXmmAndYmm);
  const bool has_avx512 = has_avx2 && has_all(saved, kMasksAndZmm) &&
                          has_all(extended.ebx, bit_AVX512F | bit_AVX512DQ | bit_AVX512BW | bit_AVX512VL);
  std::vector<const KernelTable*> targets;
  if (has_avx512) targets.push_back(&avx512::kKernels);
  if (has_avx2) targets.push_back(&avx2::kKernels);
  if (has_sse) targets.push_back(&sse::kKernels);
  targets.push_back(&scalar::kKernels);
  return targets;
}
#elif defined(__aarch64__)
/// NEON is part of every arm64 CPU.
std::vector<const KernelTable*> runnable_targets() { return {&neon::kKernels, &scalar::kKernels}; }
#else
std::vector<const KernelTable*> runnable_targets() { return {&scalar::kKernels}; }
#endif

}  // namespace lanewise
