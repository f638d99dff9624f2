// A product whose operands are known to go together, and the ways to compute one.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "kernels/products/product_table.h"
#include "lanewise/routines/gemm.h"
#include "runtime/memory.h"

namespace lanewise::products {

using Symmetry = MultiplySymmetry;
using Triangle = MultiplyTriangle;

template <class T>
struct ProductTerm {
  Block<const T> left;
  Block<const T> right;
  /// Its scale is alpha.
  Adjustment<T> adjustment;
};

/// The arguments of `multiply`, whose record is in src/routines/gemm.yaml.
template <class T>
struct Product {
  const ProductKernels<T>& kernels;
  Block<T> out;
  std::span<ProductTerm<T>> terms;
  /// Its data is null if there is none.
  Block<const T> addend;
  Scale<T> beta;
  Symmetry symmetry;
  Triangle triangle;
};

/// The indices from `begin` to below `end`.
struct Range {
  size_t begin;
  size_t end;

  size_t size() const { return end - begin; }
  bool is_empty() const { return end <= begin; }
  /// The piece that starts at `first` and is no longer than `most`.
  Range piece(size_t first, size_t most) const { return {first, std::min(first + most, end)}; }
  Range within(Range other) const { return {std::max(begin, other.begin), std::min(end, other.end)}; }
};

constexpr size_t divide_up(size_t count, size_t divisor) { return (count + divisor - 1) / divisor; }
constexpr size_t round_up(size_t count, size_t unit) { return divide_up(count, unit) * unit; }

/// The size, a multiple of `unit`, that cuts `count` most evenly into the fewest pieces of about `most` or
/// less.
constexpr size_t even_piece(size_t count, size_t most, size_t unit) {
  return round_up(count <= most ? count : divide_up(count, divide_up(count, most)), unit);
}

template <class T>
T* address_of(const Block<T>& block, size_t row, size_t col) {
  if (block.data == nullptr) return nullptr;
  return block.data + static_cast<ptrdiff_t>(row) * block.row_stride +
         static_cast<ptrdiff_t>(col) * block.col_stride;
}

template <class T>
Block<T> part_of(const Block<T>& block, Range rows, Range cols) {
  return {address_of(block, rows.begin, cols.begin), rows.size(), cols.size(), block.row_stride,
          block.col_stride};
}

template <class T>
Block<T> transposed(const Block<T>& block) {
  return {block.data, block.cols, block.rows, block.col_stride, block.row_stride};
}

template <class T>
Block<const T> read_only(const Block<T>& block) {
  return {block.data, block.rows, block.cols, block.row_stride, block.col_stride};
}

/// Whether the elements of each row, of `width` values, lie side by side.
template <class T>
bool has_contiguous_rows(const Block<T>& block, size_t width) {
  return block.col_stride == static_cast<ptrdiff_t>(width);
}

template <class T>
void conjugate(T* values, size_t count) {
  for (size_t i = 0; i < count; i++) values[2 * i + 1] = -values[2 * i + 1];
}

template <class T>
void scale(T* values, size_t count, size_t width, Scale<T> factor) {
  const auto [re, im] = factor;
  if (im != 0) {
    for (T* z = values; z < values + 2 * count; z += 2) {
      const T real = re * z[0] - im * z[1];
      z[1] = re * z[1] + im * z[0];
      z[0] = real;
    }
  } else if (re != 1) {
    for (size_t i = 0; i < width * count; i++) values[i] *= re;
  }
}

/// The columns of `cols` that some row of `rows` has in a triangle.
inline Range columns_in(Triangle triangle, Range rows, Range cols) {
  if (triangle == Triangle::kNone) return cols;
  return cols.within(triangle == Triangle::kLower ? Range{0, rows.end} : Range{rows.begin, cols.end});
}

/// Any product with a result that is not empty.
template <class T>
void multiply_in_blocks(const Product<T>& product, int threads, Workspace& workspace);

/// A product of one term whose result is one row, and whose right factor has contiguous rows or columns.
template <class T>
void multiply_vector(const Product<T>& product, int threads, Workspace& workspace);

}  // namespace lanewise::products
