// A caller's array, and the check that it lies within its memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/kernel_table.h"
#include "runtime/refusal.h"

namespace lanewise {

struct StridedArray {
  /// Element (0, 0).
  std::byte* origin;
  Rectangle shape;
};

constexpr size_t bytes_of(DType dtype) { return kDTypeBytes[static_cast<int>(dtype)]; }

constexpr bool is_complex(DType dtype) { return dtype == DType::kComplex64 || dtype == DType::kComplex128; }

/// A float64 that came from JavaScript, as the integer that it must be.
inline int64_t to_integer(double value) {
  require(value >= -0x1p53 && value <= 0x1p53, "a number is out of range");
  const auto integer = static_cast<int64_t>(value);
  require(static_cast<double>(integer) == value, "a number is not an integer");
  return integer;
}

inline void require_aligned(const std::byte* memory, DType dtype) {
  const size_t alignment = is_complex(dtype) ? bytes_of(dtype) / 2 : bytes_of(dtype);
  require((reinterpret_cast<uintptr_t>(memory) & (alignment - 1)) == 0,
          "an array is not aligned for its dtype");
}

/// A layout is this many float64s: offset, rows, columns, row stride and column stride, all in elements.
constexpr size_t kLayoutWords = 5;

/// The array that `layout` describes, each element of which is shown to lie in `memory`.
inline StridedArray checked_array(std::span<std::byte> memory, DType dtype, const double* layout) {
  const int64_t offset = to_integer(layout[0]);
  const int64_t rows = to_integer(layout[1]);
  const int64_t cols = to_integer(layout[2]);
  const int64_t row_stride = rows > 1 ? to_integer(layout[3]) : 0;
  const int64_t col_stride = cols > 1 ? to_integer(layout[4]) : 1;
  const auto real = [](int64_t value) { return static_cast<double>(value); };
  // Strides of 0 put any number of elements in one place. The limit is that of lib/core/sizes.ts.
  const double steps = std::max(real(rows), 1.0) * std::max(real(cols), 1.0);
  require(rows >= 0 && cols >= 0 && steps <= 0x1p36, "an extent is out of range");
  const Rectangle shape = {static_cast<size_t>(rows), static_cast<size_t>(cols),
                           static_cast<ptrdiff_t>(row_stride), static_cast<ptrdiff_t>(col_stride)};
  if (rows == 0 || cols == 0) return {nullptr, shape};

  // In float64 nothing overflows, and anything large enough to be rounded is far outside any memory.
  const double down = real(rows - 1) * real(row_stride);
  const double across = real(cols - 1) * real(col_stride);
  const double lowest = real(offset) + std::min(down, 0.0) + std::min(across, 0.0);
  const double highest = real(offset) + std::max(down, 0.0) + std::max(across, 0.0);
  const auto bytes = static_cast<int64_t>(bytes_of(dtype));
  require(lowest >= 0 && (highest + 1) * real(bytes) <= real(static_cast<int64_t>(memory.size())),
          "an array reaches outside its memory");
  require_aligned(memory.data(), dtype);
  return {memory.data() + static_cast<ptrdiff_t>(offset * bytes), shape};
}

}  // namespace lanewise
