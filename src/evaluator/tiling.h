// Cuts the elements of a pass into tiles. The cut never depends on the thread count, nor for a sum on
// alignment.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <span>

#include "evaluator/program.h"
#include "runtime/memory.h"
#include "runtime/strided_array.h"

namespace lanewise {

struct Tile {
  size_t row, col;
  size_t rows, cols;
  /// The index of its first element, counting row after row, or within its row if each is reduced by itself.
  size_t start;
};

class Tiling {
 public:
  Tiling(const Pass& pass, std::span<const StridedArray> arrays)
      : tile_cols_(pass.tile), is_by_row_(pass.is_by_row) {
    if (arrays.empty()) return;
    rows_ = arrays[0].shape.rows;
    cols_ = arrays[0].shape.cols;
    if (rows_ > 1 && cols_ > 0 && !pass.is_by_row) {
      // Square tiles use the whole of each cache line of an operand that runs the other way. Short rows go
      // several to a tile, since a step has a fixed cost.
      const bool is_crossed = !pass.is_indexed && std::ranges::any_of(arrays, runs_down_columns);
      tile_cols_ = std::min(cols_, is_crossed ? kSquareSide : pass.tile);
      if (tile_cols_ < kShortRow) tile_rows_ = pass.tile / tile_cols_;
    }
    if (cols_ > tile_cols_ && tile_cols_ == pass.tile && pass.is_streaming &&
        std::ranges::all_of(arrays, runs_along_rows)) {
      tile_cols_ *= kMaxSumBlocks;
      has_long_tiles_ = rows_ == 1;
    }
    if (rows_ == 1 && cols_ >= kLongRow && pass.lead_bytes > 0)
      shift_ = shift_to_align(pass, arrays[pass.lead]);
    across_ = cols_ + shift_ <= tile_cols_ ? std::min<size_t>(cols_, 1)
                                           : (cols_ + shift_ + tile_cols_ - 1) / tile_cols_;
    count_ = across_ * (tile_rows_ == 1 ? rows_ : (rows_ + tile_rows_ - 1) / tile_rows_);
  }

  [[nodiscard]] size_t count() const { return count_; }
  [[nodiscard]] size_t rows() const { return rows_; }
  /// How many tiles lie side by side.
  [[nodiscard]] size_t across() const { return across_; }
  [[nodiscard]] size_t elements() const { return rows_ * cols_; }
  /// Whether it is one contiguous run, in tiles so long that their order does not upset prefetching.
  [[nodiscard]] bool has_long_tiles() const { return has_long_tiles_; }

  Tile operator[](size_t index) const {
    const size_t band = index < across_ ? 0 : across_ == 1 ? index : index / across_;
    const size_t row = band * tile_rows_;
    const size_t edge = (index - band * across_) * tile_cols_;
    const size_t col = edge == 0 ? 0 : edge - shift_;
    const size_t end = std::min(edge + tile_cols_ - shift_, cols_);
    return {row, col, std::min(tile_rows_, rows_ - row), end - col, is_by_row_ ? col : row * cols_ + col};
  }

 private:
  static constexpr size_t kSquareSide = 32;
  static constexpr size_t kShortRow = 64;
  static constexpr size_t kLongRow = 4096;

  /// A vector that straddles two cache lines costs two accesses, and large TypedArrays tend to start 16 bytes
  /// into one. A short first tile puts all the others on a boundary.
  [[nodiscard]] size_t shift_to_align(const Pass& pass, const StridedArray& lead) const {
    const size_t first = distance_to_boundary(lead.origin, kCacheLine) / pass.lead_bytes;
    return first == 0 || lead.shape.col_stride != 1 ? 0 : tile_cols_ - first;
  }

  static bool runs_along_rows(const StridedArray& array) { return array.shape.col_stride == 1; }

  static bool runs_down_columns(const StridedArray& array) {
    return array.shape.row_stride != 0 && std::abs(array.shape.row_stride) < std::abs(array.shape.col_stride);
  }

  size_t rows_ = 1;
  size_t cols_ = 1;
  size_t tile_rows_ = 1;
  size_t tile_cols_;
  bool is_by_row_;
  bool has_long_tiles_ = false;
  /// How many elements the first tile is short by.
  size_t shift_ = 0;
  size_t across_ = 1;
  size_t count_ = 1;
};

}  // namespace lanewise
