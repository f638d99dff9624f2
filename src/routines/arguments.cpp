#include "routines/arguments.h"

#include <cstdlib>

namespace lanewise {
namespace {

/// With extents and strides up to this, no position in a band overflows. It also bounds sparse index arrays.
constexpr int64_t kMostExtent = int64_t{1} << 31;

/// Kernels compute addresses even in an empty array, and nothing may be added to a null pointer.
void* non_null(void* data) {
  static ScalarSlot nowhere;
  return data == nullptr ? &nowhere : data;
}

void require_inside(const Band& a, ptrdiff_t size) {
  const Interval rows = overlap({0, a.rows}, {-a.high, a.cols - a.low});
  if (a.low > a.high || a.cols == 0 || rows.begin >= rows.end) return;
  const auto check = [&](ptrdiff_t i) {
    const auto [begin, end] = columns_of_row(a, i);
    require(row_position(a, i) + begin >= 0 && row_position(a, i) + end <= size,
            "a band reaches outside its memory");
  };
  if (a.bend != 0) {
    for (ptrdiff_t i = rows.begin; i < rows.end; i++) check(i);
    return;
  }
  // The ends of the rows move evenly, but for where they meet the sides of the matrix.
  for (const ptrdiff_t i : {rows.begin, rows.end - 1, -a.low, a.cols - 1 - a.high})
    check(std::clamp(i, rows.begin, rows.end - 1));
}

}  // namespace

VectorArgument read_indices(const Call& call, size_t operand) {
  VectorArgument x = read_vector(call, operand);
  require(x.dtype == DType::kInt32 && x.length <= uint64_t{kMostExtent}, "expected int32 indices");
  x.data = non_null(x.data);
  return x;
}

BandArgument read_band(const Call& call, size_t operand, size_t scalar) {
  enum Word : uint8_t { kRows, kCols, kOffset, kStride, kBend, kLow, kHigh, kRest, kTransposed };
  const auto integer = [&](Word word, int64_t most) {
    const int64_t value = read_integer(call, scalar + word);
    require(std::abs(value) <= most, "a band's layout is out of range");
    return static_cast<ptrdiff_t>(value);
  };
  const VectorArgument memory = read_vector(call, operand);
  const ptrdiff_t rows = integer(kRows, kMostExtent);
  const ptrdiff_t cols = integer(kCols, kMostExtent);
  require(rows >= 0 && cols >= 0, "a band's layout is out of range");
  const bool is_transposed = read_flag(call, scalar + kTransposed);
  const Band stored = {
      .memory = non_null(memory.data),
      .rows = is_transposed ? cols : rows,
      .cols = is_transposed ? rows : cols,
      .low = integer(kLow, 2 * kMostExtent),
      .high = integer(kHigh, 2 * kMostExtent),
      .offset = integer(kOffset, int64_t{1} << 53),
      .stride = integer(kStride, kMostExtent),
      .bend = integer(kBend, 1),
  };
  require_inside(stored, static_cast<ptrdiff_t>(memory.length));
  return {.stored = stored,
          .rows = static_cast<size_t>(rows),
          .cols = static_cast<size_t>(cols),
          .dtype = memory.dtype,
          .rest = read_choice<Rest, 4>(call, scalar + kRest),
          .is_transposed = is_transposed};
}

CompressedArgument read_pattern(const Call& call, size_t operand, size_t scalar) {
  const VectorArgument indptr = read_indices(call, operand);
  const VectorArgument indices = read_indices(call, operand + 1);
  const int64_t size = read_integer(call, scalar);
  require(indptr.length > 0 && size >= 0 && size < kMostExtent,
          "an extent of sparse storage is out of range");
  const bool is_by_rows = read_flag(call, scalar + 1);
  const size_t outer_size = indptr.length - 1;
  const auto inner_size = static_cast<size_t>(size);
  return {.values = nullptr,
          .indptr = static_cast<const uint32_t*>(indptr.data),
          .indices = static_cast<uint32_t*>(indices.data),
          .entries = indices.length,
          .outer_size = outer_size,
          .inner_size = inner_size,
          .rows = is_by_rows ? outer_size : inner_size,
          .cols = is_by_rows ? inner_size : outer_size,
          .dtype = DType::kBool,
          .is_by_rows = is_by_rows};
}

CompressedArgument read_compressed(const Call& call, size_t operand, size_t scalar) {
  const VectorArgument values = read_vector(call, operand);
  CompressedArgument a = read_pattern(call, operand + 1, scalar);
  require(values.length == a.entries, "the values and the indices differ in number");
  a.values = non_null(values.data);
  a.dtype = values.dtype;
  return a;
}

}  // namespace lanewise
