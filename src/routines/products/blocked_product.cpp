// BLAS gemm with Goto's blocking: the loops around the micro-kernel. From the outside in: regions of the
// result, passes over the depth, packed blocks of the right factor, which stay in L2, and rows of tiles,
// whose part of the left factor stays in L1.
#include "routines/products/schedule.h"
#include "routines/products/write_sums.h"
#include "runtime/interruption.h"
#include "runtime/thread_pool.h"

namespace lanewise::products {
namespace {

template <class T>
class Region {
 public:
  Region(const Product<T>& product, const Schedule& schedule, T* buffers, Range rows, Range cols)
      : product_(product),
        kernels_(product.kernels),
        schedule_(schedule),
        rows_(rows),
        cols_(cols),
        packed_right_(buffers),
        packed_left_(packed_right_ + schedule.right_values),
        buffer_{packed_left_ + schedule.left_values, stride_for(schedule.region_cols)},
        to_{product.out, product.addend, product.beta} {}

  void compute() {
    if (schedule_.joins_terms) {
      add_pass(product_.terms);
    } else {
      for (const ProductTerm<T>& term : product_.terms) add_passes(term);
    }
    if (schedule_.is_buffered) write_sums(product_, schedule_, to_, buffer_, rows_, cols_);
  }

 private:
  ptrdiff_t stride_for(size_t elements) const {
    return static_cast<ptrdiff_t>(padded<T>(kernels_.width * elements));
  }

  void add_passes(const ProductTerm<T>& term) {
    const Range depth = {0, term.left.cols};
    // A term of no depth has a pass too, which writes the result.
    for (size_t first = 0; first == 0 || first < depth.end; first += schedule_.depth) {
      if (first > 0 && is_interrupted()) return;
      const Range piece = depth.piece(first, schedule_.depth);
      const ProductTerm<T> slice = {part_of(term.left, {0, term.left.rows}, piece),
                                    part_of(term.right, piece, {0, term.right.cols}), term.adjustment};
      add_pass({&slice, 1});
    }
  }

  /// Adds slices of terms that are, together, no deeper than a pass.
  void add_pass(std::span<const ProductTerm<T>> slices) {
    tiles_.depth = 0;
    for (const ProductTerm<T>& slice : slices) tiles_.depth += kernels_.width * slice.left.cols;
    tiles_.alpha = scales_when_packing(slices[0]) ? 1 : slices[0].adjustment.scale.re;
    take_left(slices);
    // Only whole panels can be read where they lie, since the micro-kernel reads whole vectors.
    const size_t unpacked =
        schedule_.packs_right || tiles_.depth == 0 ? 0 : cols_.size() - cols_.size() % schedule_.tile_cols;
    if (unpacked > 0) {
      right_ = {address_of(slices[0].right, 0, cols_.begin), slices[0].right.row_stride};
      tiles_.panel_step = static_cast<ptrdiff_t>(schedule_.tile_cols);
      add_block(cols_.piece(cols_.begin, unpacked));
    }
    for (size_t col = cols_.begin + unpacked; col < cols_.end; col += schedule_.block_cols) {
      if (col > cols_.begin && is_interrupted()) return;
      const Range block = cols_.piece(col, schedule_.block_cols);
      pack_right(slices, block);
      add_block(block);
    }
    is_first_pass_ = false;
    if (!schedule_.is_buffered) to_ = {product_.out, read_only(product_.out), {1, 0}};
  }

  /// The micro-kernel has one real factor for a whole pass.
  bool scales_when_packing(const ProductTerm<T>& term) const {
    return schedule_.joins_terms || term.adjustment.scale.im != 0;
  }

  void take_left(std::span<const ProductTerm<T>> slices) {
    if (tiles_.depth == 0) {
      left_ = {packed_left_, 0};
    } else if (!schedule_.packs_left) {
      left_ = {address_of(slices[0].left, rows_.begin, 0), slices[0].left.row_stride};
    } else {
      Rows<T> to = {packed_left_, stride_for(schedule_.depth)};
      left_ = {to.data, to.stride};
      for (const ProductTerm<T>& slice : slices) {
        if (slice.left.cols > 0) kernels_.copy(to, part_of(slice.left, rows_, {0, slice.left.cols}));
        to.data += kernels_.width * slice.left.cols;
      }
    }
  }

  void pack_right(std::span<const ProductTerm<T>> slices, Range block) {
    const size_t row_values = kernels_.blocking.tile_cols;
    T* to = packed_right_;
    for (const ProductTerm<T>& slice : slices) {
      Adjustment<T> adjustment = slice.adjustment;
      if (!scales_when_packing(slice)) adjustment.scale = {1, 0};
      const size_t rows = slice.right.rows;
      if (rows > 0)
        kernels_.pack(to, tiles_.depth * row_values, part_of(slice.right, {0, rows}, block), adjustment);
      to += kernels_.width * rows * row_values;
    }
    right_ = {packed_right_, static_cast<ptrdiff_t>(row_values)};
    tiles_.panel_step = static_cast<ptrdiff_t>(tiles_.depth * row_values);
  }

