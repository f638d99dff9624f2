// A packed or banded matrix times a dense one, as BLAS gbmv, sbmv, spmv and tpmv on each column; and the
// updates spr and spr2. No structural zero is ever multiplied.
#include <utility>

#include "lanewise/routines/bands.h"
#include "routines/products/operands.h"
#include "routines/products/product.h"
#include "runtime/thread_pool.h"

namespace lanewise {
namespace {

using namespace products;

/// A band of up to this many diagonals is read along them.
constexpr ptrdiff_t kNarrow = 24;
/// Its product is summed in pieces of this many values, which stay in the first cache.
constexpr size_t kPieceValues = 1024;
/// A thread is worth waking for this many pieces.
constexpr size_t kPiecesPerThread = 64;
/// From this many columns on, a narrow band's vectors run along the rows of the dense factor.
constexpr size_t kManyColumns = 6;

template <class T>
class BandProduct {
 public:
  BandProduct(const MultiplyBandArguments& arguments, const Context& context, const ProductKernels<T>& dense)
      : context_(context),
        kernels_(*context.kernels.bands(arguments.a.dtype)),
        dense_(dense),
        width_(dense.width),
        out_(block_of<T>(arguments.out)),
        b_(block_of<const T>(arguments.b)),
        addend_(addend_of<T>(arguments.addend, arguments.out)),
        alpha_(scale_of<T>(arguments.alpha)),
        beta_(scale_of<T>(arguments.beta)),
        rest_(arguments.a.rest),
        is_transposed_(arguments.a.is_transposed),
        is_conjugated_(arguments.conjugate_a && width_ == 2),
        whole_(arguments.a.stored),
        a_(whole_) {
    require(rest_ == Rest::kZero || a_.rows == a_.cols, "expected a square matrix");
    if (!is_mirrored()) return;
    require(a_.low <= a_.high && (a_.low == 0 || a_.high == 0), "expected one side of the diagonal");
    if (a_.high == 0)
      a_.high = -1;
    else
      a_.low = 1;
    // The transpose of a hermitian matrix is its conjugate.
    if (std::exchange(is_transposed_, false) && is_hermitian()) is_conjugated_ = !is_conjugated_;
  }

  void run() const {
    if (out_.rows == 0 || out_.cols == 0) return;
    if (out_.cols >= kManyColumns && a_.high - a_.low < 2 * kNarrow && has_contiguous_rows(b_, width_)) {
      combine_rows();
      return;
    }
    for (size_t col = 0; col < out_.cols; col++) multiply_column(col);
  }

 private:
  bool is_mirrored() const { return rest_ == Rest::kSymmetric || rest_ == Rest::kHermitian; }
  bool is_hermitian() const { return rest_ == Rest::kHermitian && width_ == 2; }

  const T* stored_at(ptrdiff_t i, ptrdiff_t j) const {
    return static_cast<const T*>(a_.memory) + static_cast<ptrdiff_t>(width_) * (row_position(a_, i) + j);
  }

  T* reserve(size_t values) const {
    return reinterpret_cast<T*>(context_.workspace.reserve(values * sizeof(T)));
  }

  /// The kernels see the matrix as it is stored: conj(A) x is conj(A conj(x)).
  void multiply_column(size_t col) const {
    const bool is_narrow = a_.bend == 0 && a_.high - a_.low < kNarrow;
    const size_t piece = is_narrow ? kPieceValues / width_ : out_.rows;
    const size_t pieces = divide_up(out_.rows, piece);
    const size_t workers = std::clamp<size_t>(pieces / kPiecesPerThread, 1, context_.threads);
    const Block<const T> column = transposed(part_of(b_, {0, b_.rows}, {col, col + 1}));
    const bool copies = column.cols > 0 && (is_conjugated_ || !has_contiguous_rows(column, width_));
    T* const buffers = reserve(width_ * (workers * piece + (copies ? column.cols : 0)));
    T* const buffer = buffers + width_ * workers * piece;
    if (copies) dense_.copy({buffer, 0}, column);
    if (is_conjugated_) conjugate(buffer, column.cols);
    const T* const x = copies ? buffer : column.data;

    parallel_for(static_cast<int>(workers), pieces, [&](size_t task, int worker) {
      const Range rows = Range{0, out_.rows}.piece(task * piece, piece);
      const Interval part = {static_cast<ptrdiff_t>(rows.begin), static_cast<ptrdiff_t>(rows.end)};
      T* const sums = buffers + width_ * piece * worker;
      start_with_diagonal(sums, part, x);
      if (is_narrow) {
        kernels_.add_diagonals(sums, part, a_, is_transposed_, false, x);
        if (is_mirrored()) kernels_.add_diagonals(sums, part, a_, true, is_hermitian(), x);
      } else {
        T* const column_sums = is_transposed_ || is_mirrored() ? sums : nullptr;
        kernels_.sweep(a_, {is_transposed_ ? nullptr : sums, x, column_sums, x, is_hermitian()});
      }
      if (is_conjugated_) conjugate(sums, rows.size());
      scale(sums, rows.size(), width_, alpha_);
      dense_.combine(transposed(part_of(out_, rows, {col, col + 1})), {sums, 0}, beta_,
                     transposed(part_of(addend_, rows, {col, col + 1})));
    });
  }

