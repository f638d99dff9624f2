#include "evaluator/tile_runner.h"

#include <cstring>

#include "evaluator/host_arrays.h"

namespace lanewise {

inline std::byte* TileRunner::corner(const Location& array, const Tile& tile) const {
  const auto& [origin, shape] = arrays_[array.index];
  const ptrdiff_t offset = static_cast<ptrdiff_t>(tile.row) * shape.row_stride +
                           static_cast<ptrdiff_t>(tile.col) * shape.col_stride;
  return origin + offset * static_cast<ptrdiff_t>(bytes_of(array.dtype));
}

inline Rectangle TileRunner::part(const Location& array, const Tile& tile) const {
  const Rectangle& shape = arrays_[array.index].shape;
  return {tile.rows, tile.cols, shape.row_stride, shape.col_stride};
}

inline std::byte* TileRunner::find(const Location& operand, const Tile& tile) const {
  if (operand.space == Space::kRegister) return registers_ + operand.index * register_bytes_;
  if (operand.space == Space::kSlot) return reinterpret_cast<std::byte*>(slots_ + operand.index);
  if constexpr (kHostHoldsArrays) return nullptr;
  const Rectangle& shape = arrays_[operand.index].shape;
  const bool is_contiguous =
      shape.col_stride == 1 && (tile.rows == 1 || shape.row_stride == static_cast<ptrdiff_t>(tile.cols));
  return is_contiguous ? corner(operand, tile) : nullptr;
}

inline std::byte* TileRunner::read(const Step& step, size_t operand, const Tile& tile) const {
  const Location& source = step.operands[operand];
  if (std::byte* const found = find(source, tile)) return found;
  if constexpr (kHostHoldsArrays) {
    fetch_tile(buffer_of(operand), source.index, tile.row, tile.col, tile.rows, tile.cols);
  } else {
    kernels_.gather(buffer_of(operand), corner(source, tile), part(source, tile), bytes_of(source.dtype));
  }
  return buffer_of(operand);
}

inline void TileRunner::write(const Location& array, const Tile& tile, const std::byte* buffer) const {
  if constexpr (kHostHoldsArrays) {
    store_tile(buffer, array.index, tile.row, tile.col, tile.rows, tile.cols);
  } else {
    kernels_.scatter(corner(array, tile), buffer, part(array, tile), bytes_of(array.dtype));
  }
}

inline void TileRunner::call(const Step& step, void* const* pointers, size_t count) const {
  if (step.chain.run != nullptr) {
    step.chain.run(step.links.data(), pointers, slots_, count);
  } else {
    step.element.run(pointers[step.element.arity], pointers, step.scalars, count);
  }
}

void TileRunner::compute(const Step& step, const Tile& tile) {
  const size_t last = step.operands.size() - 1;
  const Location& destination = step.operands[last];
  void* pointers[kMaxOperands];
  for (size_t k = 0; k < last; k++) pointers[k] = read(step, k, tile);
  std::byte* const in_place = find(destination, tile);
  std::byte* const out = in_place != nullptr ? in_place : buffer_of(last);
  pointers[last] = out;

  const size_t granule = step.chain.run != nullptr ? step.chain.granule : step.element.granule;
  const size_t count = tile.rows * tile.cols;
  const size_t rest = count & (granule - 1);
  const size_t done = count - rest;
  if (done > 0) call(step, pointers, done);
  if (rest > 0) {
    const size_t bytes = bytes_of(destination.dtype);
    const bool is_padded = in_place == nullptr || destination.space == Space::kRegister;
    pad_tails(step, pointers, done, rest, granule);
    pointers[last] = is_padded ? out + done * bytes : buffer_of(last);
    call(step, pointers, granule);
    if (!is_padded) std::memcpy(out + done * bytes, buffer_of(last), rest * bytes);
  }
  if (in_place == nullptr) write(destination, tile, out);
}

void TileRunner::accumulate(const Step& step, const Tile& tile, Partial& state) {
  void* pointers[kMaxOperands];
  for (size_t k = 0; k + 1 < step.operands.size(); k++) pointers[k] = read(step, k, tile);
  if (step.chain.run != nullptr) return sum_chain(step, pointers, tile.rows * tile.cols, state);
  step.reducer.accumulate(&state, pointers, tile.rows * tile.cols, tile.start);
}

void TileRunner::sum_chain(const Step& step, void** pointers, size_t count, Partial& state) const {
  const size_t last = step.operands.size() - 1;
  const size_t blocks = (count + kSumBlock - 1) / kSumBlock;
  std::byte* const rows = buffer_of(last);
  std::memset(rows, 0, blocks * kSumRowBytes);
  pointers[last] = rows;

  const size_t granule = step.chain.granule;
  const size_t rest = count & (granule - 1);
  const size_t done = count - rest;
  if (done > 0) call(step, pointers, done);
  if (rest > 0) {
    // The padding is added to its columns too, so those are put back as they were.
    const size_t bytes = bytes_of(step.reducer.result);
    std::byte* const columns = rows + (blocks - 1) * kSumRowBytes + done * bytes % kSumRowBytes;
    std::byte before[kSumRowBytes];
    std::memcpy(before, columns, granule * bytes);
    pad_tails(step, pointers, done, rest, granule);
    pointers[last] = columns;
    call(step, pointers, granule);
    std::memcpy(columns + rest * bytes, before + rest * bytes, (granule - rest) * bytes);
  }
  step.reducer.accumulate_rows(&state, rows, blocks);
}

/// Moves each source's pointer to a whole granule that starts with its last `rest` elements.
void TileRunner::pad_tails(const Step& step, void** pointers, size_t done, size_t rest,
                           size_t granule) const {
  for (size_t k = 0; k + 1 < step.operands.size(); k++) {
    const Location& source = step.operands[k];
    if (source.space == Space::kSlot) continue;
    const size_t bytes = bytes_of(source.dtype);
    const bool is_padded = source.space == Space::kRegister || pointers[k] == buffer_of(k);
    std::byte* tail = static_cast<std::byte*>(pointers[k]) + done * bytes;
    if (!is_padded) tail = static_cast<std::byte*>(std::memcpy(buffer_of(k), tail, rest * bytes));
    // Stale padding could not change a result, but it could send a maths function down its slow path.
    if (source.space == Space::kArray) std::memset(tail + rest * bytes, 0, (granule - rest) * bytes);
    pointers[k] = tail;
  }
}

}  // namespace lanewise
