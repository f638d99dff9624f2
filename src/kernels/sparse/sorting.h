// Ways to sort the distinct places of a line, none of which branches on a comparison of two.
#pragma once

#include "kernels/products/access.h"
#include "kernels/sparse/sparse_table.h"

namespace lanewise::LANEWISE_NAMESPACE {

/// A place's rank is the number of those below it.
LANEWISE_INLINE void sort_by_pairs(const sparse::OpenLine open, size_t count) {
  using S = Native<uint32_t>;
  static_assert(2 * S::kLanes <= sparse::kSparePlaces);
  uint32_t* const ranks = open.spare;
  for (size_t first = 0; first < count; first += 2 * S::kLanes) {
    const Vec<S> low = load<S>(open.places + first);
    const Vec<S> high = load<S>(open.places + first + S::kLanes);
    Vec<S> below_low = zero<S>();
    Vec<S> below_high = zero<S>();
    for (size_t i = 0; i < count; i++) {
      // Places have 31 bits, so the top bit of a difference is its sign.
      const Vec<S> place = broadcast<S>(open.places[i]);
      below_low = below_low + shift_right(place - low, 31);
      below_high = below_high + shift_right(place - high, 31);
    }
    store(ranks + first, below_low);
    store(ranks + first + S::kLanes, below_high);
  }
  for (size_t i = 0; i < count; i++) open.sorted[ranks[i]] = open.places[i];
}

LANEWISE_INLINE int bits_of(size_t value) { return 64 - __builtin_clzll(value | 1); }

/// A radix sort of places below `length`, with about as many buckets as places.
static void sort_by_digits(const sparse::OpenLine& open, size_t count, size_t length) {
  constexpr size_t kMostDigitBits = 11;
  const int most_bits = static_cast<int>(smaller(bits_of(count) + 1, kMostDigitBits));
  const int bits = bits_of(length - 1);
  const int passes = (bits + most_bits - 1) / most_bits;
  const int digit_bits = (bits + passes - 1) / passes;
  const uint32_t last_digit = (1U << digit_bits) - 1;
  uint32_t* places = open.places;
  uint32_t* spare = open.sorted;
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
  if (places != open.sorted) __builtin_memcpy(open.sorted, places, count * sizeof *places);
}

/// Compilers make one instruction of this where there is one, and the builtin would call a library elsewhere.
LANEWISE_INLINE uint32_t count_bits(uint64_t word) {
  word -= word >> 1 & 0x5555555555555555;
  word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
  return static_cast<uint32_t>(((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

/// A place's rank is the number of bits that are set before its own.
static void sort_by_bitmap(const sparse::OpenLine& open, size_t count, size_t words) {
  uint64_t* const bitmap = open.bitmap;
  const uint32_t* const places = open.places;
  uint32_t* const sorted = open.sorted;
  uint32_t* const before = open.spare;
  for (size_t i = 0; i < count; i++) bitmap[places[i] / 64] |= uint64_t{1} << places[i] % 64;
  uint32_t total = 0;
  for (size_t word = 0; word < words; word++) {
    before[word] = total;
    total += count_bits(bitmap[word]);
  }
  for (size_t i = 0; i < count; i++) {
    const uint32_t place = places[i];
    sorted[before[place / 64] + count_bits(bitmap[place / 64] << (63 - place % 64)) - 1] = place;
  }
  __builtin_memset(bitmap, 0, words * sizeof *bitmap);
}

/// Goes through all the places of a line for those that have its mark, and gives their count.
static size_t sort_by_marks(const sparse::OpenLine open, size_t length, uint32_t mark) {
  using S = Native<uint32_t>;
  size_t count = 0;
  for (size_t first = 0; first < length; first += S::kLanes) {
    const Vec<S> places = sequence<S>(static_cast<uint32_t>(first), 1);
    count += compress_store(open.sorted + count, places, load<S>(open.marks + first) == broadcast<S>(mark));
  }
  return count;
}

enum class Sorting : uint8_t { kByPairs, kByMarks, kByBitmap, kByDigits };

LANEWISE_INLINE Sorting cheapest_sorting(size_t count, size_t length) {
  // The rough cycles that each way takes, with those for listing the places, which only the marks can spare.
  constexpr size_t kLanes = kLanesOf<uint32_t>;
  const uint64_t places = count;
  const uint64_t by_pairs = places * (places / kLanes + 3);
  const uint64_t by_marks = uint64_t{length} * (kLanes < 16 ? 6 : 4) / kLanes;
  const uint64_t by_bitmap = 7 * places + length / 48;
  const uint64_t by_digits = 20 * places + 200;
  if (by_pairs <= by_marks && by_pairs <= by_bitmap && by_pairs <= by_digits) return Sorting::kByPairs;
  if (by_marks <= by_bitmap) return Sorting::kByMarks;
  return by_bitmap <= by_digits ? Sorting::kByBitmap : Sorting::kByDigits;
}

/// Sets the sorted places of a line and gives their count. All ways but by marks need `count` listed places.
LANEWISE_INLINE size_t sort_places(Sorting sorting, const sparse::OpenLine& open, size_t count, size_t length,
                                   uint32_t mark) {
  switch (sorting) {
    case Sorting::kByMarks: return sort_by_marks(open, length, mark);
    case Sorting::kByPairs: sort_by_pairs(open, count); break;
    case Sorting::kByBitmap: sort_by_bitmap(open, count, length / 64 + 1); break;
    case Sorting::kByDigits: sort_by_digits(open, count, length); break;
  }
  return count;
}

}  // namespace lanewise::LANEWISE_NAMESPACE
