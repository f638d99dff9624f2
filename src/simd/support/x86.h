// Steps that several x86 bodies share, for registers of any width.
#pragma once

// g++ 12 mistakes the deliberately undefined operands in its own AVX-512 headers for faults.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#ifdef __AVX2__
#include <immintrin.h>
#else
#include <nmmintrin.h>
#endif
#pragma GCC diagnostic pop

#include "lane_tables.h"
#include "short_copy.h"

namespace lanewise::simd {
namespace {

/// A register of any width as the intrinsics' type for lanes of T.
template <class T, class Raw>
LANEWISE_SIMD_INLINE auto retyped(Raw raw) {
  using Lanes __attribute__((vector_size(sizeof(Raw)))) = T;
  return __builtin_bit_cast(Lanes, raw);
}

template <class Raw>
LANEWISE_SIMD_INLINE auto ints(Raw raw) {
  return retyped<long long>(raw);
}

template <class Raw>
LANEWISE_SIMD_INLINE auto floats(Raw raw) {
  return retyped<float>(raw);
}

template <class Raw>
LANEWISE_SIMD_INLINE auto doubles(Raw raw) {
  return retyped<double>(raw);
}

/// Reads `Bytes` bytes into the low end of the narrowest register that holds them.
template <size_t Bytes, class T>
LANEWISE_SIMD_INLINE auto load_low(const T* p) {
  const void* address = p;
  if constexpr (Bytes <= 4) return _mm_cvtsi32_si128(int(read_bytes<Bytes>(p)));
  if constexpr (Bytes == 8) return _mm_loadl_epi64(static_cast<const __m128i*>(address));
  if constexpr (Bytes == 16) return _mm_loadu_si128(static_cast<const __m128i*>(address));
#ifdef __AVX2__
  if constexpr (Bytes == 32) return _mm256_loadu_si256(static_cast<const __m256i*>(address));
#endif
}

/// Lane i takes lane source(i) of its own 128-bit block.
template <class S, class Source>
LANEWISE_SIMD_INLINE auto shuffle_in_blocks(typename S::RawVector a, Source source) {
  if constexpr (S::kBits == 128) return as<S>(_mm_shuffle_epi8(ints(a), block_pattern<S>(source)));
  if constexpr (S::kBits == 256) return as<S>(_mm256_shuffle_epi8(ints(a), block_pattern<S>(source)));
  if constexpr (S::kBits == 512) return as<S>(_mm512_shuffle_epi8(ints(a), block_pattern<S>(source)));
}

/// Swaps neighbouring runs of one or two 128-bit blocks of floats.
template <int Blocks, class Raw>
LANEWISE_SIMD_INLINE Raw swap_blocks([[maybe_unused]] Raw a) {
#ifdef __AVX2__
  if constexpr (sizeof a == 32) return _mm256_permute2f128_ps(a, a, 0x01);
#endif
#ifdef __AVX512F__
  if constexpr (sizeof a == 64) return _mm512_shuffle_f32x4(a, a, Blocks == 1 ? 0xb1 : 0x4e);
#endif
  __builtin_unreachable();
}

/// The even 64-bit words and then the odd ones, which undoes the way that packing works block by block.
template <class Raw>
LANEWISE_SIMD_INLINE Raw unzip_words(Raw a) {
  if constexpr (sizeof a == 16) return a;
#ifdef __AVX2__
  if constexpr (sizeof a == 32) return _mm256_permute4x64_epi64(a, 0xd8);
#endif
#ifdef __AVX512F__
  if constexpr (sizeof a == 64) return _mm512_permutexvar_epi64(_mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7), a);
#endif
}

}  // namespace
}  // namespace lanewise::simd
