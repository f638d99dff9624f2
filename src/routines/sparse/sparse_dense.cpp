// The driver of SpMV and SpMM, as Sparse BLAS usmv and usmm, a panel of dense columns at a time. The bits do
// not depend on the threads.
#include <bit>
#include <cstdlib>
#include <type_traits>

#include "lanewise/routines/sparse.h"
#include "routines/sparse/operands.h"
#include "runtime/interruption.h"
#include "runtime/thread_pool.h"

namespace lanewise::sparse {
namespace {

using namespace products;

/// The values in a block of dense rows that stays in L1. Each thread has two.
constexpr size_t kBlockValues = 2 * kStretchRows;

/// The values across a panel that is used where it lies, and across one that is transposed.
constexpr size_t kPanelValues = 512;
constexpr size_t kTransposedPanelValues = 16;

/// A copied panel is made narrower to stay within this.
constexpr size_t kCopiedPanelBytes = size_t{24} << 20;

/// A thread is worth waking for this many entries times a vector. A further column costs about a quarter.
constexpr size_t kEntriesPerThread = size_t{1} << 17;

/// How often a thread asks whether it is interrupted.
constexpr size_t kBlocksPerLook = 16;

template <class T>
class Product {
 public:
  Product(const MultiplyCompressedArguments& arguments, const TypedContext<T>& context)
      : context_(context),
        width_(context.dense.width),
        is_by_rows_(arguments.a.is_by_rows),
        is_conjugated_(arguments.conjugate_a),
        alpha_(scale_of<T>(arguments.alpha)),
        beta_(scale_of<T>(arguments.beta)),
        out_(block_of<T>(arguments.out)),
        b_(block_of<const T>(arguments.b)),
        addend_(addend_of<T>(arguments.addend, arguments.out)),
        a_(csr_of<T>(arguments.a)) {}

  void compute() const {
    if (out_.data == nullptr) return;
    if (is_by_rows_ && b_.data != nullptr)
      compute_by_rows();
    else
      compute_by_columns();
  }

 private:
  /// Threads share the rows of each panel.
  void compute_by_rows() const {
    const bool is_in_column = has_contiguous_rows(b_, width_);
    const size_t panel = std::min(
        out_.cols, is_in_column ? kPanelValues / width_ : copied_panel(kTransposedPanelValues, sizeof(T)));
    const bool copies = panel > 1 && !is_in_column;
    const size_t workers = workers_for(panel);
    T* const buffers = reserve_blocks(workers, copies ? b_.rows * panel * width_ * sizeof(T) : 0);
    T* const copy = buffers + 2 * kBlockValues * workers;
    // Rows differ in cost, so there are many more tasks than threads.
    const size_t least_share = workers == 1 ? out_.rows : divide_up(out_.rows, 16 * workers);
    for (size_t first = 0; first < out_.cols; first += panel) {
      if (first > 0 && is_interrupted()) return;
      const Range cols = Range{0, out_.cols}.piece(first, panel);
      const Rows<const T> b = rows_of_factor({0, b_.rows}, cols, copy);
      const size_t share = round_up(least_share, cols.size() == 1 ? kStretchRows : 1);
      parallel_for(static_cast<int>(workers), divide_up(out_.rows, share), [&](size_t task, int worker) {
        gather(Range{0, out_.rows}.piece(task * share, share), cols, b, buffers + 2 * kBlockValues * worker);
      });
    }
  }

  void gather(Range rows, Range cols, Rows<const T> b, T* buffer) const {
    const bool is_direct = takes_sums(cols.size());
    const size_t most = is_direct && cols.size() == 1 ? rows.size() : rows_in_block(cols);
    for (size_t first = rows.begin, step = 0; first < rows.end; first += most, step++) {
      const Range block = rows.piece(first, most);
      const Rows<T> sums = is_direct ? Rows<T>{address_of(out_, first, cols.begin), out_.row_stride}
                                     : Rows<T>{buffer, pitch_of(cols)};
      context_.sparse.gather_rows(sums, rows_in(a_, block), is_conjugated_, b, cols.size());
      if (!is_direct) write(block, cols, buffer);
      if (is_interrupted_after(step, kBlocksPerLook)) return;
    }
  }

  /// Any column may add to any row, so threads share only the panels. Their width changes no bit here.
  void compute_by_columns() const {
    const bool is_direct = std::is_same_v<T, double> && takes_sums(out_.cols);
    const size_t values = has_contiguous_rows(out_, width_) ? kPanelValues : kTransposedPanelValues;
    const size_t widest = is_direct ? values / width_ : copied_panel(values, sizeof(double));
    const size_t share = round_up(divide_up(out_.cols, workers_for(out_.cols)), kTransposedPanelValues);
    const size_t panel = std::min({out_.cols, widest, share});
    const size_t panels = divide_up(out_.cols, panel);
    const size_t workers = std::min(workers_for(out_.cols), panels);
    const size_t sum_count = is_direct ? 0 : round_up(out_.rows * panel * width_, kCacheLine);
    T* const buffers = reserve_blocks(workers, workers * sum_count * sizeof(double));
    auto* const all_sums = reinterpret_cast<double*>(buffers + 2 * kBlockValues * workers);
    parallel_for(static_cast<int>(workers), panels, [&](size_t task, int worker) {
      const Range cols = Range{0, out_.cols}.piece(task * panel, panel);
      T* const buffer = buffers + 2 * kBlockValues * worker;
      if constexpr (std::is_same_v<T, double>) {
        if (takes_sums(cols.size()))
          return scatter({address_of(out_, 0, cols.begin), out_.row_stride}, cols, buffer);
      }
      double* const sums = all_sums + sum_count * worker;
      scatter({sums, pitch_of(cols)}, cols, buffer);
      if (takes_sums(cols.size()) && out_.row_stride == pitch_of(cols))
        return context_.sparse.narrow(address_of(out_, 0, cols.begin), sums, out_.rows * pitch_of(cols));
      for (size_t first = 0; first < out_.rows; first += rows_in_block(cols)) {
        const Range block = Range{0, out_.rows}.piece(first, rows_in_block(cols));
        context_.sparse.narrow(buffer, sums + first * pitch_of(cols), block.size() * pitch_of(cols));
        write(block, cols, buffer);
      }
    });
  }

