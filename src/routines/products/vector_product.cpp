// A row times a matrix. Each task sums a piece of the result in a buffer, and then scales and writes it.
#include <cstring>

#include "routines/products/product.h"
#include "runtime/thread_pool.h"

namespace lanewise::products {
namespace {

/// The values in a piece of either vector. Pieces of the depth are added one by one, so results depend on it.
constexpr size_t kPieceValues = 2048;

/// Room for two rows of sums and two of factors.
constexpr size_t kBufferValues = 4 * kPieceValues;

/// A thread is worth waking for this much of the matrix.
constexpr size_t kBytesPerThread = size_t{768} << 10;

/// A piece of the result is a multiple of this many elements, which is a whole number of any target's
/// vectors.
constexpr size_t kPieceUnit = 16;

template <class T>
class VectorProduct {
 public:
  VectorProduct(const Product<T>& product, T* buffer)
      : product_(product),
        term_(product.terms[0]),
        width_(product.kernels.width),
        sums_(buffer),
        factors_(buffer + 2 * kPieceValues) {}

  void compute(Range cols) {
    const bool takes_dots = reads_columns(product_);
    const size_t values = round_up(width_ * cols.size(), kPieceUnit);
    for (size_t w = 0; w < width_; w++) std::memset(sums_ + w * kPieceValues, 0, values * sizeof(T));
    const Range depth = {0, term_.left.cols};
    const size_t step = kPieceValues / width_;
    for (size_t first = 0; first < depth.end; first += step) {
      const Range piece = depth.piece(first, step);
      if (takes_dots)
        add_dots(piece, cols);
      else
        add_rows(piece, cols);
    }
    if (width_ == 2 && !takes_dots) join_parts(cols.size());
    scale(cols.size());
    product_.kernels.combine(part_of(product_.out, {0, 1}, cols), {sums_, 0}, product_.beta,
                             part_of(product_.addend, {0, 1}, cols));
  }

  static bool reads_columns(const Product<T>& product) {
    const Block<const T>& matrix = product.terms[0].right;
    const size_t width = product.kernels.width;
    return has_contiguous_rows(transposed(matrix), width) &&
           (matrix.rows > 1 || !has_contiguous_rows(matrix, width));
  }

 private:
  T left_sign() const { return term_.adjustment.conjugate_left ? -1 : 1; }
  T right_sign() const { return term_.adjustment.conjugate_right ? -1 : 1; }

  const T* contiguous_factors(Range depth) const {
    const Block<const T> piece = part_of(term_.left, {0, 1}, depth);
    if (has_contiguous_rows(piece, width_)) return piece.data;
    product_.kernels.copy({factors_, 0}, piece);
    return factors_;
  }

  /// (x + i y)(u + i v) is the dot products of (u, v) with (x, -y) and with (y, x).
  void add_dots(Range depth, Range cols) {
    const T* factors = contiguous_factors(depth);
    if (width_ == 2) {
      const T y_sign = left_sign();
      const T v_sign = right_sign();
      for (size_t i = 0; i < 2 * depth.size(); i += 2) {
        const T x = factors[i];
        const T y = factors[i + 1] * y_sign;
        factors_[i] = x;
        factors_[i + 1] = -y * v_sign;
        factors_[kPieceValues + i] = y;
        factors_[kPieceValues + i + 1] = x * v_sign;
      }
      factors = factors_;
    }
    const Rows<const T> columns = {address_of(term_.right, depth.begin, cols.begin), term_.right.col_stride};
    product_.kernels.add_dots(sums_, columns, cols.size(), width_ * depth.size(), {factors, kPieceValues});
  }

  void add_rows(Range depth, Range cols) {
    const Rows<const T> rows = {address_of(term_.right, depth.begin, cols.begin), term_.right.row_stride};
    product_.kernels.add_rows({sums_, kPieceValues}, rows, depth.size(), width_ * cols.size(),
                              contiguous_factors(depth));
  }

  /// Makes complex sums of the two rows that `add_rows` leaves, which hold (x u, x v) and (y u, y v).
  void join_parts(size_t count) {
    const T y_sign = left_sign();
    const T v_sign = right_sign();
    const T* const by_y = sums_ + kPieceValues;
    for (size_t i = 0; i < 2 * count; i += 2) {
      sums_[i] -= y_sign * v_sign * by_y[i + 1];
      sums_[i + 1] = v_sign * sums_[i + 1] + y_sign * by_y[i];
    }
  }

  void scale(size_t count) {
    const auto [re, im] = term_.adjustment.scale;
    if (im != 0) {
      for (T* sum = sums_; sum < sums_ + 2 * count; sum += 2) {
        const T real = re * sum[0] - im * sum[1];
        sum[1] = re * sum[1] + im * sum[0];
        sum[0] = real;
      }
    } else if (re != 1) {
      for (size_t i = 0; i < width_ * count; i++) sums_[i] *= re;
    }
  }

  const Product<T>& product_;
  const ProductTerm<T>& term_;
  const size_t width_;
  T* const sums_;
  T* const factors_;
};

}  // namespace

template <class T>
void multiply_vector(const Product<T>& product, int threads, Scratch& scratch) {
  const size_t width = product.kernels.width;
  const Range cols = {0, product.out.cols};
  const size_t shares = cols.end * product.terms[0].left.cols / (kBytesPerThread / sizeof(T) / width);
  const size_t workers = std::clamp<size_t>(shares, 1, threads);
  // Short pieces share the work evenly, but where rows are read they also cut each row into short runs.
  const size_t tasks = workers > 1 && VectorProduct<T>::reads_columns(product) ? 8 * workers : workers;
  const size_t piece =
      even_piece(cols.end, std::min(kPieceValues / width, divide_up(cols.end, tasks)), kPieceUnit);
  T* const buffers = reinterpret_cast<T*>(scratch.reserve(workers * kBufferValues * sizeof(T)));
  parallel_for(static_cast<int>(workers), divide_up(cols.end, piece), [&](size_t task, int worker) {
    VectorProduct<T>(product, buffers + worker * kBufferValues).compute(cols.piece(task * piece, piece));
  });
}

template void multiply_vector(const Product<float>&, int, Scratch&);
template void multiply_vector(const Product<double>&, int, Scratch&);

}  // namespace lanewise::products
