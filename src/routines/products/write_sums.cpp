#include "routines/products/write_sums.h"

namespace lanewise::products {
namespace {

/// Sums are written in squares of this side, so that what is read or written across the rows stays in L1.
constexpr size_t kSide = 32;

template <class T>
class SquareWriter {
 public:
  SquareWriter(const Product<T>& product, const Destination<T>& to)
      : kernels_(product.kernels),
        to_(to),
        is_hermitian_(product.symmetry == Symmetry::kHermitian && kernels_.width == 2) {}

  void write(const Block<T>& sums, Range rows, Range cols, Triangle triangle) const {
    if (is_hermitian_) {
      // Rounding may leave something of an imaginary part that is zero by definition.
      const Range diagonal = rows.within(cols);
      for (size_t i = diagonal.begin; i < diagonal.end; i++)
        address_of(sums, i - rows.begin, i - cols.begin)[1] = 0;
    }
    combine(sums, rows, cols, triangle, 0);
  }

  /// Writes the sums below the diagonal to their places above it.
  void mirror(const Block<T>& sums, Range rows, Range cols) const {
    alignas(kCacheLine) T values[2 * kSide * kSide];
    const auto width = static_cast<ptrdiff_t>(kernels_.width);
    const Block<T> image = {values, cols.size(), rows.size(), width * static_cast<ptrdiff_t>(kSide), width};
    kernels_.copy({image.data, image.row_stride}, read_only(transposed(sums)));
    for (size_t i = 0; is_hermitian_ && i < image.rows; i++) {
      T* const row = address_of(image, i, 0);
      for (size_t j = 1; j < 2 * image.cols; j += 2) row[j] = -row[j];
    }
    combine(image, cols, rows, Triangle::kUpper, 1);
  }

 private:
  /// An upper triangle starts `skipped` columns after the diagonal.
  void combine(const Block<T>& sums, Range rows, Range cols, Triangle triangle, size_t skipped) const {
    const bool is_whole = triangle == Triangle::kBoth || rows.within(cols).is_empty();
    const size_t step = is_whole ? rows.size() : 1;
    for (size_t row = rows.begin; row < rows.end; row += step) {
      const Range band = {row, row + step};
      const Range part = columns_in(triangle, {band.begin + skipped, band.end}, cols);
      if (part.is_empty()) continue;
      kernels_.combine(part_of(to_.out, band, part),
                       {address_of(sums, row - rows.begin, part.begin - cols.begin), sums.row_stride},
                       to_.beta, part_of(to_.addend, band, part));
    }
  }

  const ProductKernels<T>& kernels_;
  const Destination<T>& to_;
  const bool is_hermitian_;
};

}  // namespace

template <class T>
void write_sums(const Product<T>& product, const Schedule& schedule, const Destination<T>& to, Rows<T> sums,
                Range rows, Range cols) {
  const SquareWriter<T> writer(product, to);
  const Block<T> all = {sums.data, rows.size(), cols.size(), sums.stride,
                        static_cast<ptrdiff_t>(product.kernels.width)};
  for (size_t row = rows.begin; row < rows.end; row += kSide) {
    const Range band = rows.piece(row, kSide);
    const Range wanted = columns_in(schedule.computed, band, cols);
    for (size_t col = wanted.begin; col < wanted.end; col += kSide) {
      const Range part = wanted.piece(col, kSide);
      const Block<T> square =
          part_of(all, {row - rows.begin, band.end - rows.begin}, {col - cols.begin, part.end - cols.begin});
      writer.write(square, band, part, schedule.computed);
      if (schedule.mirrors) writer.mirror(square, band, part);
    }
  }
}

template void write_sums(const Product<float>&, const Schedule&, const Destination<float>&, Rows<float>,
                         Range, Range);
template void write_sums(const Product<double>&, const Schedule&, const Destination<double>&, Rows<double>,
                         Range, Range);

}  // namespace lanewise::products
