#include "routines/products/schedule.h"

#include <cstdlib>

namespace lanewise::products {
namespace {

/// A thread is worth waking for this many steps of the micro-kernel, which take six to twelve cycles each.
constexpr double kStepsPerThread = 32768;

/// Writing a tile costs about as much as this many steps.
constexpr size_t kStepsPerWrite = 8;

/// A region is cut further to balance the threads only while it keeps this many rows and columns.
constexpr size_t kBalancedSide = 512;

/// The most rows and the most values in a row of a buffered region.
constexpr size_t kBufferSide = 528;

/// A right factor of any size is read where it lies if it meets no more than kVeryFewRows. A pass then
/// follows at least kStreams of its rows.
constexpr size_t kVeryFewRows = 8;
constexpr size_t kStreams = 32;

/// This many rows whose stride is a multiple of kCollidingBytes leave space in their sets of L1 for all else.
constexpr size_t kHarmlessRows = 4;
constexpr size_t kCollidingBytes = 2048;

template <class T>
size_t values_between_rows(const Block<const T>& block) {
  return std::abs(block.row_stride);
}

template <class T>
bool rows_collide(const Blocking& blocking, const Block<const T>& block) {
  return blocking.has_few_ways && values_between_rows(block) * sizeof(T) % kCollidingBytes == 0;
}

/// Packing pays only for what is used several times.
template <class T>
bool should_pack_left(const Product<T>& product, const Block<const T>& left) {
  const ProductKernels<T>& kernels = product.kernels;
  if (!has_contiguous_rows(left, kernels.width)) return true;
  return kernels.blocking.tile_rows > kHarmlessRows && rows_collide(kernels.blocking, left) &&
         product.out.cols > 8 * kernels.blocking.tile_cols;
}

template <class T>
bool should_pack_right(const Product<T>& product, const Block<const T>& right) {
  const Blocking& blocking = product.kernels.blocking;
  const size_t rows = product.out.rows;
  if (product.kernels.width == 2 || !has_contiguous_rows(right, 1)) return true;
  if (right.rows * values_between_rows(right) <= blocking.small_values) return rows > blocking.few_rows;
  return rows > (rows_collide(blocking, right) ? blocking.tile_rows : kVeryFewRows);
}

template <class T>
bool kernel_can_write(const Product<T>& product) {
  const size_t width = product.kernels.width;
  return has_contiguous_rows(product.out, width) &&
         (product.addend.data == nullptr ||
          (has_contiguous_rows(product.addend, width) && product.beta.im == 0));
}

template <class T>
void choose_passes(const Product<T>& product, Schedule& schedule) {
  const size_t width = product.kernels.width;
  const Blocking& blocking = product.kernels.blocking;
  size_t total = 0;
  size_t deepest = 1;
  size_t row_values = 1;
  for (const ProductTerm<T>& term : product.terms) {
    total += term.left.cols;
    deepest = std::max(deepest, term.left.cols);
    row_values = std::max(row_values, values_between_rows(term.right));
    schedule.packs_left |= should_pack_left(product, term.left);
    schedule.packs_right |= should_pack_right(product, term.right);
  }
  schedule.joins_terms = product.terms.size() == 2 && total > 0 && width * total <= blocking.depth;
  schedule.packs_left |= schedule.joins_terms;
  schedule.packs_right |= schedule.joins_terms;

  const size_t most = schedule.packs_right
                          ? blocking.depth / width
                          : std::clamp(blocking.small_values / row_values, kStreams, blocking.depth);
  schedule.depth = schedule.joins_terms ? total : std::min(deepest, even_piece(deepest, most, 16));
}

template <class T>
int workers_for(const Product<T>& product, const Schedule& schedule, int threads) {
  if (threads == 1) return 1;
  size_t depth = kStepsPerWrite;
  for (const ProductTerm<T>& term : product.terms) depth += product.kernels.width * term.left.cols;
  const size_t tiles = divide_up(product.out.rows, product.kernels.blocking.tile_rows) *
                       divide_up(product.out.cols, schedule.tile_cols);
  const double steps = static_cast<double>(tiles) * static_cast<double>(depth) /
                       (schedule.computed == Triangle::kNone ? 1 : 2);
  return static_cast<int>(std::clamp<double>(steps / kStepsPerThread, 1, threads));
}

/// Each region packs its own factors, so that threads never wait for each other. Square ones pack least.
template <class T>
void choose_regions(const Product<T>& product, Schedule& schedule) {
  const Blocking& blocking = product.kernels.blocking;
  const size_t rows = product.out.rows;
  const size_t cols = product.out.cols;
  const size_t left_rows = blocking.left_values / round_up(product.kernels.width * schedule.depth, 64);
  size_t down = divide_up(rows, schedule.is_buffered ? std::min(left_rows, kBufferSide) : left_rows);
  size_t across = schedule.is_buffered ? divide_up(cols * product.kernels.width, kBufferSide) : 1;
  if (schedule.workers > 1) {
    const auto workers = static_cast<size_t>(schedule.workers);
    const size_t least = schedule.computed == Triangle::kNone ? workers : 8 * workers;
    const size_t wanted =
        std::clamp(rows * cols / (kBalancedSide * kBalancedSide) / workers * workers, least, 8 * workers);
    if (down > workers) down = round_up(down, workers);
    while (down * across < wanted) {
      if (rows * across >= cols * down)
        down *= 2;
      else
        across *= 2;
    }
  }
  schedule.region_rows = round_up(divide_up(rows, down), blocking.tile_rows);
  schedule.region_cols = round_up(divide_up(cols, across), schedule.tile_cols);
}

}  // namespace

template <class T>
Schedule schedule_for(const Product<T>& product, int threads) {
  const size_t width = product.kernels.width;
  const Blocking& blocking = product.kernels.blocking;
  Schedule schedule = {};
  schedule.mirrors = product.symmetry != Symmetry::kNone && product.triangle == Triangle::kNone;
  schedule.computed = schedule.mirrors ? Triangle::kLower : product.triangle;
  schedule.is_buffered = schedule.mirrors || !kernel_can_write(product);
  schedule.tile_cols = blocking.tile_cols / width;
  choose_passes(product, schedule);
  schedule.workers = workers_for(product, schedule, threads);
  choose_regions(product, schedule);

  const size_t column_values = width * width * schedule.depth;
  schedule.block_cols =
      schedule.packs_right
          ? even_piece(schedule.region_cols, blocking.right_values / column_values, schedule.tile_cols)
          : schedule.region_cols;
  schedule.left_values = schedule.packs_left ? schedule.region_rows * padded<T>(width * schedule.depth) : 0;
  schedule.right_values =
      padded<T>(column_values * (schedule.packs_right ? schedule.block_cols : schedule.tile_cols));
  schedule.buffer_values =
      schedule.is_buffered ? schedule.region_rows * padded<T>(width * schedule.region_cols) : 0;
  return schedule;
}

template Schedule schedule_for(const Product<float>&, int);
template Schedule schedule_for(const Product<double>&, int);

}  // namespace lanewise::products