  void add_block(Range block) {
    const size_t tile_rows = kernels_.blocking.tile_rows;
    for (size_t row = rows_.begin; row < rows_.end; row += tile_rows) {
      const Range band = rows_.piece(row, tile_rows);
      tiles_.rows = band.size();
      tiles_.left = {left_.data + static_cast<ptrdiff_t>(row - rows_.begin) * left_.stride, left_.stride};
      if (schedule_.computed == Triangle::kNone)
        add_tiles(band, block, right_);
      else
        add_tiles_of_triangle(band, block);
    }
  }

  void add_tiles_of_triangle(Range band, Range block) {
    const size_t tile_cols = schedule_.tile_cols;
    const auto panels_from = [&](size_t col) -> Rows<const T> {
      return {right_.data + static_cast<ptrdiff_t>((col - block.begin) / tile_cols) * tiles_.panel_step,
              right_.stride};
    };
    // The tiles that the diagonal runs through.
    const Range crossed = {band.begin - band.begin % tile_cols, round_up(band.end, tile_cols)};
    const bool is_lower = schedule_.computed == Triangle::kLower;
    const Range inside = block.within(is_lower ? Range{0, crossed.begin} : Range{crossed.end, block.end});
    if (!inside.is_empty()) add_tiles(band, inside, panels_from(inside.begin));
    const Range edge = columns_in(schedule_.computed, {crossed.begin, band.end}, block.within(crossed));
    if (edge.is_empty()) return;
    if (schedule_.is_buffered) return add_tiles(band, edge, panels_from(edge.begin));

    constexpr size_t kEdgeValues = 2 * (kMaxTileRows + kMaxTileCols);
    T sums[kMaxTileRows * kEdgeValues];
    tiles_.out = {sums, kEdgeValues};
    tiles_.addend = {};
    run_kernel(edge, panels_from(edge.begin));
    write_sums(product_, schedule_, to_, tiles_.out, band, edge);
  }

  void add_tiles(Range band, Range cols, Rows<const T> panels) {
    if (schedule_.is_buffered) {
      T* const sums = buffer_.data + (band.begin - rows_.begin) * buffer_.stride +
                      kernels_.width * (cols.begin - cols_.begin);
      tiles_.out = {sums, buffer_.stride};
      tiles_.addend = {is_first_pass_ ? nullptr : sums, buffer_.stride};
      tiles_.beta = 1;
    } else {
      tiles_.out = {address_of(to_.out, band.begin, cols.begin), to_.out.row_stride};
      tiles_.addend = {address_of(to_.addend, band.begin, cols.begin), to_.addend.row_stride};
      tiles_.beta = to_.beta.re;
    }
    run_kernel(cols, panels);
  }

  void run_kernel(Range cols, Rows<const T> panels) {
    tiles_.cols = kernels_.width * cols.size();
    tiles_.right = panels;
    kernels_.multiply_tiles(tiles_);
  }

  const Product<T>& product_;
  const ProductKernels<T>& kernels_;
  const Schedule& schedule_;
  const Range rows_;
  const Range cols_;
  T* const packed_right_;
  T* const packed_left_;
  const Rows<T> buffer_;

  /// Once a pass has written the result, that is the addend of the next.
  Destination<T> to_;
  bool is_first_pass_ = true;
  /// The region's rows of the left factor in this pass, and the first panel of this block.
  Rows<const T> left_ = {};
  Rows<const T> right_ = {};
  TileRow<T> tiles_ = {};
};

}  // namespace

template <class T>
void multiply_in_blocks(const Product<T>& product, int threads, Workspace& workspace) {
  const Schedule schedule = schedule_for(product, threads);
  const size_t values = schedule.right_values + schedule.left_values + schedule.buffer_values;
  T* const buffers = reinterpret_cast<T*>(workspace.reserve(schedule.workers * values * sizeof(T)));
  const Range all_rows = {0, product.out.rows};
  const Range all_cols = {0, product.out.cols};
  const size_t across = divide_up(all_cols.end, schedule.region_cols);
  const size_t regions = divide_up(all_rows.end, schedule.region_rows) * across;
  parallel_for(schedule.workers, regions, [&](size_t task, int worker) {
    const Range rows = all_rows.piece(task / across * schedule.region_rows, schedule.region_rows);
    const Range cols = all_cols.piece(task % across * schedule.region_cols, schedule.region_cols);
    if (columns_in(schedule.computed, rows, cols).is_empty()) return;
    Region<T>(product, schedule, buffers + worker * values, rows, cols).compute();
  });
}

template void multiply_in_blocks(const Product<float>&, int, Workspace&);
template void multiply_in_blocks(const Product<double>&, int, Workspace&);

}  // namespace lanewise::products