  void scatter(Rows<double> sums, Range cols, T* buffer) const {
    const ptrdiff_t pitch = pitch_of(cols);
    if (sums.stride == pitch) {
      std::fill_n(sums.data, out_.rows * pitch, 0.0);
    } else {
      for (size_t i = 0; i < out_.rows; i++)
        std::fill_n(sums.data + static_cast<ptrdiff_t>(i) * sums.stride, pitch, 0.0);
    }
    if (b_.data == nullptr) return;
    for (size_t first = 0, step = 0; first < a_.outer_size; first += rows_in_block(cols), step++) {
      const Range block = Range{0, a_.outer_size}.piece(first, rows_in_block(cols));
      const Rows<const T> b = rows_of_factor(block, cols, buffer);
      context_.sparse.scatter_rows(sums, rows_in(a_, block), is_conjugated_, b, cols.size());
      if (is_interrupted_after(step, kBlocksPerLook)) return;
    }
  }

  /// Scales the sums in the first block of `buffer`, adds the addend, and writes them.
  void write(Range rows, Range cols, T* buffer) const {
    scale(buffer, rows.size() * cols.size(), width_, alpha_);
    const Block<T> out = part_of(out_, rows, cols);
    const Block<const T> addend = part_of(addend_, rows, cols);
    if (cols.size() == 1)
      return context_.dense.combine(transposed(out), {buffer, 0}, beta_, transposed(addend));
    if (std::abs(out.col_stride) <= std::abs(out.row_stride))
      return context_.dense.combine(out, {buffer, pitch_of(cols)}, beta_, addend);

    const auto width = static_cast<ptrdiff_t>(width_);
    const Block<const T> columns = {buffer, cols.size(), rows.size(), width, pitch_of(cols)};
    if (addend.data == nullptr && out.row_stride == width)
      return context_.dense.copy({out.data, out.col_stride}, columns);
    T* const transpose = buffer + kBlockValues;
    context_.dense.copy({transpose, pitch_of(rows)}, columns);
    context_.dense.combine(transposed(out), {transpose, pitch_of(rows)}, beta_, transposed(addend));
  }

  /// A part of the dense factor with contiguous rows, which is copied to `copy` if it must be.
  Rows<const T> rows_of_factor(Range rows, Range cols, T* copy) const {
    const Block<const T> part = part_of(b_, rows, cols);
    if (cols.size() == 1 || has_contiguous_rows(part, width_)) return {part.data, part.row_stride};
    context_.dense.copy({copy, pitch_of(cols)}, part);
    return {copy, pitch_of(cols)};
  }

  /// Whether a kernel's sums for a panel of `cols` columns can go straight into the result.
  bool takes_sums(size_t cols) const {
    return alpha_.re == 1 && alpha_.im == 0 && addend_.data == nullptr &&
           (cols == 1 || has_contiguous_rows(out_, width_));
  }

  /// The columns of a panel with a row for each inner index. With few entries, copies cost more than they
  /// gain.
  size_t copied_panel(size_t most_values, size_t value_bytes) const {
    if (a_.entries < a_.inner_size) return 1;
    const size_t values = kCopiedPanelBytes / value_bytes / std::max<size_t>(a_.inner_size, 1);
    return std::max<size_t>(std::bit_floor(std::min(values, most_values)) / width_, 1);
  }

  size_t workers_for(size_t cols) const {
    const size_t shares =
        a_.entries * width_ * (std::min(cols, kEntriesPerThread) + 3) / 4 / kEntriesPerThread;
    return std::clamp<size_t>(shares, 1, context_.threads);
  }

  /// Two blocks for each worker, and then `bytes` more.
  T* reserve_blocks(size_t workers, size_t bytes) const {
    return reinterpret_cast<T*>(context_.workspace.reserve(workers * 2 * kBlockValues * sizeof(T) + bytes));
  }

  ptrdiff_t pitch_of(Range cols) const { return static_cast<ptrdiff_t>(width_ * cols.size()); }
  size_t rows_in_block(Range cols) const { return kBlockValues / (width_ * cols.size()); }

  const TypedContext<T>& context_;
  const size_t width_;
  const bool is_by_rows_;
  const bool is_conjugated_;
  const Scale<T> alpha_;
  const Scale<T> beta_;
  const Block<T> out_;
  const Block<const T> b_;
  /// Its data is null if there is none.
  const Block<const T> addend_;
  const Csr<T> a_;
};

}  // namespace
}  // namespace lanewise::sparse

void lanewise::run_multiply_compressed(const MultiplyCompressedArguments& arguments, const Context& context) {
  sparse::with_dtype(context, arguments.out.dtype,
                     [&](const auto& typed) { sparse::Product(arguments, typed).compute(); });
}
