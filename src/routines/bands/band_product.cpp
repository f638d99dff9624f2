// A packed or banded matrix times a dense one, in which no structural zero is ever multiplied.
#include <utility>

#include "routines/bands/band_operand.h"
#include "routines/bands/band_routines.h"
#include "routines/products/operands.h"
#include "routines/products/product.h"
#include "runtime/thread_pool.h"

namespace lanewise {
namespace {

using namespace bands;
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
  BandProduct(const Call& call, const ProductKernels<T>& dense)
      : call_(call),
        kernels_(kernels_for(call, call.operands.size())),
        dense_(dense),
        width_(dense.width),
        out_(block_of<T>(call.operands[0])),
        b_(block_of<const T>(call.operands[2])),
        addend_(call.operands.size() == 4 ? block_of<const T>(call.operands[3])
                                          : Block<const T>{nullptr, out_.rows, out_.cols, 0, 0}),
        alpha_(scale_at<T>(call, kOwn)),
        beta_(scale_at<T>(call, kOwn + 2)),
        rest_(rest_of(call)),
        is_transposed_(call.flag(kTransposed)),
        is_conjugated_(call.flag(kConjugated) && width_ == 2),
        whole_(is_transposed_ ? band_at(call, 1, b_.rows, out_.rows) : band_at(call, 1, out_.rows, b_.rows)),
        a_(whole_) {
    require(b_.cols == out_.cols && addend_.rows == out_.rows && addend_.cols == out_.cols,
            "the factors or the addend do not fit the result");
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

  T* reserve(size_t values) const { return reinterpret_cast<T*>(call_.scratch.reserve(values * sizeof(T))); }

  /// The kernels see the matrix as it is stored: conj(A) x is conj(A conj(x)).
  void multiply_column(size_t col) const {
    const bool is_narrow = a_.bend == 0 && a_.high - a_.low < kNarrow;
    const size_t piece = is_narrow ? kPieceValues / width_ : out_.rows;
    const size_t pieces = divide_up(out_.rows, piece);
    const size_t workers = std::clamp<size_t>(pieces / kPiecesPerThread, 1, call_.threads);
    const Block<const T> column = transposed(part_of(b_, {0, b_.rows}, {col, col + 1}));
    const bool copies = column.cols > 0 && (is_conjugated_ || !has_contiguous_rows(column, width_));
    T* const buffers = reserve(width_ * (workers * piece + (copies ? column.cols : 0)));
    T* const spare = buffers + width_ * workers * piece;
    if (copies) dense_.copy({spare, 0}, column);
    if (is_conjugated_) conjugate(spare, column.cols);
    const T* const x = copies ? spare : column.data;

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
    const size_t room = round_up(width_ * out_.cols, kCacheLine / sizeof(T));
    T* const sums = reserve(room + width_ * std::clamp<ptrdiff_t>(reach.high - reach.low + 1, 0, reach.cols));
    T* const weights = sums + room;
    for (size_t row = 0; row < out_.rows; row++) {
      const auto i = static_cast<ptrdiff_t>(row);
      const auto [begin, end] = columns_of_row(reach, i);
      for (ptrdiff_t j = begin; j < end; j++) copy_element(weights + width_ * (j - begin), i, j);
      std::fill_n(sums, room, 0);
      if (begin < end)
        dense_.add_rows(sums, {address_of(b_, begin, 0), b_.row_stride}, end - begin, out_.cols, weights);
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

  const Call& call_;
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

double run_multiply_band(const Call& call) {
  with_product_kernels(call, [&](const auto& dense) { BandProduct(call, dense).run(); });
  return 0;
}

double run_update_band(const Call& call) {
  const BandKernels& kernels = kernels_for(call, 3);
  const StridedArray& u = call.operands[1].array;
  const StridedArray& v = call.operands[2].array;
  const size_t rank = u.shape.rows;
  for (const Rectangle& shape : {u.shape, v.shape}) {
    const bool is_second_row_next = rank == 2 && shape.row_stride == static_cast<ptrdiff_t>(shape.cols);
    require(shape.rows == rank && shape.col_stride == 1 && (rank == 1 || is_second_row_next),
            "expected one or two contiguous rows");
  }
  const Band a = band_at(call, 0, u.shape.cols, v.shape.cols);
  kernels.update(a, call.flag(kOwn), u.origin, v.origin, rank);
  return 0;
}

}  // namespace lanewise
