#include "evaluator/tile_runner.h"

#include <cstring>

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
  if (operand.space == Space::kCell) return reinterpret_cast<std::byte*>(cells_ + operand.index);
  const Rectangle& shape = arrays_[operand.index].shape;
  const bool is_contiguous =
      shape.col_stride == 1 && (tile.rows == 1 || shape.row_stride == static_cast<ptrdiff_t>(tile.cols));
  return is_contiguous ? corner(operand, tile) : nullptr;
}

inline std::byte* TileRunner::read(const Step& step, size_t operand, const Tile& tile) const {
  const Location& source = step.operands[operand];
  if (std::byte* const found = find(source, tile)) return found;
  kernels_.gather(stage(operand), corner(source, tile), part(source, tile), bytes_of(source.dtype));
  return stage(operand);
}

inline void TileRunner::call(const Step& step, void* const* pointers, size_t count) const {
  if (step.chain.run != nullptr) {
    step.chain.run(step.links.data(), pointers, cells_, count);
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
  pointers[last] = in_place != nullptr ? in_place : stage(last);

  const size_t granule = step.chain.run != nullptr ? step.chain.granule : step.element.granule;
  const size_t count = tile.rows * tile.cols;
  const size_t rest = count & (granule - 1);
  if (count > rest) call(step, pointers, count - rest);
  if (rest > 0) compute_tail(step, pointers, count - rest, rest, granule);
  if (in_place == nullptr) {
    kernels_.scatter(corner(destination, tile), stage(last), part(destination, tile),
                     bytes_of(destination.dtype));
  }
}

/// A register has room for a whole last granule. Anything else takes its place in its own staging buffer.
void TileRunner::compute_tail(const Step& step, void* const* pointers, size_t done, size_t rest,
                              size_t granule) const {
  const size_t last = step.operands.size() - 1;
  void* tails[kMaxOperands];
  for (size_t k = 0; k <= last; k++) {
    const Location& operand = step.operands[k];
    const size_t bytes = bytes_of(operand.dtype);
    if (operand.space == Space::kCell && k < last) {
      tails[k] = pointers[k];
      continue;
    }
    std::byte* const tail = static_cast<std::byte*>(pointers[k]) + done * bytes;
    std::byte* const padded = operand.space == Space::kRegister ? tail : stage(k) + done * bytes;
    tails[k] = padded;
    if (k == last || operand.space == Space::kRegister) continue;
    if (padded != tail) std::memcpy(padded, tail, rest * bytes);
    // Stale padding could not change a result, but it could send a maths function down its slow path.
    std::memset(padded + rest * bytes, 0, (granule - rest) * bytes);
  }
  call(step, tails, granule);
  const size_t bytes = bytes_of(step.operands[last].dtype);
  std::byte* const tail = static_cast<std::byte*>(pointers[last]) + done * bytes;
  if (tails[last] != tail) std::memcpy(tail, tails[last], rest * bytes);
}

void TileRunner::fold(const Step& step, const Tile& tile, Partial& state) {
  const void* pointers[kMaxOperands];
  for (size_t k = 0; k < step.reducer.arity; k++) pointers[k] = read(step, k, tile);
  step.reducer.fold(&state, pointers, tile.rows * tile.cols, tile.start);
}

}  // namespace lanewise
