#include "routines/bands/band_operand.h"

#include <cstdlib>

namespace lanewise::bands {
namespace {

/// With extents and strides up to this, no position overflows.
constexpr int64_t kMostExtent = int64_t{1} << 31;

ptrdiff_t integer_at(const Call& call, Number index, int64_t most) {
  const int64_t value = to_integer(call.numbers[index]);
  require(std::abs(value) <= most, "a band's layout is out of range");
  return static_cast<ptrdiff_t>(value);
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

const BandKernels& kernels_for(const Call& call, size_t count) {
  const DType dtype = call.operands[0].dtype;
  for (const Operand& operand : call.operands.first(count))
    require(operand.dtype == dtype, "the matrices differ in dtype");
  const BandKernels* const kernels = call.kernels.bands(dtype);
  if (kernels == nullptr) refuse("the dtype does not suit a band");
  return *kernels;
}

Band band_at(const Call& call, size_t index, size_t rows, size_t cols) {
  const auto& [origin, shape] = call.operands[index].array;
  require(shape.rows == 1 && shape.col_stride == 1, "expected a band's memory as a contiguous vector");
  require(std::max<uint64_t>(rows, cols) <= kMostExtent, "a band is too large");
  // Kernels work out addresses even in an empty band, and nothing may be added to a null pointer.
  static Cell nowhere;
  const Band a = {
      .memory = origin == nullptr ? static_cast<void*>(&nowhere) : origin,
      .rows = static_cast<ptrdiff_t>(rows),
      .cols = static_cast<ptrdiff_t>(cols),
      .low = integer_at(call, kLow, 2 * kMostExtent),
      .high = integer_at(call, kHigh, 2 * kMostExtent),
      .offset = integer_at(call, kOffset, int64_t{1} << 53),
      .stride = integer_at(call, kStride, kMostExtent),
      .bend = integer_at(call, kBend, 1),
  };
  require_inside(a, static_cast<ptrdiff_t>(shape.cols));
  return a;
}

}  // namespace lanewise::bands
