// Ways to sort the distinct columns of a row, none of which branches on a comparison of two.
#pragma once

#include "kernels/products/access.h"
#include "kernels/sparse/sparse_table.h"

namespace lanewise::LANEWISE_NAMESPACE {

/// A column's rank is the number of those below it.
LANEWISE_INLINE void sort_by_pairs(const sparse::Accumulator spa, size_t count) {
  using S = Native<uint32_t>;
  static_assert(2 * S::kLanes <= sparse::kAccumulatorPadding);
  uint32_t* const ranks = spa.temporary;
  for (size_t first = 0; first < count; first += 2 * S::kLanes) {
    const Vec<S> low = load<S>(spa.columns + first);
    const Vec<S> high = load<S>(spa.columns + first + S::kLanes);
    Vec<S> below_low = zero<S>();
    Vec<S> below_high = zero<S>();
    for (size_t i = 0; i < count; i++) {
      // Places have 31 bits, so the top bit of a difference is its sign.
      const Vec<S> column = broadcast<S>(spa.columns[i]);
      below_low = below_low + shift_right(column - low, 31);
      below_high = below_high + shift_right(column - high, 31);
    }
    store(ranks + first, below_low);
    store(ranks + first + S::kLanes, below_high);
  }
  for (size_t i = 0; i < count; i++) spa.sorted[ranks[i]] = spa.columns[i];
}

LANEWISE_INLINE int bits_of(size_t value) { return 64 - __builtin_clzll(value | 1); }

/// A radix sort of columns below `inner_size`, with about as many buckets as columns.
static void sort_by_digits(const sparse::Accumulator& spa, size_t count, size_t inner_size) {
  constexpr size_t kMostDigitBits = 11;
  const int most_bits = static_cast<int>(smaller(bits_of(count) + 1, kMostDigitBits));
  const int bits = bits_of(inner_size - 1);
  const int passes = (bits + most_bits - 1) / most_bits;
  const int digit_bits = (bits + passes - 1) / passes;
  const uint32_t last_digit = (1U << digit_bits) - 1;
  uint32_t* columns = spa.columns;
  uint32_t* temporary = spa.sorted;
  uint32_t next[1 << kMostDigitBits];
  for (int shift = 0; shift < bits; shift += digit_bits) {
    for (uint32_t digit = 0; digit <= last_digit; digit++) next[digit] = 0;
    for (size_t i = 0; i < count; i++) next[columns[i] >> shift & last_digit]++;
    for (uint32_t digit = 0, start = 0; digit <= last_digit; digit++) {
      const uint32_t size = next[digit];
      next[digit] = start;
      start += size;
    }
    for (size_t i = 0; i < count; i++) {
      const uint32_t column = columns[i];
      temporary[next[column >> shift & last_digit]++] = column;
    }
    uint32_t* const sorted = temporary;
    temporary = columns;
    columns = sorted;
  }
  if (columns != spa.sorted) __builtin_memcpy(spa.sorted, columns, count * sizeof *columns);
}

/// Compilers make one instruction of this where there is one, and the builtin would call a library elsewhere.
LANEWISE_INLINE uint32_t count_bits(uint64_t word) {
  word -= word >> 1 & 0x5555555555555555;
  word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
  return static_cast<uint32_t>(((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

/// A column's rank is the number of bits that are set before its own.
static void sort_by_bitmap(const sparse::Accumulator& spa, size_t count, size_t words) {
  uint64_t* const bitmap = spa.bitmap;
  const uint32_t* const columns = spa.columns;
  uint32_t* const sorted = spa.sorted;
  uint32_t* const before = spa.temporary;
  for (size_t i = 0; i < count; i++) bitmap[columns[i] / 64] |= uint64_t{1} << columns[i] % 64;
  uint32_t total = 0;
  for (size_t word = 0; word < words; word++) {
    before[word] = total;
    total += count_bits(bitmap[word]);
  }
  for (size_t i = 0; i < count; i++) {
    const uint32_t column = columns[i];
    sorted[before[column / 64] + count_bits(bitmap[column / 64] << (63 - column % 64)) - 1] = column;
  }
  __builtin_memset(bitmap, 0, words * sizeof *bitmap);
}

/// Goes through all the columns of a row for those that have its mark, and gives their count.
static size_t sort_by_marks(const sparse::Accumulator spa, size_t inner_size, uint32_t mark) {
  using S = Native<uint32_t>;
  size_t count = 0;
  for (size_t first = 0; first < inner_size; first += S::kLanes) {
    const Vec<S> columns = sequence<S>(static_cast<uint32_t>(first), 1);
    count += compress_store(spa.sorted + count, columns, load<S>(spa.marks + first) == broadcast<S>(mark));
  }
  return count;
}

enum class Sorting : uint8_t { kByPairs, kByMarks, kByBitmap, kByDigits };

LANEWISE_INLINE Sorting cheapest_sorting(size_t count, size_t inner_size) {
  // The rough cycles that each way takes, with those for listing the columns, which only the marks can skip.
  constexpr size_t kLanes = kLanesOf<uint32_t>;
  const uint64_t columns = count;
  const uint64_t by_pairs = columns * (columns / kLanes + 3);
  const uint64_t by_marks = uint64_t{inner_size} * (kLanes < 16 ? 6 : 4) / kLanes;
  const uint64_t by_bitmap = 7 * columns + inner_size / 48;
  const uint64_t by_digits = 20 * columns + 200;
  if (by_pairs <= by_marks && by_pairs <= by_bitmap && by_pairs <= by_digits) return Sorting::kByPairs;
  if (by_marks <= by_bitmap) return Sorting::kByMarks;
  return by_bitmap <= by_digits ? Sorting::kByBitmap : Sorting::kByDigits;
}

/// Sets the sorted columns of a row and gives their count. All ways but by marks need `count` listed columns.
LANEWISE_INLINE size_t sort_columns(Sorting sorting, const sparse::Accumulator& spa, size_t count,
                                    size_t inner_size, uint32_t mark) {
  switch (sorting) {
    case Sorting::kByMarks: return sort_by_marks(spa, inner_size, mark);
    case Sorting::kByPairs: sort_by_pairs(spa, count); break;
    case Sorting::kByBitmap: sort_by_bitmap(spa, count, inner_size / 64 + 1); break;
    case Sorting::kByDigits: sort_by_digits(spa, count, inner_size); break;
  }
  return count;
}

}  // namespace lanewise::LANEWISE_NAMESPACE
