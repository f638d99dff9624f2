// Ways to rank the distinct places of a line, none of which branches on a comparison of two.
#pragma once

#include "kernels/products/access.h"
#include "kernels/sparse/sparse_table.h"

namespace lanewise::LANEWISE_NAMESPACE {

/// Compares every pair. Both arrays have room for whole vectors.
LANEWISE_INLINE void rank_by_pairs(uint32_t* ranks, const uint32_t* places, size_t count) {
  using S = Native<uint32_t>;
  static_assert(2 * S::kLanes <= sparse::kSparePlaces);
  for (size_t first = 0; first < count; first += 2 * S::kLanes) {
    const Vec<S> low = load<S>(places + first);
    const Vec<S> high = load<S>(places + first + S::kLanes);
    Vec<S> below_low = zero<S>();
    Vec<S> below_high = zero<S>();
    for (size_t i = 0; i < count; i++) {
      // Places have 31 bits, so the top bit of a difference is its sign.
      const Vec<S> place = broadcast<S>(places[i]);
      below_low = below_low + shift_right(place - low, 31);
      below_high = below_high + shift_right(place - high, 31);
    }
    store(ranks + first, below_low);
    store(ranks + first + S::kLanes, below_high);
  }
}

LANEWISE_INLINE int bits_of(size_t value) { return 64 - __builtin_clzll(value | 1); }

/// A radix sort of places below `length`, with about as many buckets as places.
static void sort_by_digits(uint32_t* places, uint32_t* spare, size_t count, size_t length) {
  constexpr size_t kMostDigitBits = 11;
  const int most_bits = static_cast<int>(smaller(bits_of(count) + 1, kMostDigitBits));
  const int bits = bits_of(length - 1);
  const int passes = (bits + most_bits - 1) / most_bits;
  const int digit_bits = (bits + passes - 1) / passes;
  const uint32_t last_digit = (1U << digit_bits) - 1;
  uint32_t* const home = places;
  uint32_t next[1 << kMostDigitBits];
  for (int shift = 0; shift < bits; shift += digit_bits) {
    for (uint32_t digit = 0; digit <= last_digit; digit++) next[digit] = 0;
    for (size_t i = 0; i < count; i++) next[places[i] >> shift & last_digit]++;
    for (uint32_t digit = 0, start = 0; digit <= last_digit; digit++) {
      const uint32_t size = next[digit];
      next[digit] = start;
      start += size;
    }
    for (size_t i = 0; i < count; i++) {
      const uint32_t place = places[i];
      spare[next[place >> shift & last_digit]++] = place;
    }
    uint32_t* const sorted = spare;
    spare = places;
    places = sorted;
  }
  if (places != home) __builtin_memcpy(home, places, count * sizeof *places);
}

/// Compilers make one instruction of this where there is one, and the builtin would call a library elsewhere.
LANEWISE_INLINE uint32_t count_bits(uint64_t word) {
  word -= word >> 1 & 0x5555555555555555;
  word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
  return static_cast<uint32_t>(((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

/// A place's rank is the number of bits that are set before its own.
static void rank_by_bitmap(const sparse::OpenLine& open, size_t count, size_t words) {
  uint64_t* const bitmap = open.bitmap;
  const uint32_t* const places = open.places;
  uint32_t* const ranks = open.ranks;
  uint32_t* const before = open.spare;
  for (size_t i = 0; i < count; i++) bitmap[places[i] / 64] |= uint64_t{1} << places[i] % 64;
  uint32_t total = 0;
  for (size_t word = 0; word < words; word++) {
    before[word] = total;
    total += count_bits(bitmap[word]);
  }
  for (size_t i = 0; i < count; i++) {
    const uint32_t place = places[i];
    ranks[i] = before[place / 64] + count_bits(bitmap[place / 64] << (63 - place % 64)) - 1;
  }
  __builtin_memset(bitmap, 0, words * sizeof *bitmap);
}

/// Sets the ranks of a line that has `count` entries.
LANEWISE_INLINE void rank_places(const sparse::OpenLine& open, size_t count, size_t length) {
  // The rough cycles that each way takes.
  const size_t words = length / 64 + 1;
  const size_t by_pairs = count * (count / kLanesOf<uint32_t> + 1);
  const size_t by_bitmap = 5 * count + 3 * words / 2;
  const size_t by_digits = 20 * count + 200;
  if (by_pairs <= smaller(by_bitmap, by_digits)) return rank_by_pairs(open.ranks, open.places, count);
  if (by_bitmap <= by_digits) return rank_by_bitmap(open, count, words);
  __builtin_memcpy(open.spare, open.places, count * sizeof *open.places);
  sort_by_digits(open.spare, open.ranks, count, length);
  for (uint32_t rank = 0; rank < count; rank++)
    open.ranks[open.last_entries[open.spare[rank]] - open.first] = rank;
}

}  // namespace lanewise::LANEWISE_NAMESPACE
