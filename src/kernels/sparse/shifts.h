// Finds rows each of which is the one before it moved by one column, as most are in a band or a stencil.
#pragma once

#include "kernels/sparse/rows.h"

namespace lanewise::LANEWISE_NAMESPACE {

/// How many of the first `count` numbers are `step` less than the one that is `distance` after them.
LANEWISE_INLINE size_t count_steps(const uint32_t* numbers, size_t count, size_t distance, size_t step) {
  using S = Native<uint32_t>;
  const auto rise = static_cast<uint32_t>(step);
  if (count < S::kLanes) {
    size_t i = 0;
    while (i < count && numbers[i] + rise == numbers[i + distance]) i++;
    return i;
  }
  for (size_t next = 0; next < count; next += S::kLanes) {
    const size_t i = smaller(next, count - S::kLanes);
    const Mask<S> differs = load<S>(numbers + i) + rise != load<S>(numbers + i + distance);
    if (any_true(differs)) return i + first_true(differs);
  }
  return count;
}

/// How many such rows follow `row`, which has `count` entries from `begin`; at most `most`. Whatever the
/// index arrays hold, the matrix has that many more rows, and `count` more entries for each.
LANEWISE_INLINE size_t count_shifts(const Pattern& a, size_t row, size_t begin, size_t count, size_t most) {
  most = smaller(most, a.outer_size - 1 - row);
  if (uint64_t{most} * count > a.entries - begin - count) most = (a.entries - begin) / count - 1;
  const size_t even = count_steps(a.indptr + row + 1, most, 1, count);
  const size_t steps = count_steps(a.indices + begin, even * count, count, 1);
  return steps == even * count ? even : steps / count;
}

}  // namespace lanewise::LANEWISE_NAMESPACE
