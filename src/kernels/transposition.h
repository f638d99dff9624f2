// Transposes squares of elements in vector registers.
#pragma once

#include "kernels/element_types.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

/// An element of 16 bytes is moved whole already, and one lane has nothing to shuffle.
template <class T>
constexpr bool kTransposes = !kIsPair<T> && kLanesOf<uint64_t> > 1;

/// Narrow elements take narrow vectors: a square of them fits the registers, and needs fewer rounds.
template <class T>
using SquareRow = Style<Target, T, (sizeof(T) < 8 ? 128 : Native<T>::kBits)>;

template <class T>
constexpr size_t kSquareSide = SquareRow<T>::kLanes;

/// `to[i * to_stride + j] = from[j * from_stride + i]`. A round of interleaving rotates the bits of an
/// element's place, (row, lane), by one, so log2(side) rounds exchange row and lane.
template <class T>
LANEWISE_INLINE void transpose_square(T* to, ptrdiff_t to_stride, const T* from, ptrdiff_t from_stride) {
  using S = SquareRow<T>;
  constexpr int kSide = S::kLanes;
  Vec<S> rows[kSide];
  LANEWISE_UNROLL for (int i = 0; i < kSide; i++) rows[i] = load<S>(from + i * from_stride);
  LANEWISE_UNROLL for (int round = 0; round < __builtin_ctz(kSide); round++) {
    Vec<S> mixed[kSide];
    LANEWISE_UNROLL for (int i = 0; i < kSide / 2; i++) {
      mixed[2 * i] = interleave_low(rows[i], rows[i + kSide / 2]);
      mixed[2 * i + 1] = interleave_high(rows[i], rows[i + kSide / 2]);
    }
    LANEWISE_UNROLL for (int i = 0; i < kSide; i++) rows[i] = mixed[i];
  }
  LANEWISE_UNROLL for (int i = 0; i < kSide; i++) store(to + i * to_stride, rows[i]);
}

/// Calls `visit(row, col)` with the corners of squares that cover a rectangle, which is no smaller than one.
/// The last in each direction overlaps its neighbour. A few columns are finished before the next are begun,
/// since columns a power of two apart evict each other from the cache.
template <class T, class Visit>
LANEWISE_INLINE void for_each_square(const Rectangle& shape, Visit visit) {
  constexpr ptrdiff_t kSide = kSquareSide<T>;
  const ptrdiff_t last_row = static_cast<ptrdiff_t>(shape.rows) - kSide;
  const ptrdiff_t last_col = static_cast<ptrdiff_t>(shape.cols) - kSide;
  for (ptrdiff_t col = 0; col < last_col + kSide; col += kSide) {
    for (ptrdiff_t row = 0; row < last_row + kSide; row += kSide) {
      visit(row < last_row ? row : last_row, col < last_col ? col : last_col);
    }
  }
}

}  // namespace
}  // namespace lanewise::LANEWISE_NAMESPACE
