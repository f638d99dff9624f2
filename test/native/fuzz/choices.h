// Reads a fuzzer's input as a series of choices, so that any bytes make a call that is right or nearly so.
#pragma once

#include <fuzzer/FuzzedDataProvider.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <limits>
#include <random>
#include <vector>

#include "runtime/cpu.h"
#include "runtime/strided_array.h"

namespace lanewise::fuzz {

/// Memory of exactly the size that its layout needs, so that AddressSanitizer sees any step outside it.
struct Array {
  DType dtype;
  std::array<double, kLayoutWords> layout;
  std::vector<std::byte> memory;

  StridedArray checked() { return checked_array(memory, dtype, layout.data()); }
};

/// Once the bytes run out, every choice is the first and plainest.
class Choices {
 public:
  Choices(const uint8_t* data, size_t size) : bytes_(data, size) {}

  size_t below(size_t count) { return bytes_.ConsumeIntegralInRange<size_t>(0, count - 1); }
  bool one_in(size_t count) { return below(count) == count - 1; }
  DType dtype() { return static_cast<DType>(below(kDTypeCount)); }

  const KernelTable& target() {
    static const std::vector<const KernelTable*> targets = runnable_targets();
    return *targets[below(targets.size())];
  }

  /// Up to `most`, and as often of one number of digits as of another.
  size_t extent(size_t most) { return below((most >> below(std::bit_width(most | 1))) + 1); }

  /// What a careless caller might put anywhere.
  double stray_number() {
    constexpr double kInfinity = std::numeric_limits<double>::infinity();
    constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
    if (!one_in(2)) return static_cast<double>(below(256)) - 128;
    return bytes_.PickValueInArray({0.5, 0x1p31, -0x1p31, 0x1p32, 0x1p53, -0x1p53, 0x1p63, kInfinity, kNaN});
  }

  /// In either order, with any steps and gaps.
  Array array(DType dtype, size_t rows, size_t cols) {
    const bool is_by_columns = one_in(4);
    const ptrdiff_t step = bytes_.PickValueInArray({1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, 2, -2, 3, 4, 0});
    const auto line = static_cast<ptrdiff_t>(is_by_columns ? rows : cols) * std::abs(step);
    const ptrdiff_t pitch = bytes_.PickValueInArray({line, line, line, line, line + 1, -line, ptrdiff_t{0}});
    return laid_out(dtype, {rows, cols, is_by_columns ? step : pitch, is_by_columns ? pitch : step});
  }

  Array laid_out(DType dtype, const Rectangle& shape) {
    const auto [rows, cols, row_stride, col_stride] = shape;
    const auto real = [](auto value) { return static_cast<double>(value); };
    const double down = real(row_stride) * (real(rows) - 1);
    const double across = real(col_stride) * (real(cols) - 1);
    const double offset = real(below(4)) - std::min(down, 0.0) - std::min(across, 0.0);
    const double size = rows * cols == 0 ? 0 : offset + std::max(down, 0.0) + std::max(across, 0.0) + 1;
    return {dtype,
            {offset, real(rows), real(cols), real(row_stride), real(col_stride)},
            elements(dtype, static_cast<size_t>(size))};
  }

  /// Zeros, small whole numbers, or any bits at all.
  std::vector<std::byte> elements(DType dtype, size_t count) {
    static const std::vector<std::byte> kFloats = samples<float>(19);
    static const std::vector<std::byte> kDoubles = samples<double>(19);
    static const std::vector<std::byte> kBits = samples<uint8_t>(256);
    const bool is_single = dtype == DType::kFloat32 || dtype == DType::kComplex64;
    const bool is_small = dtype >= DType::kFloat32 && !one_in(4);
    const std::vector<std::byte>& from = !is_small ? kBits : is_single ? kFloats : kDoubles;
    std::vector<std::byte> memory(count * bytes_of(dtype));
    if (one_in(8)) return memory;
    for (size_t at = 0, start = sizeof(ScalarSlot) * below(256); at < memory.size(); at += kRunBytes)
      std::memcpy(&memory[at], &from[start], std::min(kRunBytes, memory.size() - at));
    return memory;
  }

 private:
  static constexpr size_t kRunBytes = 1001 * sizeof(ScalarSlot);

  template <class T>
  static std::vector<std::byte> samples(int kinds) {
    std::minstd_rand random;
    std::vector<T> values(2 * kRunBytes / sizeof(T));
    for (T& value : values) value = static_cast<T>(static_cast<int>(random() % kinds) - kinds / 2);
    const std::span<const std::byte> bytes = std::as_bytes(std::span(values));
    return {bytes.begin(), bytes.end()};
  }

  FuzzedDataProvider bytes_;
};

}  // namespace lanewise::fuzz