  /// Sets `sums` to the share of a diagonal that `a_` leaves out.
  void start_with_diagonal(T* sums, Interval part, const T* x) const {
    const size_t values = width_ * (part.end - part.begin);
    if (rest_ == Rest::kZero) {
      std::fill_n(sums, values, 0);
      return;
    }
    std::copy_n(x + width_ * part.begin, values, sums);
    for (ptrdiff_t i = part.begin; is_mirrored() && i < part.end; i++, sums += width_) {
      const T* const entry = stored_at(i, i);
      if (width_ == 1)
        *sums *= *entry;
      else
        scale(sums, 1, 2, {entry[0], is_hermitian() ? 0 : entry[1]});
    }
  }

  /// Each row of the result is a combination of the rows of the dense factor.
  void combine_rows() const {
    Band reach = {nullptr, 0, static_cast<ptrdiff_t>(b_.rows), whole_.low, whole_.high, 0, 0, 0};
    if (is_transposed_) reach.low = -std::exchange(reach.high, -whole_.low);
    if (rest_ != Rest::kZero) {
      reach.low = std::min(reach.low, is_mirrored() ? -whole_.high : 0);
      reach.high = std::max(reach.high, is_mirrored() ? -whole_.low : 0);
    }
    const size_t padded_cols = round_up(width_ * out_.cols, kCacheLine / sizeof(T));
    T* const sums =
        reserve(padded_cols + width_ * std::clamp<ptrdiff_t>(reach.high - reach.low + 1, 0, reach.cols));
    T* const coefficients = sums + padded_cols;
    for (size_t row = 0; row < out_.rows; row++) {
      const auto i = static_cast<ptrdiff_t>(row);
      const auto [begin, end] = columns_of_row(reach, i);
      for (ptrdiff_t j = begin; j < end; j++) copy_element(coefficients + width_ * (j - begin), i, j);
      std::fill_n(sums, padded_cols, 0);
      if (begin < end)
        dense_.add_rows(sums, {address_of(b_, begin, 0), b_.row_stride}, end - begin, out_.cols,
                        coefficients);
      scale(sums, out_.cols, width_, alpha_);
      const Range cols = {0, out_.cols};
      dense_.combine(part_of(out_, {row, row + 1}, cols), {sums, 0}, beta_,
                     part_of(addend_, {row, row + 1}, cols));
    }
  }

  void copy_element(T* to, ptrdiff_t i, ptrdiff_t j) const {
    const auto is_stored = [&](ptrdiff_t d) { return d >= whole_.low && d <= whole_.high; };
    const bool is_image = is_mirrored() && !is_stored(j - i);
    if (is_transposed_ || is_image) std::swap(i, j);
    const T unstored[2] = {static_cast<T>(i == j), 0};
    const T* const from = is_stored(j - i) ? stored_at(i, j) : unstored;
    to[0] = from[0];
    if (width_ == 1) return;
    const bool is_negated = is_conjugated_ != (is_image && is_hermitian());
    to[1] = is_hermitian() && i == j ? 0 : is_negated ? -from[1] : from[1];
  }

  const Context& context_;
  const BandKernels& kernels_;
  const ProductKernels<T>& dense_;
  size_t width_;
  Block<T> out_;
  Block<const T> b_;
  Block<const T> addend_;
  Scale<T> alpha_;
  Scale<T> beta_;
  Rest rest_;
  bool is_transposed_;
  bool is_conjugated_;
  /// What is stored, and that without the diagonal if it is mirrored.
  Band whole_;
  Band a_;
};

}  // namespace

void run_multiply_band(const MultiplyBandArguments& arguments, const Context& context) {
  with_product_kernels(context, arguments.out.dtype,
                       [&](const auto& dense) { BandProduct(arguments, context, dense).run(); });
}

void run_update_band(const UpdateBandArguments& arguments, const Context& context) {
  const auto& [a, u, v, adds] = arguments;
  for (const MatrixArgument* factor : {&u, &v}) {
    const bool is_second_row_next = u.rows == 2 && factor->row_stride == static_cast<ptrdiff_t>(factor->cols);
    require(factor->col_stride == 1 && (u.rows == 1 || is_second_row_next),
            "expected one or two contiguous rows");
  }
  const auto [left, right] = a.is_transposed ? std::pair(v.origin, u.origin) : std::pair(u.origin, v.origin);
  context.kernels.bands(a.dtype)->update(a.stored, adds, left, right, u.rows);
}

}  // namespace lanewise
