// Runs the solvers' kernels of every target on matrices and workspace that touch an unreadable page,
// first with their end and then with their start. A load or a store that passes one ends the process.
#include <algorithm>
#include <cstdio>
#include <vector>

#include "fenced_memory.h"
#include "kernels/solver_table.h"
#include "routines/routines.h"
#include "runtime/cpu.h"

namespace {

using namespace lanewise;

constexpr size_t kUsableBytes = size_t{1} << 20;

struct Layout {
  bool is_column_major;
  ptrdiff_t row_step;
  ptrdiff_t col_step;
};

constexpr Layout kLayouts[] = {{false, 1, 1}, {true, 1, 1}, {false, -1, 1}, {true, -1, 1}, {true, 2, -1}};

/// Places each operand of a call in memory of its own.
class Trial {
 public:
  Trial(DType dtype, Layout layout, bool is_at_end) : dtype_(dtype), layout_(layout), is_at_end_(is_at_end) {}

  /// A matrix that is positive definite if it is square, so that no kernel stops early.
  Panel matrix(int slot, size_t rows, size_t cols) const {
    const auto [m, n] = std::pair(static_cast<ptrdiff_t>(rows), static_cast<ptrdiff_t>(cols));
    const ptrdiff_t down = layout_.row_step * (layout_.is_column_major ? 1 : n * std::abs(layout_.col_step));
    const ptrdiff_t across =
        layout_.col_step * (layout_.is_column_major ? m * std::abs(layout_.row_step) : 1);
    const auto bytes = static_cast<ptrdiff_t>(bytes_of(dtype_));
    const ptrdiff_t extent = (m - 1) * std::abs(down) + (n - 1) * std::abs(across) + 1;
    const ptrdiff_t before =
        std::max<ptrdiff_t>((1 - m) * down, 0) + std::max<ptrdiff_t>((1 - n) * across, 0);
    std::byte* const origin = place(slot, extent * bytes) + before * bytes;
    for (ptrdiff_t i = 0; i < m; i++) {
      for (ptrdiff_t j = 0; j < n; j++) fill(origin + (i * down + j * across) * bytes, i == j ? 200 : 1);
    }
    return {{rows, cols, down, across}, origin};
  }

  int32_t* distances(size_t count) const {
    return reinterpret_cast<int32_t*>(place(3, count * sizeof(int32_t)));
  }

  void* workspace(size_t elements) const {
    return place(4, (elements * bytes_of(dtype_) + kCacheLine - 1) / kCacheLine * kCacheLine);
  }

 private:
  [[nodiscard]] std::byte* place(int slot, size_t bytes) const {
    static const std::vector<std::byte*> memories = [] {
      std::vector<std::byte*> all(5);
      for (std::byte*& memory : all) memory = fenced_memory(kUsableBytes);
      return all;
    }();
    return memories[slot] + (is_at_end_ ? kUsableBytes - bytes : 0);
  }

  void fill(std::byte* element, float value) const {
    const size_t parts = is_complex(dtype_) ? 2 : 1;
    if (bytes_of(dtype_) == parts * sizeof(float))
      std::fill_n(reinterpret_cast<float*>(element), parts, value);
    else
      std::fill_n(reinterpret_cast<double*>(element), parts, value);
  }

  DType dtype_;
  Layout layout_;
  bool is_at_end_;
};

/// Whether every kernel ran to its end on a panel of `rows` by `cols`.
bool try_kernels(const SolverKernels& kernels, const Trial& trial, size_t rows, size_t cols) {
  const auto columns = [&](size_t length) {
    return trial.workspace(packed_elements(cols, kMaxPanelWidth) + packed_elements(cols, length));
  };
  int32_t* const distances = trial.distances(cols);
  kernels.lu_panel(trial.matrix(0, rows, cols), distances, columns(rows));
  // The last row, and then what another thread might write after the check.
  for (const int32_t last : {static_cast<int32_t>(rows - cols), static_cast<int32_t>(rows - cols + 1), -1}) {
    distances[0] = static_cast<int32_t>(rows - 1);
    distances[cols - 1] = last;
    kernels.swap_rows(trial.matrix(0, rows, cols), distances, cols, rows % 2 == 0);
  }
  kernels.householder_panel(trial.matrix(0, rows, cols), trial.matrix(1, rows, cols),
                            trial.matrix(2, cols, cols), columns(rows));
  kernels.substitute(trial.matrix(0, cols, rows), trial.matrix(1, cols, cols), false, true,
                     trial.workspace(packed_elements(kMaxPanelWidth, kMaxPanelWidth)));
  const double rotation[] = {0.6, 0.8, 0};
  kernels.rotate(trial.matrix(0, 1, rows), trial.matrix(1, 1, rows), rotation);
  return kernels.norm1(trial.matrix(0, cols, rows), false, trial.workspace(packed_elements(2, rows))) >=
             200 &&
         kernels.norm1(trial.matrix(0, cols, cols), true, trial.workspace(packed_elements(2, cols))) >= 200 &&
         kernels.cholesky_block(trial.matrix(0, cols, cols), columns(cols)) == -1;
}

bool try_shapes(const SolverKernels& kernels, const Trial& trial) {
  for (size_t rows = 1; rows <= 130; rows++) {
    if (!try_kernels(kernels, trial, rows, 1 + (rows - 1) % 19)) return false;
  }
  for (const size_t cols : {31, 32, 33, 63, 64}) {
    if (!try_kernels(kernels, trial, cols, cols)) return false;
  }
  return try_kernels(kernels, trial, 257, 16);
}

}  // namespace

int main() {
  for (const KernelTable* target : runnable_targets()) {
    for (const DType dtype : {DType::kFloat32, DType::kFloat64, DType::kComplex64, DType::kComplex128}) {
      const SolverKernels& kernels = *routine_table_of(*target).solvers(dtype);
      for (const Layout& layout : kLayouts) {
        if (!try_shapes(kernels, {dtype, layout, true}) || !try_shapes(kernels, {dtype, layout, false}))
          return 1;
      }
    }
    std::printf("%s: the solvers kept within their matrices\n", target->name);
  }
  return 0;
}
