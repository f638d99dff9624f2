// Reads each kind of parameter from a call, trusting nothing. tools/routines/kinds.ts lists the kinds, and
// lib/backend/compiled/frame.ts writes them. `operand` and `scalar` are the indices of a parameter's first
// ones.
#pragma once

#include "kernels/routine_arguments.h"
#include "routines/routines.h"

namespace lanewise {

inline MatrixArgument read_matrix(const Call& call, size_t operand) {
  const auto& [dtype, array] = call.operands[operand];
  require(dtype != kNoDType, "an operand is missing");
  return {{array.shape, array.origin}, dtype, true};
}

inline VectorArgument read_vector(const Call& call, size_t operand) {
  const MatrixArgument x = read_matrix(call, operand);
  require(x.rows == 1 && x.col_stride == 1, "expected a contiguous vector");
  return {x.origin, x.cols, x.dtype, true};
}

/// Its data is not null.
VectorArgument read_indices(const Call& call, size_t operand);
BandArgument read_band(const Call& call, size_t operand, size_t scalar);
CompressedArgument read_pattern(const Call& call, size_t operand, size_t scalar);
CompressedArgument read_compressed(const Call& call, size_t operand, size_t scalar);

inline double read_number(const Call& call, size_t scalar) { return call.scalars[scalar]; }

inline int64_t read_integer(const Call& call, size_t scalar) { return to_integer(call.scalars[scalar]); }

inline ComplexArgument read_complex(const Call& call, size_t scalar) {
  return {call.scalars[scalar], call.scalars[scalar + 1]};
}

template <class Choice, int kCount>
Choice read_choice(const Call& call, size_t scalar) {
  const int64_t value = read_integer(call, scalar);
  require(value >= 0 && value < kCount, "a flag is out of range");
  return static_cast<Choice>(value);
}

inline bool read_flag(const Call& call, size_t scalar) { return read_choice<bool, 2>(call, scalar); }

inline size_t read_list_length(const Call& call, size_t scalar, int64_t most) {
  const int64_t length = read_integer(call, scalar);
  require(length >= 1 && length <= most, "the length of a list is out of range");
  return static_cast<size_t>(length);
}

/// The size is a float64, in which a record's expression for it cannot overflow.
inline void* reserve_workspace(const Call& call, double bytes) {
  require(bytes >= 0, "the size of a workspace is out of range");
  constexpr auto kMost = static_cast<double>(PTRDIFF_MAX / 2);
  return call.workspace.reserve(static_cast<size_t>(std::min(bytes, kMost)));
}

// What the generated checks, and the `requires` of records, are written with.

/// `mask` has a bit for the code of each dtype.
constexpr bool is_among(DType dtype, uint64_t mask) { return (mask >> static_cast<int>(dtype) & 1) != 0; }

constexpr bool repeats_elements(const Panel& a) {
  return a.origin != nullptr && ((a.rows > 1 && a.row_stride == 0) || a.col_stride == 0);
}

constexpr DType dtype_of_sums(DType dtype) {
  switch (dtype) {
    case DType::kInt8:
    case DType::kInt16:
    case DType::kInt32: return DType::kInt64;
    case DType::kUint8:
    case DType::kUint16:
    case DType::kUint32: return DType::kUint64;
    default: return dtype;
  }
}

}  // namespace lanewise
