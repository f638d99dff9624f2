// Runs the routines on bands with every operand touching an unreadable page, first with its end and then with
// its start. A load or a store that passes one ends the process. Memory that is too short must be refused.
#include <algorithm>
#include <array>
#include <cstdio>
#include <vector>

#include "call_routine.h"
#include "fenced_memory.h"
#include "kernels/routine_arguments.h"
#include "runtime/cpu.h"

namespace {

using namespace lanewise;

constexpr size_t kUsableBytes = size_t{1} << 18;

/// Runs routines on one band, whose memory starts with its first stored element and ends with its last.
class Trial {
 public:
  Trial(const RoutineTable& kernels, DType dtype, bool is_at_end, Band band)
      : kernels_(kernels), dtype_(dtype), is_at_end_(is_at_end), band_(band) {
    const Interval rows = overlap({0, band.rows}, {-band.high, band.cols - band.low});
    band_.offset = -row_position(band, rows.begin) - columns_of_row(band, rows.begin).begin;
    size_ = row_position(band_, rows.end - 1) + columns_of_row(band, rows.end - 1).end;
  }

  void multiply(Rest rest) {
    for (const bool is_transposed : {false, true}) {
      const ptrdiff_t rows = is_transposed ? band_.cols : band_.rows;
      for (const ptrdiff_t k : {1, 7}) {
        std::vector<double> scalars = layout(rest, is_transposed);
        scalars.insert(scalars.begin(), {1, 0});
        run("multiplyBand", {matrix(1, rows, k), memory(), matrix(2, band_.rows + band_.cols - rows, k)},
            scalars);
      }
    }
  }

  void update() {
    for (const ptrdiff_t rank : {1, 2})
      run("updateBand", {memory(), matrix(1, rank, band_.rows), matrix(2, rank, band_.cols)},
          layout(Rest::kZero, false, 1));
  }

  void substitute(Rest rest) {
    for (const bool is_transposed : {false, true})
      run("substituteBand", {matrix(1, band_.rows, 1), memory()}, layout(rest, is_transposed));
  }

  void factor() {
    const auto count = static_cast<size_t>(band_.rows);
    const Operand swaps = {DType::kInt32, {place(3, count * sizeof(int32_t)), {1, count, 0, 1}}};
    run("luBand", {memory(), swaps}, layout(Rest::kZero, true));
    // What another thread might write meanwhile.
    reinterpret_cast<int32_t*>(swaps.array.origin)[0] = -1;
    reinterpret_cast<int32_t*>(swaps.array.origin)[count - 1] = 1;
    for (const double is_adjoint : {0, 1})
      run("eliminateBand", {matrix(1, band_.rows, 1), memory(), swaps},
          layout(Rest::kZero, true, is_adjoint));
    run("choleskyBand", {memory()}, layout(Rest::kZero, true));
  }

  bool refuses_short_memory() {
    const std::vector<Operand> operands = {memory(), matrix(1, 1, band_.rows), matrix(2, 1, band_.cols)};
    const auto is_refused = [&](ptrdiff_t shift) {
      band_.offset += shift;
      bool has_thrown = false;
      try {
        run("updateBand", operands, layout(Rest::kZero, false, 1));
      } catch (const Refusal&) {
        has_thrown = true;
      }
      band_.offset -= shift;
      return has_thrown;
    };
    return is_refused(-1) && is_refused(1);
  }

 private:
  void run(const char* name, const std::vector<Operand>& operands, const std::vector<double>& scalars) {
    call_routine(name, {kernels_, 1, workspace_}, operands, scalars);
  }

  /// The scalars of the band, and the flag that follows them.
  std::vector<double> layout(Rest rest, bool is_transposed, double flag = 0) const {
    const auto real = [](auto value) { return static_cast<double>(value); };
    const auto [rows, cols] =
        is_transposed ? std::pair(band_.cols, band_.rows) : std::pair(band_.rows, band_.cols);
    return {real(rows),      real(cols),       real(band_.offset), real(band_.stride),  real(band_.bend),
            real(band_.low), real(band_.high), real(rest),         real(is_transposed), flag};
  }

