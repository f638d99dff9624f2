// Reading and writing part of a register where the target has no masked move. Two pieces of a power of two
// bytes, which may overlap, cover any length without a loop or a byte beyond it.
#pragma once

#include "base_types.h"

namespace lanewise::simd {
namespace {

/// Copies n values, for an n below twice Piece.
template <size_t Piece, class T>
LANEWISE_SIMD_INLINE void copy_pieces(T* to, const T* from, size_t n) {
  if constexpr (Piece > 0) {
    if (n < Piece) return copy_pieces<Piece / 2>(to, from, n);
    __builtin_memcpy(to, from, Piece * sizeof(T));
    if (Piece > 1) __builtin_memcpy(to + (n - Piece), from + (n - Piece), Piece * sizeof(T));
  }
}

/// Copies the first n values, Most at most. Most is a power of two.
template <size_t Most, class T>
LANEWISE_SIMD_INLINE void copy_first(T* to, const T* from, size_t n) {
  if (n < Most) return copy_pieces<Most / 2>(to, from, n);
  __builtin_memcpy(to, from, Most * sizeof(T));
}

/// The first `Bytes` bytes at p, as a little-endian integer.
template <size_t Bytes>
LANEWISE_SIMD_INLINE uint64_t read_bytes(const void* p) {
  typename BySize<Bytes, uint8_t, uint16_t, uint32_t, uint64_t>::Type value;
  __builtin_memcpy(&value, p, Bytes);
  return value;
}

/// The first n values, for an n below twice Piece.
template <size_t Piece, class T>
LANEWISE_SIMD_INLINE uint64_t read_pieces(const T* p, size_t n) {
  if constexpr (Piece == 0) {
    return 0;
  } else {
    if (n < Piece) return read_pieces<Piece / 2>(p, n);
    const uint64_t last = read_bytes<Piece * sizeof(T)>(p + (n - Piece));
    return read_bytes<Piece * sizeof(T)>(p) | last << (8 * sizeof(T) * (n - Piece));
  }
}

struct Words {
  uint64_t low;
  uint64_t high;
};

/// The first n values, as many as fit 128 bits, and then zeros.
template <class T>
LANEWISE_SIMD_INLINE Words read_words(const T* p, size_t n) {
  constexpr size_t kPerWord = 8 / sizeof(T);
  if (n < kPerWord) return {read_pieces<kPerWord / 2>(p, n), 0};
  if (n < 2 * kPerWord) return {read_bytes<8>(p), read_pieces<kPerWord / 2>(p + kPerWord, n - kPerWord)};
  return {read_bytes<8>(p), read_bytes<8>(p + kPerWord)};
}

/// Writes the first `Bytes` bytes of a raw register.
template <size_t Bytes, class Raw>
LANEWISE_SIMD_INLINE void store_low(void* p, Raw raw) {
  static_assert(Bytes <= sizeof raw);
  __builtin_memcpy(p, &raw, Bytes);
}

}  // namespace
}  // namespace lanewise::simd
