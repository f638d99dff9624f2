// The bodies of the routines in solvers.yaml, which give their kernels workspace and threads.
#include <limits>

#include "kernels/solver_table.h"
#include "lanewise/routines/solvers.h"
#include "routines/routines.h"
#include "runtime/thread_pool.h"

namespace lanewise {
namespace {

/// A substitution is shared out in runs of this many right sides, if it has at least this many products.
constexpr size_t kSidesPerTask = 256;
constexpr size_t kProductsForThreads = size_t{1} << 21;

const SolverKernels& kernels_for(const Context& context, const MatrixArgument& a) {
  return *context.kernels.solvers(a.dtype);
}

bool is_empty(const Panel& a) { return a.rows == 0 || a.cols == 0; }

void require_narrow(const Panel& a) {
  require(a.cols <= kMaxPanelWidth && a.cols <= a.rows && a.rows <= std::numeric_limits<int32_t>::max(),
          "a panel is too wide or too tall");
}

size_t packed_bytes(const MatrixArgument& a, size_t lines, size_t length) {
  return packed_elements(lines, length) * bytes_of(a.dtype);
}

void* workspace_for_columns(const Context& context, const MatrixArgument& a) {
  return context.workspace.reserve(packed_bytes(a, a.cols, kMaxPanelWidth) + packed_bytes(a, a.cols, a.rows));
}

}  // namespace

void run_substitute(const SubstituteArguments& arguments, const Context& context) {
  const MatrixArgument& b = arguments.b;
  const SolverKernels& kernels = kernels_for(context, b);
  require_narrow(arguments.lower);
  if (is_empty(b)) return;

  const bool is_shared = context.threads > 1 && b.cols >= kProductsForThreads / (b.rows * b.rows / 2 + 1);
  const size_t sides = is_shared ? kSidesPerTask : b.cols;
  const int threads = is_shared ? context.threads : 1;
  const size_t bytes = packed_bytes(b, kMaxPanelWidth, kMaxPanelWidth);
  std::byte* const workspace = context.workspace.reserve(threads * bytes);
  const ptrdiff_t step = b.col_stride * static_cast<ptrdiff_t>(bytes_of(b.dtype));
  parallel_for(threads, (b.cols + sides - 1) / sides, [&](size_t task, int worker) {
    Panel part = b;
    part.cols = std::min(sides, b.cols - task * sides);
    part.origin = static_cast<std::byte*>(b.origin) + static_cast<ptrdiff_t>(task * sides) * step;
    kernels.substitute(part, arguments.lower, arguments.is_unit, arguments.is_conjugated,
                       workspace + worker * bytes);
  });
}

void run_swap_rows(const SwapRowsArguments& arguments, const Context& context) {
  const auto& [a, swaps, is_backwards] = arguments;
  const auto* const distances = static_cast<const int32_t*>(swaps.data);
  require(swaps.length <= a.rows, "there are more swaps than rows");
  for (size_t i = 0; i < swaps.length; i++) {
    require(distances[i] >= 0 && static_cast<size_t>(distances[i]) < a.rows - i, "a pivot is out of range");
  }
  if (!is_empty(a)) kernels_for(context, a).swap_rows(a, distances, swaps.length, is_backwards);
}

void run_lu_panel(const LuPanelArguments& arguments, const Context& context) {
  const auto& [a, swaps] = arguments;
  require_narrow(a);
  if (is_empty(a)) return;
  kernels_for(context, a).lu_panel(a, static_cast<int32_t*>(swaps.data), workspace_for_columns(context, a));
}

int64_t run_cholesky_block(const CholeskyBlockArguments& arguments, const Context& context) {
  const MatrixArgument& a = arguments.a;
  require_narrow(a);
  return is_empty(a) ? -1 : kernels_for(context, a).cholesky_block(a, workspace_for_columns(context, a));
}

void run_householder_panel(const HouseholderPanelArguments& arguments, const Context& context) {
  const auto& [a, v, t] = arguments;
  require_narrow(a);
  if (!is_empty(a)) kernels_for(context, a).householder_panel(a, v, t, workspace_for_columns(context, a));
}

double run_norm1(const Norm1Arguments& arguments, const Context& context) {
  const auto& [a, is_hermitian] = arguments;
  if (is_empty(a)) return 0;
  return kernels_for(context, a)
      .norm1(a, is_hermitian, context.workspace.reserve(packed_bytes(a, 2, a.cols)));
}

void run_rotate(const RotateArguments& arguments, const Context& context) {
  const auto& [x, y, c, s] = arguments;
  const double rotation[] = {c, s.re, s.im};
  if (!is_empty(x)) kernels_for(context, x).rotate(x, y, rotation);
}

}  // namespace lanewise
