// Runs the steps of a pass over one tile. Kernels see only contiguous memory in whole granules: whatever is
// strided, and the tail of whatever is not, goes through a tile buffer. So no kernel can pass the end of
// an array.
#pragma once

#include <cstddef>

#include "evaluator/program.h"
#include "evaluator/tiling.h"

namespace lanewise {

class TileRunner {
 public:
  /// The working memory that one runner needs.
  static size_t bytes_for(const Program& program, const Pass& pass) {
    return (program.registers + kMaxOperands) * pass.register_bytes;
  }

  TileRunner(const Program& program, const Pass& pass, const StridedArray* arrays, ScalarSlot* slots,
             std::byte* memory)
      : kernels_(*program.kernels),
        register_bytes_(pass.register_bytes),
        arrays_(arrays),
        slots_(slots),
        registers_(memory),
        buffers_(memory + program.registers * pass.register_bytes) {}

  void compute(const Step& step, const Tile& tile);
  void accumulate(const Step& step, const Tile& tile, Partial& state);

 private:
  /// Where an operand's part of a tile is, if it is contiguous there, and null if not.
  [[nodiscard]] std::byte* find(const Location& operand, const Tile& tile) const;
  [[nodiscard]] std::byte* corner(const Location& array, const Tile& tile) const;
  [[nodiscard]] Rectangle part(const Location& array, const Tile& tile) const;
  [[nodiscard]] std::byte* buffer_of(size_t operand) const { return buffers_ + operand * register_bytes_; }
  std::byte* read(const Step& step, size_t operand, const Tile& tile) const;
  void write(const Location& array, const Tile& tile, const std::byte* buffer) const;
  void call(const Step& step, void* const* pointers, size_t count) const;
  void sum_chain(const Step& step, void** pointers, size_t count, Partial& state) const;
  void pad_tails(const Step& step, void** pointers, size_t done, size_t rest, size_t granule) const;

  const KernelTable& kernels_;
  size_t register_bytes_;
  const StridedArray* arrays_;
  ScalarSlot* slots_;
  std::byte* registers_;
  std::byte* buffers_;
};

}  // namespace lanewise