  /// Ones, on a diagonal that is large enough for Cholesky to run to its end.
  Operand memory() const {
    const Operand all = matrix(0, 1, size_);
    for (ptrdiff_t i = 0; band_.low <= 0 && band_.high >= 0 && i < std::min(band_.rows, band_.cols); i++)
      fill(all.array.origin + (row_position(band_, i) + i) * bytes_of(dtype_), 1, 200);
    return all;
  }

  Operand matrix(int slot, size_t rows, size_t cols) const {
    std::byte* const origin = place(slot, rows * cols * bytes_of(dtype_));
    fill(origin, rows * cols, 1);
    return {dtype_, {origin, {rows, cols, static_cast<ptrdiff_t>(cols), 1}}};
  }

  [[nodiscard]] std::byte* place(int slot, size_t bytes) const {
    static const std::array<std::byte*, 4> memories = {
        fenced_memory(kUsableBytes), fenced_memory(kUsableBytes), fenced_memory(kUsableBytes),
        fenced_memory(kUsableBytes)};
    return memories[slot] + (is_at_end_ ? kUsableBytes - bytes : 0);
  }

  void fill(std::byte* first, size_t count, float value) const {
    const size_t bytes = count * bytes_of(dtype_);
    if (dtype_ == DType::kFloat32 || dtype_ == DType::kComplex64)
      std::fill_n(reinterpret_cast<float*>(first), bytes / sizeof(float), value);
    else
      std::fill_n(reinterpret_cast<double*>(first), bytes / sizeof(double), value);
  }

  const RoutineTable& kernels_;
  DType dtype_;
  bool is_at_end_;
  Band band_;
  ptrdiff_t size_;
  Workspace workspace_;
};

bool try_order(const RoutineTable& kernels, DType dtype, bool is_at_end, ptrdiff_t n) {
  const auto banded = [&](ptrdiff_t cols, ptrdiff_t low, ptrdiff_t high) {
    return Band{nullptr, n, cols, low, high, 0, high - low, 0};
  };
  const Band lower = {nullptr, n, n, 1 - n, 0, 0, 0, 1};
  const Band upper = {nullptr, n, n, 0, n - 1, 0, n, -1};
  for (Band band : {lower, upper, banded(n, -2, 0), banded(n, 0, 26)}) {
    Trial trial(kernels, dtype, is_at_end, band);
    for (const Rest rest : {Rest::kZero, Rest::kSymmetric, Rest::kHermitian}) trial.multiply(rest);
    trial.update();
    trial.substitute(Rest::kZero);
    if (!trial.refuses_short_memory()) return false;
    if (band.high == 0)
      band.high = -1;
    else
      band.low = 1;
    Trial unit(kernels, dtype, is_at_end, band);
    unit.multiply(Rest::kUnit);
    unit.substitute(Rest::kUnit);
  }
  for (const ptrdiff_t width : {0, 1, 17}) {
    for (const ptrdiff_t cols : {n / 2, n, n + 20}) {
      Trial trial(kernels, dtype, is_at_end, banded(cols, -2 * width, width));
      trial.multiply(Rest::kZero);
      if (cols == n) trial.factor();
      if (!trial.refuses_short_memory()) return false;
    }
  }
  return true;
}

}  // namespace

int main() try {
  for (const KernelTable* target : runnable_targets()) {
    const RoutineTable& kernels = routine_table_of(*target);
    for (const DType dtype : {DType::kFloat32, DType::kFloat64, DType::kComplex64, DType::kComplex128}) {
      for (const ptrdiff_t n : {2, 3, 4, 5, 7, 8, 9, 16, 17, 18, 19, 33, 38}) {
        if (!try_order(kernels, dtype, true, n) || !try_order(kernels, dtype, false, n)) return 1;
      }
    }
    std::printf("%s: the routines on bands kept within their operands\n", target->name);
  }
  return 0;
} catch (const std::exception& error) {
  std::printf("%s\n", error.what());
  return 1;
}
