// What shared code knows of the kernels: plain types and function pointers, the same for every target.
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "lanewise/opcodes.h"

namespace lanewise {

/// No kernel's granule is larger, so a buffer of a multiple of this many elements suits them all.
constexpr size_t kMaxGranule = 256;

/// Sums add this many elements at a time, and then add those totals pairwise. Results depend on it.
constexpr size_t kSumBlock = 1024;

/// A block is laid out in rows of this size, and first summed down its columns into one row.
constexpr size_t kSumRowBytes = 256;

/// A sum takes up to this many blocks in one call. It is a power of two, so that they are a subtree.
constexpr size_t kMaxSumBlocks = 16;

/// Storage for one element of any dtype.
struct alignas(16) ScalarSlot {
  unsigned char bytes[16];
};

/// Computes `out[i] = f(in[0][i], ...)`. Bit k of `scalars` says that `in[k]` is one value for all i.
/// Kernels have no code for tails: `count` is a multiple of the granule, and the evaluator pads.
struct ElementKernel {
  void (*run)(void* out, const void* const* in, unsigned scalars, size_t count);
  uint16_t granule;
  uint8_t arity;
  DType result;
  /// Whether its arithmetic costs far more than moving its operands.
  bool is_costly;
};

/// What a link of a chain does to the accumulator. Those before kNeg take a term.
enum class Action : uint8_t {
  kLoad,
  kAdd,
  kSub,
  kSubFrom,
  kMul,
  kDiv,
  kDivInto,
  kMinimum,
  kMaximum,
  kNeg,
  kAbs,
  kSquare,
  kSqrt,
  kStore,
  /// Stores, and goes on to the next block.
  kEnd,
  /// As kEnd, but adds to the column sums of a sum's block. pointers[a] has a row of them for each block.
  kEndAdding,
};

/// The other operand of a link: pointers[a], slots[b], pointers[a] * slots[b], or pointers[a] * pointers[b].
enum class Term : uint8_t { kArray, kScalar, kScaled, kProduct };

/// Numbers the things that a link can do, without gaps.
static constexpr unsigned link_code(Action action, Term term = Term::kArray) {
  const auto number = static_cast<unsigned>(action);
  return action < Action::kNeg ? 4 * number + static_cast<unsigned>(term)
                               : 3 * static_cast<unsigned>(Action::kNeg) + number;
}

struct Link {
  uint8_t code;
  uint8_t a;
  bool is_b_scalar;
  uint32_t b;
};

/// The longest chain. Many more links would be more than the branch predictor can learn.
constexpr size_t kMaxLinks = 56;

/// Runs a series of cheap float operations with the intermediate value held in vector registers.
struct ChainKernel {
  void (*run)(const Link* links, void* const* pointers, const ScalarSlot* slots, size_t count);
  uint16_t granule;
};

/// The state of a reduction over some of its elements. All zeros stands for no elements.
struct Partial {
  alignas(8) unsigned char value[8];
  /// An index, or the rounding error of a sum.
  double extra;
  bool has_value;
};

/// The order in which a reducer wants its elements.
enum class Traversal : uint8_t {
  kAny,
  /// A power of two of whole blocks at a time, each lot into a Partial of its own, merged pairwise.
  kPairwise,
  /// By rising index.
  kIndexed,
  /// By rising or by falling index, until the Partial has a value.
  kForwardSearch,
  kBackwardSearch,
};

struct Reducer {
  /// Accumulates any `count` above 0 of elements, the first of which has the index `start`. Reads no further.
  void (*accumulate)(Partial* state, const void* const* in, size_t count, size_t start);
  void (*merge)(Partial* earlier, const Partial* later);
  void (*finish)(const Partial* state, ScalarSlot* result);
  uint8_t arity;
  DType result;
  Traversal traversal;
  /// For a sum that a chain can feed: as `accumulate`, from the rows of column sums of so many blocks.
  void (*accumulate_rows)(Partial* state, const void* rows, size_t blocks) = nullptr;
};

/// A rectangle of elements in strided memory. Strides are in elements.
struct Rectangle {
  size_t rows;
  size_t cols;
  ptrdiff_t row_stride;
  ptrdiff_t col_stride;
};

/// One target's kernels. A lookup that finds nothing gives a null `run` or `accumulate`.
struct KernelTable {
  const char* name;
  /// `dtype` is that of the last operand; `result` matters only to a cast.
  ElementKernel (*elementwise)(Op op, DType dtype, DType result);
  ChainKernel (*chain)(DType dtype);
  Reducer (*reducer)(Op op, DType dtype);
  /// Copy between strided memory and a contiguous buffer, for elements of `bytes` each.
  void (*gather)(void* buffer, const void* strided, const Rectangle& shape, size_t bytes);
  void (*scatter)(void* strided, const void* buffer, const Rectangle& shape, size_t bytes);
};

}  // namespace lanewise
