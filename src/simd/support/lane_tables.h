// Lanes as arrays, and the constant vectors that steer shuffles.
#pragma once

#include "style.h"

namespace lanewise::simd {
namespace {

template <class T, int Count>
struct Table {
  T at[Count];
};

template <class S>
LANEWISE_SIMD_INLINE Table<typename S::Base, S::kLanes> lanes_of(typename S::RawVector raw) {
  Table<typename S::Base, S::kLanes> lanes;
  __builtin_memcpy(lanes.at, &raw, sizeof raw);
  return lanes;
}

template <class T, int Count, class Formula>
constexpr Table<T, Count> tabulate(Formula formula) {
  Table<T, Count> table{};
  for (int i = 0; i < Count; i++) table.at[i] = T(formula(i));
  return table;
}

/// The constant whose lane i is formula(i), for a lambda that captures nothing.
template <class S, class Formula>
LANEWISE_SIMD_INLINE Vec<S> tabulated(Formula /*formula*/) {
  static constexpr auto kTable = tabulate<typename S::Base, S::kLanes>(Formula{});
  Vec<S> constant;
  __builtin_memcpy(&constant.raw, kTable.at, sizeof constant.raw);
  return constant;
}

/// The raw constant, as wide as S, whose byte i is formula(i).
template <class S, class Formula>
LANEWISE_SIMD_INLINE auto byte_pattern(Formula formula) {
  return tabulated<Rebind<S, uint8_t>>(formula).raw;
}

/// The byte pattern by which lane i takes lane source(i) of its own 128-bit block.
template <class S, class Source>
LANEWISE_SIMD_INLINE auto block_pattern(Source /*source*/) {
  constexpr int kSize = sizeof(typename S::Base);
  return byte_pattern<S>([](int i) { return (Source{}(i / kSize) * kSize + i % kSize) % 16; });
}

/// Where byte i of a row of U lies in the row of T that it is truncated from.
template <class T, class U>
constexpr int narrowed_byte(int i) {
  return int(i / sizeof(U) * sizeof(T) + i % sizeof(U));
}

/// Row r lists the positions of the bits that are set in r.
template <int Bits>
constexpr Table<uint8_t, (8 << Bits)> list_set_bits() {
  Table<uint8_t, (8 << Bits)> table{};
  for (int row = 0; row < (1 << Bits); row++) {
    int next = 8 * row;
    for (int bit = 0; bit < Bits; bit++) {
      if ((row >> bit & 1) != 0) table.at[next++] = uint8_t(bit);
    }
  }
  return table;
}

template <int Bits>
constexpr auto kSetBits = list_set_bits<Bits>();

/// Eight bytes: the positions of the set bits of a mask of up to eight lanes of S, and then zeros.
template <class S>
LANEWISE_SIMD_INLINE const uint8_t* set_bit_positions(uint64_t bits) {
  return kSetBits<(S::kLanes < 8 ? S::kLanes : 8)>.at + 8 * bits;
}

}  // namespace
}  // namespace lanewise::simd
