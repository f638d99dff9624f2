// The arguments of routines as their bodies get them, after the checks that their records imply. These are
// plain types, for shared code and kernels alike.
#pragma once

#include "kernels/bands/band_table.h"
#include "kernels/kernel_table.h"

namespace lanewise {

/// In routines/routines.h. Only a body in shared code gets one.
struct Context;

/// A matrix in a caller's memory, with any strides. The origin of an empty one is null.
struct Panel : Rectangle {
  void* origin;
};

struct MatrixArgument : Panel {
  DType dtype;
  /// False, and all else zero, for an optional operand that was left out.
  bool is_given;
};

/// A contiguous vector. The data of an empty one is null.
struct VectorArgument {
  void* data;
  size_t length;
  DType dtype;
  bool is_given;
};

/// What the elements outside a band are.
enum class Rest : uint8_t { kZero, kUnit, kSymmetric, kHermitian };

/// A packed or banded matrix, each stored element of which lies within its memory.
struct BandArgument {
  /// The matrix, or its transpose if the columns are contiguous.
  Band stored;
  size_t rows;
  size_t cols;
  DType dtype;
  Rest rest;
  bool is_transposed;
};

/// CSR or CSC storage. The lengths of its arrays are checked, but not the indices in them. No pointer is
/// null, but for the values of a pattern.
struct CompressedArgument {
  void* values;
  /// `outer_size + 1` index pointers.
  const uint32_t* indptr;
  uint32_t* indices;
  size_t entries;
  size_t outer_size;
  size_t inner_size;
  size_t rows;
  size_t cols;
  DType dtype;
  bool is_by_rows;
};

struct ComplexArgument {
  double re;
  double im;
};

}  // namespace lanewise
