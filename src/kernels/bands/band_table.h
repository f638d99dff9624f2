// What shared code knows of the kernels of packed and banded matrices. src/routines/bands.yaml says what each
// computes.
#pragma once

#include <stddef.h>
#include <stdint.h>

namespace lanewise {

/// The indices from `begin` to below `end`.
struct Interval {
  ptrdiff_t begin;
  ptrdiff_t end;
};

/// The elements (i, j) with `low <= j - i <= high` of a matrix, each at `row_position(i) + j` in `memory`.
struct Band {
  void* memory;
  ptrdiff_t rows;
  ptrdiff_t cols;
  ptrdiff_t low;
  ptrdiff_t high;
  ptrdiff_t offset;
  ptrdiff_t stride;
  ptrdiff_t bend;
};

// These have internal linkage, so that one target's code cannot stand in for another's.

[[gnu::always_inline]] static inline Interval overlap(Interval a, Interval b) {
  return {a.begin > b.begin ? a.begin : b.begin, a.end < b.end ? a.end : b.end};
}

[[gnu::always_inline]] static inline ptrdiff_t row_position(const Band& a, ptrdiff_t i) {
  return a.offset + i * a.stride + a.bend * ((i * (i + 1)) >> 1);
}

/// The stored columns of row `i`. The interval may end before it begins.
[[gnu::always_inline]] static inline Interval columns_of_row(const Band& a, ptrdiff_t i) {
  return overlap({i + a.low, i + a.high + 1}, {0, a.cols});
}

/// With the contiguous vectors that are not null, `row_sums += A x` and `column_sums += transpose(A) y`.
struct BandSweep {
  void* row_sums;
  const void* x;
  void* column_sums;
  const void* y;
  /// Conjugates A in the column sums, where both are formed.
  bool is_hermitian;
};

/// The kernels of one dtype. Their vectors are contiguous.
struct BandKernels {
  /// Goes along the rows, and reads each element once.
  void (*sweep)(const Band& a, const BandSweep& vectors);
  /// Adds the elements `part` of `A x` to `sums`, which starts with the first of them. It goes along the
  /// diagonals of a band without a bend, which is transposed and conjugated first if that is asked for.
  void (*add_diagonals)(void* sums, Interval part, const Band& a, bool is_transposed, bool is_conjugated,
                        const void* x);
  /// Adds `transpose(u) v` to A, or overwrites A with it. Both have `rank` rows, one after the other: 1 or 2.
  void (*update)(const Band& a, bool adds, const void* u, const void* v, size_t rank);
  /// `a` is square, and lies on one side of the diagonal. It stores the diagonal unless that is a unit one.
  void (*substitute)(void* x, const Band& a, bool is_transposed, bool is_unit);
  /// In this and the next two, the rows of `a` are the columns of a square matrix, without a bend.
  void (*lu)(const Band& a, int32_t* distances);
  /// A distance that leaves the band swaps nothing.
  void (*eliminate)(void* x, const Band& a, const int32_t* distances, bool is_transposed);
  ptrdiff_t (*cholesky)(const Band& a);
};

}  // namespace lanewise
