// What shared code knows of the sparse kernels. T is float or double, for complex dtypes too.
//
// No kernel trusts an index array. Each number is read once and compared with its bound, and one that fails
// makes the kernel leave out or misplace an entry or more.
#pragma once

#include <stdint.h>

#include "kernels/products/product_table.h"

namespace lanewise {
namespace sparse {

using products::Block;
using products::Rows;

/// Some of the rows or columns of compressed storage. Unsigned, a negative number is just another large one.
struct Pattern {
  /// One more than there are lines.
  const uint32_t* starts;
  const uint32_t* indices;
  size_t lines;
  /// The places in a line.
  size_t length;
  /// Of the whole matrix.
  size_t entries;
};

template <class T>
struct Lines : Pattern {
  const T* values;
};

/// A product with a vector chooses its method for this many lines at a time, so a caller cuts only between
/// stretches.
constexpr size_t kStretchLines = 1024;

/// The entries from `begin` to below `end`.
struct Run {
  uint32_t begin;
  uint32_t end;
};

/// A triangle of a square matrix.
template <class T>
struct Triangle {
  Lines<T> matrix;
  /// For each line its entries beside the diagonal. These, and a pivot that is needed, are known to exist.
  const Run* runs;
  bool is_by_rows;
  bool is_upper;
  bool is_unit;
};

/// A line of a product of sparse matrices as it is summed. Each array has room for an element for each place,
/// and kSparePlaces more.
struct OpenLine {
  /// For each place the mark of a line that had an entry there, or 0.
  uint32_t* marks;
  /// A bit and a sum for each place, all zero between lines.
  uint64_t* bitmap;
  double* sums;
  /// The places of its entries as they appear, and in rising order. These three hold anything at first.
  uint32_t* places;
  uint32_t* sorted;
  uint32_t* spare;
};

constexpr size_t kSparePlaces = 64;

/// Where the lines of such a product go. It has room for the entries of `pattern`.
template <class T>
struct ProductLines {
  Pattern pattern;
  uint32_t* indices;
  T* values;
};

/// One target's kernels for one dtype. The rows of a dense operand are contiguous, and `cols` counts
/// elements.
template <class T>
struct Kernels {
  /// Sets each row of `sums` to the sum of the rows of `b` that a line of `a` chooses and scales.
  void (*gather_rows)(Rows<T> sums, const Lines<T>& a, bool is_conjugated, Rows<const T> b, size_t cols);

  /// Adds each row of `b` to the rows of `sums` that a line of `a` chooses, scaled by its entries.
  void (*scatter_rows)(Rows<double> sums, const Lines<T>& a, bool is_conjugated, Rows<const T> b,
                       size_t cols);

  /// Rounds `count` values.
  void (*narrow)(T* to, const double* from, size_t count);

  /// Overwrites right sides with their solutions.
  void (*substitute)(Rows<T> b, const Triangle<T>& triangle, size_t cols);

  /// Computes lines of a product. They take marks as in `count_lines`.
  void (*fill_lines)(const ProductLines<T>& out, const Lines<T>& weights, const Lines<T>& terms,
                     const OpenLine& open, uint32_t mark);
};

}  // namespace sparse

/// Each array has the real dtype, and then the complex one.
struct SparseTable {
  sparse::Kernels<float> floats[2];
  sparse::Kernels<double> doubles[2];
  /// Writes how many entries each of some lines of a product has, and gives their sum, or stops past `most`.
  /// Each line leaves a mark at its places, one more than the line before it; all are below `mark` at first.
  uint64_t (*count_lines)(uint32_t* counts, const sparse::Pattern& weights, const sparse::Pattern& terms,
                          uint32_t* marks, uint32_t mark, uint64_t most);
};

}  // namespace lanewise
