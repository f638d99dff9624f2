// What shared code knows of the sparse kernels. T is float or double, for complex dtypes too.
//
// The kernels are written for CSR: a row is an outer index, and a column an inner index. They take CSC as the
// CSR of the transpose.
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

/// Some of the rows of compressed storage. Unsigned, a negative number is just another large one.
struct Pattern {
  /// The index pointers, one more than there are rows.
  const uint32_t* indptr;
  const uint32_t* indices;
  size_t outer_size;
  size_t inner_size;
  /// Of the whole matrix.
  size_t entries;
};

template <class T>
struct Csr : Pattern {
  const T* values;
};

/// A product with a vector chooses its method for this many rows at a time, so a caller cuts only between
/// stretches.
constexpr size_t kStretchRows = 1024;

/// The entries from `begin` to below `end`.
struct Run {
  uint32_t begin;
  uint32_t end;
};

/// A triangle of a square matrix.
template <class T>
struct Triangle {
  Csr<T> matrix;
  /// For each outer index its entries beside the diagonal. These, and a pivot that is needed, are known to
  /// exist.
  const Run* runs;
  bool is_by_rows;
  bool is_upper;
  bool is_unit;
};

/// The sparse accumulator, in which a row of a product is summed. Each array has an element for each column,
/// and kAccumulatorPadding more.
struct Accumulator {
  /// For each column the mark of a row that had an entry there, or 0.
  uint32_t* marks;
  /// A bit and a sum for each column, all zero between rows.
  uint64_t* bitmap;
  double* sums;
  /// The columns of its entries as they appear, and in rising order. These three are uninitialized at first.
  uint32_t* columns;
  uint32_t* sorted;
  uint32_t* temporary;
};

constexpr size_t kAccumulatorPadding = 64;

/// Where the rows of such a product go. Its arrays are as long as `pattern` has entries.
template <class T>
struct ProductRows {
  Pattern pattern;
  uint32_t* indices;
  T* values;
};

/// One target's kernels for one dtype. The rows of a dense operand are contiguous, and `cols` counts
/// elements.
template <class T>
struct Kernels {
  /// Sets each row of `sums` to the sum of the rows of `b` that a row of `a` chooses and scales.
  void (*gather_rows)(Rows<T> sums, const Csr<T>& a, bool is_conjugated, Rows<const T> b, size_t cols);

  /// Adds each row of `b` to the rows of `sums` that a row of `a` chooses, scaled by its entries.
  void (*scatter_rows)(Rows<double> sums, const Csr<T>& a, bool is_conjugated, Rows<const T> b, size_t cols);

  /// Rounds `count` values.
  void (*narrow)(T* to, const double* from, size_t count);

  /// Overwrites right sides with their solutions.
  void (*substitute)(Rows<T> b, const Triangle<T>& triangle, size_t cols);

  /// Computes rows of a product. They take marks as in `count_rows`.
  void (*fill_rows)(const ProductRows<T>& out, const Csr<T>& a, const Csr<T>& b, const Accumulator& spa,
                    uint32_t mark);
};

}  // namespace sparse

/// Each array has the real dtype, and then the complex one.
struct SparseTable {
  sparse::Kernels<float> floats[2];
  sparse::Kernels<double> doubles[2];
  /// Writes how many entries each of some rows of a product has, and gives their sum, or stops past `most`.
  /// Each row leaves a mark at its columns, one more than the row before it; all are below `mark` at first.
  uint64_t (*count_rows)(uint32_t* counts, const sparse::Pattern& a, const sparse::Pattern& b,
                         uint32_t* marks, uint32_t mark, uint64_t most);
};

}  // namespace lanewise
