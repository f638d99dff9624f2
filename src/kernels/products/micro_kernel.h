// The gemm micro-kernel, as in BLIS: a tile of the result is summed in registers, from values of the left
// factor that are broadcast and rows of the right one that are loaded as vectors.
#pragma once

#include "kernels/products/blocking.h"

namespace lanewise::LANEWISE_NAMESPACE {

template <class T, size_t kRows, size_t kVectors>
struct Tile {
  using S = Native<T>;
  static constexpr size_t kLanes = S::kLanes;

  Vec<S> sums[kRows][kVectors];

  template <class Visit>
  [[gnu::always_inline]] void for_each(Visit visit) {
    LANEWISE_UNROLL
    for (size_t i = 0; i < kRows; i++) {
      LANEWISE_UNROLL
      for (size_t v = 0; v < kVectors; v++) visit(sums[i][v], i, v);
    }
  }

  [[gnu::always_inline]] void add_step(Rows<const T> left, size_t step, const T* right) {
    Vec<S> row[kVectors];
    LANEWISE_UNROLL
    for (size_t v = 0; v < kVectors; v++) row[v] = load<S>(right + v * kLanes);
    LANEWISE_UNROLL
    for (size_t i = 0; i < kRows; i++) {
      const Vec<S> factor = broadcast<S>(row_of(left, i)[step]);
      LANEWISE_UNROLL
      for (size_t v = 0; v < kVectors; v++) sums[i][v] = mul_add(factor, row[v], sums[i][v]);
    }
  }

  [[gnu::always_inline]] void sum(Rows<const T> left, Rows<const T> right, size_t depth) {
    for_each([](Vec<S>& sum, size_t, size_t) { sum = zero<S>(); });
    // Unrolled by the compiler, and not by hand, since only then does g++ keep every sum in its register.
#pragma GCC unroll kUnrolledSteps
    for (size_t step = 0; step < depth; step++) add_step(left, step, row_of(right, step));
  }

  /// Writes the tile that starts at `col`. If `kIsCut`, the last vector of each row has only `last` lanes.
  template <bool kIsCut>
  [[gnu::always_inline]] void write(const TileRow<T>& job, size_t col, size_t last) {
    const Vec<S> alpha = broadcast<S>(job.alpha);
    const Rows<const T> addend = job.addend;
    const Rows<T> out = job.out;
    if (addend.data == nullptr) {
      for_each([&](Vec<S>& sum, size_t, size_t) { sum = alpha * sum; });
    } else {
      const Vec<S> beta = broadcast<S>(job.beta);
      for_each([&](Vec<S> & sum, size_t i, size_t v) __attribute__((always_inline)) {
        const T* const from = row_of(addend, i) + col + v * kLanes;
        sum = mul_add(alpha, sum,
                      beta * (kIsCut && v == kVectors - 1 ? load_partial<S>(from, last) : load<S>(from)));
      });
    }
    for_each([&](Vec<S> & sum, size_t i, size_t v) __attribute__((always_inline)) {
      T* const to = row_of(out, i) + col + v * kLanes;
      if (kIsCut && v == kVectors - 1)
        store_partial(to, sum, last);
      else
        store(to, sum);
    });
  }
};

/// Shallower tiles follow one another so closely that the CPU's own prefetcher does better.
constexpr size_t kLeastPrefetchedDepth = 16;

/// Asks for the lines that the tile at `col` writes, which then arrive while it is summed.
template <class T, size_t kRows>
LANEWISE_INLINE void prefetch_for(const TileRow<T>& job, size_t col) {
  LANEWISE_UNROLL
  for (size_t i = 0; i < kRows; i++) {
    const T* const last = row_of(job.out, i) + col + kTileCols<T> - 1;
    LANEWISE_UNROLL
    for (size_t back = 0; back < kTileCols<T>; back += kLineValues<T>) prefetch<Native<T>>(last - back);
  }
}

/// The last tile of a row, which starts at `col` and is narrower than the others.
template <class T, size_t kRows, size_t kVectors = kTileVectors>
LANEWISE_INLINE void multiply_last_tile(const TileRow<T>& job, Rows<const T> panel, size_t col) {
  constexpr size_t kWhole = (kVectors - 1) * kLanesOf<T>;
  if constexpr (kVectors > 1) {
    if (job.cols - col <= kWhole) return multiply_last_tile<T, kRows, kVectors - 1>(job, panel, col);
  }
  Tile<T, kRows, kVectors> tile;
  tile.sum(job.left, panel, job.depth);
  tile.template write<true>(job, col, job.cols - col - kWhole);
}

template <class T, size_t kRows>
[[gnu::noinline]] static void multiply_tiles_of(const TileRow<T>& job) {
  Rows<const T> panel = job.right;
  size_t col = 0;
  for (; col + kTileCols<T> <= job.cols; col += kTileCols<T>, panel.data += job.panel_step) {
    if (job.depth >= kLeastPrefetchedDepth) prefetch_for<T, kRows>(job, col);
    Tile<T, kRows, kTileVectors> tile;
    tile.sum(job.left, panel, job.depth);
    tile.template write<false>(job, col, 0);
  }
  if (col < job.cols) multiply_last_tile<T, kRows>(job, panel, col);
}

template <class T, size_t kRows = kTileRows>
static void multiply_tiles(const TileRow<T>& job) {
  if (job.rows == kRows) return multiply_tiles_of<T, kRows>(job);
  if constexpr (kRows > 1) multiply_tiles<T, kRows - 1>(job);
}

}  // namespace lanewise::LANEWISE_NAMESPACE
