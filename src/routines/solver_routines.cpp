#include "routines/solver_routines.h"

#include <limits>

#include "kernels/solver_table.h"
#include "runtime/thread_pool.h"

namespace lanewise {
namespace {

/// A substitution is shared out in runs of this many right sides, if it has at least this many products.
constexpr size_t kSidesPerTask = 256;
constexpr size_t kProductsForThreads = size_t{1} << 21;

const SolverKernels& kernels_for(const Call& call) {
  const SolverKernels* const kernels = call.kernels.solvers(call.operands[0].dtype);
  if (kernels == nullptr) refuse("the dtype does not suit a solver");
  return *kernels;
}

/// An operand that has the dtype of the first.
Panel panel_at(const Call& call, size_t index) {
  const auto& [dtype, array] = call.operands[index];
  require(dtype == call.operands[0].dtype, "the matrices differ in dtype");
  return {array.shape, array.origin};
}

std::span<int32_t> distances_at(const Call& call, size_t index) {
  const auto& [dtype, array] = call.operands[index];
  require(dtype == DType::kInt32 && array.shape.rows == 1 && array.shape.col_stride == 1,
          "expected a contiguous vector of int32");
  return {reinterpret_cast<int32_t*>(array.origin), array.shape.cols};
}

bool is_empty(const Panel& a) { return a.rows == 0 || a.cols == 0; }

bool has_shape(const Panel& a, size_t rows, size_t cols) { return a.rows == rows && a.cols == cols; }

void require_narrow(const Panel& a) {
  require(a.cols <= kMaxPanelWidth && a.cols <= a.rows && a.rows <= std::numeric_limits<int32_t>::max(),
          "a panel is too wide or too tall");
}

size_t sheet_bytes(const Call& call, size_t lines, size_t length) {
  return sheet_elements(lines, length) * bytes_of(call.operands[0].dtype);
}

void* scratch_for_columns(const Call& call, const Panel& a) {
  return call.scratch.reserve(sheet_bytes(call, a.cols, kMaxPanelWidth) + sheet_bytes(call, a.cols, a.rows));
}

}  // namespace

double run_substitute(const Call& call) {
  const SolverKernels& kernels = kernels_for(call);
  const Panel b = panel_at(call, 0);
  const Panel lower = panel_at(call, 1);
  const bool is_unit = call.flag(0);
  const bool is_conjugated = call.flag(1);
  require_narrow(lower);
  require(has_shape(lower, b.rows, b.rows), "the triangle does not fit the right sides");
  if (is_empty(b)) return 0;

  const bool is_shared = call.threads > 1 && b.cols >= kProductsForThreads / (b.rows * b.rows / 2 + 1);
  const size_t sides = is_shared ? kSidesPerTask : b.cols;
  const int threads = is_shared ? call.threads : 1;
  const size_t bytes = sheet_bytes(call, kMaxPanelWidth, kMaxPanelWidth);
  std::byte* const scratch = call.scratch.reserve(threads * bytes);
  const ptrdiff_t step = b.col_stride * static_cast<ptrdiff_t>(bytes_of(call.operands[0].dtype));
  parallel_for(threads, (b.cols + sides - 1) / sides, [&](size_t task, int worker) {
    Panel part = b;
    part.cols = std::min(sides, b.cols - task * sides);
    part.origin = static_cast<std::byte*>(b.origin) + static_cast<ptrdiff_t>(task * sides) * step;
    kernels.substitute(part, lower, is_unit, is_conjugated, scratch + worker * bytes);
  });
  return 0;
}

double run_swap_rows(const Call& call) {
  const SolverKernels& kernels = kernels_for(call);
  const Panel a = panel_at(call, 0);
  const std::span<const int32_t> distances = distances_at(call, 1);
  const bool is_backwards = call.flag(0);
  require(distances.size() <= a.rows, "there are more swaps than rows");
  for (size_t i = 0; i < distances.size(); i++) {
    require(distances[i] >= 0 && static_cast<size_t>(distances[i]) < a.rows - i, "a pivot is out of range");
  }
  if (!is_empty(a)) kernels.swap_rows(a, distances.data(), distances.size(), is_backwards);
  return 0;
}

double run_lu_panel(const Call& call) {
  const SolverKernels& kernels = kernels_for(call);
  const Panel a = panel_at(call, 0);
  const std::span<int32_t> distances = distances_at(call, 1);
  require_narrow(a);
  require(distances.size() == a.cols, "expected one pivot for each column");
  if (!is_empty(a)) kernels.lu_panel(a, distances.data(), scratch_for_columns(call, a));
  return 0;
}

double run_cholesky_block(const Call& call) {
  const SolverKernels& kernels = kernels_for(call);
  const Panel a = panel_at(call, 0);
  require_narrow(a);
  require(a.rows == a.cols, "expected a square block");
  return is_empty(a) ? -1 : static_cast<double>(kernels.cholesky_block(a, scratch_for_columns(call, a)));
}

double run_householder_panel(const Call& call) {
  const SolverKernels& kernels = kernels_for(call);
  const Panel a = panel_at(call, 0);
  const Panel v = panel_at(call, 1);
  const Panel t = panel_at(call, 2);
  require_narrow(a);
  require(has_shape(v, a.rows, a.cols) && has_shape(t, a.cols, a.cols),
          "the reflectors do not fit the panel");
  if (!is_empty(a)) kernels.householder_panel(a, v, t, scratch_for_columns(call, a));
  return 0;
}

double run_norm1(const Call& call) {
  const SolverKernels& kernels = kernels_for(call);
  const Panel a = panel_at(call, 0);
  const bool is_hermitian = call.flag(0);
  require(!is_hermitian || a.rows == a.cols, "expected a square matrix");
  return is_empty(a) ? 0 : kernels.norm1(a, is_hermitian, call.scratch.reserve(sheet_bytes(call, 2, a.cols)));
}

double run_rotate(const Call& call) {
  const SolverKernels& kernels = kernels_for(call);
  const Panel x = panel_at(call, 0);
  const Panel y = panel_at(call, 1);
  require(x.rows == 1 && has_shape(y, 1, x.cols), "expected two vectors of one length");
  if (!is_empty(x)) kernels.rotate(x, y, call.numbers.data());
  return 0;
}

}  // namespace lanewise
