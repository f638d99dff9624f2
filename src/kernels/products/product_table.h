// What shared code knows of the kernels of products. T is float or double, for complex dtypes too.
#pragma once

#include <stddef.h>

namespace lanewise {
namespace products {

/// A matrix, or a part of one. Its extents count elements, and its strides count values of T.
template <class T>
struct Block {
  T* data;
  size_t rows;
  size_t cols;
  ptrdiff_t row_stride;
  ptrdiff_t col_stride;
};

/// Rows of values that lie side by side.
template <class T>
struct Rows {
  T* data;
  ptrdiff_t stride;
};

/// A factor. One whose imaginary part is zero scales each part alone, so that 1 leaves an infinity as it is.
template <class T>
struct Scale {
  T re;
  T im;
};

/// What is done to the right factor as it is packed.
template <class T>
struct Adjustment {
  Scale<T> scale;
  bool conjugate_left;
  bool conjugate_right;
};

/// `out = alpha * left * right + beta * addend` for one row of tiles. Everything counts values of T.
template <class T>
struct TileRow {
  size_t rows;
  size_t cols;
  size_t depth;
  Rows<const T> left;
  /// The first panel. Each is read in whole vectors, and the next starts `panel_step` values on.
  Rows<const T> right;
  ptrdiff_t panel_step;
  T alpha;
  T beta;
  /// Null for none.
  Rows<const T> addend;
  Rows<T> out;
};

/// How a target cuts up a product. Sizes other than rows count values of T.
struct Blocking {
  size_t tile_rows;
  size_t tile_cols;
  /// The most that one pass over the result adds up.
  size_t depth;
  /// The sizes of the blocks of each factor.
  size_t right_values;
  size_t left_values;
  /// A right factor is read where it lies if it spans no more than `small_values` and meets `few_rows` at
  /// most.
  size_t small_values;
  size_t few_rows;
  /// Whether L1 has so few ways that rows a power of two apart evict each other.
  bool has_few_ways;
};

/// No target's tile has more rows, or more values in a row.
constexpr size_t kMaxTileRows = 6;
constexpr size_t kMaxTileCols = 64;

/// One target's kernels for one dtype.
template <class T>
struct ProductKernels {
  /// The values in an element: 1, or 2 for a complex dtype.
  size_t width;
  Blocking blocking;

  void (*copy)(Rows<T> to, const Block<const T>& from);

  /// Copies `from` into panels of `tile_cols` values a row, the last of them padded with zeros. A complex row
  /// becomes two real ones.
  void (*pack)(T* to, size_t panel_step, const Block<const T>& from, const Adjustment<T>& adjustment);

  void (*multiply_tiles)(const TileRow<T>& job);

  /// `out = sums + beta * addend`, where `addend.data` may be null. `out` overlaps no sums.
  void (*combine)(const Block<T>& out, Rows<const T> sums, Scale<T> beta, const Block<const T>& addend);

  /// Adds the dot product of each row of `matrix` with `x` to an element of `sums`. Extents count elements.
  void (*add_dots)(T* sums, Rows<const T> matrix, size_t rows, size_t cols, const T* x);

  /// Adds each row of `matrix`, times an element of `x`, to `sums`, which is padded to whole vectors.
  void (*add_rows)(T* sums, Rows<const T> matrix, size_t rows, size_t cols, const T* x);
};

}  // namespace products

/// Each array has the real dtype, and then the complex one.
struct ProductTable {
  products::ProductKernels<float> floats[2];
  products::ProductKernels<double> doubles[2];
};

}  // namespace lanewise
