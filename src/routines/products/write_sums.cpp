#include "routines/products/write_sums.h"

namespace lanewise::products {
namespace {

/// Sums are written a few rows at a time, in runs that are long enough for the CPU to prefetch, and short
/// enough that what is read or written across the rows stays in the cache.
constexpr size_t kBandRows = 8;
constexpr size_t kRunLength = 128;

/// The sums of `rows` by `cols` of the result.
template <class T>
struct Sums {
  Block<T> values;
  Range rows;
  Range cols;

  Sums part(Range some_rows, Range some_cols) const {
    const Range down = {some_rows.begin - rows.begin, some_rows.end - rows.begin};
    const Range across = {some_cols.begin - cols.begin, some_cols.end - cols.begin};
    return {part_of(values, down, across), some_rows, some_cols};
  }
};

/// Calls `visit` with pieces that cover what `sums` has of a triangle.
template <class T, class Visit>
void for_each_piece(const Sums<T>& sums, Triangle triangle, const Visit& visit) {
  for (size_t row = sums.rows.begin; row < sums.rows.end; row += kBandRows) {
    const Range band = sums.rows.piece(row, kBandRows);
    const Range wanted = columns_in(triangle, band, sums.cols);
    for (size_t col = wanted.begin; col < wanted.end; col += kRunLength)
      visit(sums.part(band, wanted.piece(col, kRunLength)));
  }
}

/// Writes what a piece has of a triangle. An upper one starts `skipped` columns after the diagonal.
template <class T>
void write_piece(const ProductKernels<T>& kernels, const Destination<T>& to, const Sums<T>& piece,
                 Triangle triangle, size_t skipped) {
  const bool is_whole = triangle == Triangle::kNone || piece.rows.within(piece.cols).is_empty();
  const size_t step = is_whole ? piece.rows.size() : 1;
  for (size_t row = piece.rows.begin; row < piece.rows.end; row += step) {
    const Range rows = {row, row + step};
    const Range cols = columns_in(triangle, {rows.begin + skipped, rows.end}, piece.cols);
    if (cols.is_empty()) continue;
    const Rows<const T> values = {piece.part(rows, cols).values.data, piece.values.row_stride};
    kernels.combine(part_of(to.out, rows, cols), values, to.beta, part_of(to.addend, rows, cols));
  }
}

/// Writes the sums below the diagonal to their places above it.
template <class T>
void mirror(const ProductKernels<T>& kernels, const Destination<T>& to, const Sums<T>& sums,
            bool conjugates) {
  constexpr size_t kStride = padded<T>(2 * kRunLength);
  alignas(kCacheLine) T buffer[kBandRows * kStride];
  for_each_piece<T>({transposed(sums.values), sums.cols, sums.rows}, Triangle::kUpper, [&](Sums<T> piece) {
    kernels.copy({buffer, kStride}, read_only(piece.values));
    piece.values = {buffer, piece.rows.size(), piece.cols.size(), kStride, sums.values.col_stride};
    for (size_t i = 0; conjugates && i < piece.rows.size(); i++)
      conjugate(buffer + i * kStride, piece.cols.size());
    write_piece(kernels, to, piece, Triangle::kUpper, 1);
  });
}

}  // namespace

template <class T>
void write_sums(const Product<T>& product, const Schedule& schedule, const Destination<T>& to, Rows<T> buffer,
                Range rows, Range cols) {
  const ProductKernels<T>& kernels = product.kernels;
  const Sums<T> sums = {
      {buffer.data, rows.size(), cols.size(), buffer.stride, static_cast<ptrdiff_t>(kernels.width)},
      rows,
      cols};
  const bool is_hermitian = product.symmetry == Symmetry::kHermitian && kernels.width == 2;
  if (is_hermitian) {
    // Rounding may leave something of an imaginary part that is zero by definition.
    const Range diagonal = rows.within(cols);
    for (size_t i = diagonal.begin; i < diagonal.end; i++)
      address_of(sums.values, i - rows.begin, i - cols.begin)[1] = 0;
  }
  for_each_piece(sums, schedule.computed,
                 [&](const Sums<T>& piece) { write_piece(kernels, to, piece, schedule.computed, 0); });
  if (schedule.mirrors) mirror(kernels, to, sums, is_hermitian);
}

template void write_sums(const Product<float>&, const Schedule&, const Destination<float>&, Rows<float>,
                         Range, Range);
template void write_sums(const Product<double>&, const Schedule&, const Destination<double>&, Rows<double>,
                         Range, Range);

}  // namespace lanewise::products
