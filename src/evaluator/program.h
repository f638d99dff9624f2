// A program, checked and linked to one target's kernels.
//
// It arrives from lib/backend/compiled/encode.ts as 32-bit words:
//
//   program      arrays slots input-slots result-slot registers passes  array-dtype... slot-dtype...  pass...
//   pass         arrays instructions  instruction...
//   instruction  opcode result-dtype destination sources  source...
//
// A destination or a source is 4 * index + Space. Each pass takes the next of the program's arrays, all of
// one shape, and sweeps over them a tile at a time; one that takes none runs once, on scalar slots. Shapes,
// strides, scalars and the thread count come with each run, so one program serves vectors and matrices of
// every size.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernels/kernel_table.h"

namespace lanewise {

/// A step reads and writes at most this many registers and arrays.
constexpr size_t kMaxOperands = 14;

/// A register holds this much, and a tile is as many of a pass's widest elements as fit.
constexpr size_t kRegisterBytes = 8192;

enum class Space : uint8_t { kRegister, kArray, kSlot };

struct Location {
  Space space;
  DType dtype;
  uint32_t index;

  [[nodiscard]] bool is_at(const Location& other) const {
    return space == other.space && index == other.index;
  }
};

struct Instruction {
  Op op;
  Location destination;
  std::vector<Location> sources;
};

/// One call of a kernel for each tile. Just one of the three is there, except that a chain may feed a sum.
struct Step {
  ElementKernel element{};
  ChainKernel chain{};
  Reducer reducer{};
  std::vector<Link> links;
  /// What the kernel gets pointers to. The last is the destination.
  std::vector<Location> operands;
  /// Bit k is set if operand k is a scalar slot.
  unsigned scalars = 0;
  /// For a reducer, its place among those of the pass.
  size_t reduction = 0;
};

struct Pass {
  size_t first_array = 0;
  size_t array_count = 0;
  std::vector<Step> steps;
  size_t reductions = 0;
  /// The most elements in a tile, and the bytes that a register then needs.
  size_t tile = 0;
  size_t register_bytes = 0;
  /// Whether a reducer needs tiles to be runs of consecutive indices.
  bool is_indexed = false;
  /// Whether its one reducer reduces each row by itself, into the first element of that row of the target.
  bool is_by_row = false;
  /// Whether it uses no register, so that contiguous arrays can go by in far longer tiles.
  bool is_streaming = true;
  /// Which of its arrays is best aligned, and the size of that one's elements; 0 if a sum fixes where tiles
  /// start.
  size_t lead = 0;
  size_t lead_bytes = 0;
  /// A rough time for one element, in units of moving one byte.
  size_t cost = 0;
};

struct Program {
  const KernelTable* kernels = nullptr;
  std::vector<DType> arrays;
  std::vector<DType> slots;
  size_t input_slots = 0;
  /// Negative if there is none.
  int32_t result_slot = -1;
  size_t registers = 0;
  std::vector<Pass> passes;
};

/// Decodes, checks and links `words`, which may be anything at all. Throws Refusal or std::bad_alloc.
Program load_program(std::span<const int32_t> words, const KernelTable& kernels);

}  // namespace lanewise
