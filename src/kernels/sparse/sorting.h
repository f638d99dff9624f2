// Ways to order the distinct places of a line, none of which branches on a comparison of two.
#pragma once

#include "kernels/products/access.h"
#include "kernels/sparse/sparse_table.h"

namespace lanewise::LANEWISE_NAMESPACE {

/// Comparing every pair is the quickest way up to this many places.
constexpr size_t kMostRanked = 16 * kLanesOf<uint32_t>;

/// Sets each of `ranks` to the number of places below its own. Both arrays have room for whole vectors.
LANEWISE_INLINE void rank_places(uint32_t* ranks, const uint32_t* places, size_t count) {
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

/// A radix sort of places below `length`, with about as many buckets as places. Gives the array that is
/// sorted.
static const uint32_t* sort_by_digits(uint32_t* places, uint32_t* spare, size_t count, size_t length) {
  constexpr size_t kMostDigitBits = 11;
  const int most_bits = static_cast<int>(smaller(bits_of(count) + 1, kMostDigitBits));
  const int bits = bits_of(length - 1);
  const int passes = (bits + most_bits - 1) / most_bits;
  const int digit_bits = (bits + passes - 1) / passes;
  const uint32_t last_digit = (1U << digit_bits) - 1;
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
  return places;
}

/// The `count` places of `dense` that have `mark`, in order.
static const uint32_t* sorted_places(const sparse::DenseLine& dense, size_t count, size_t length,
                                     uint32_t mark) {
  constexpr size_t kScannedPerEntry = 6;
  if (length / kScannedPerEntry > count) return sort_by_digits(dense.places, dense.spare, count, length);
  const auto [marks, sums, places, spare] = dense;
  for (uint32_t place = 0, found = 0; place < length; place++) {
    places[found] = place;
    found += marks[place] == mark ? 1 : 0;
  }
  return places;
}

}  // namespace lanewise::LANEWISE_NAMESPACE
