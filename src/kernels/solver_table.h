// What shared code knows of the solvers' kernels. src/routines/solvers.yaml says what each computes.
#pragma once

#include "kernels/routine_arguments.h"

namespace lanewise {

/// The most columns that a panel or a triangle may have.
constexpr size_t kMaxPanelWidth = 64;

/// A kernel's working copy of a row or a column has at most this many elements of padding.
constexpr size_t kMaxLinePadding = 192;

/// The elements of workspace that hold a working copy of `lines` rows or columns.
constexpr size_t packed_elements(size_t lines, size_t length) { return lines * (length + kMaxLinePadding); }

/// The kernels of one dtype. No matrix is empty. The workspace is aligned to a cache line, and uninitialized.
struct SolverKernels {
  /// Workspace: a packed panel of kMaxPanelWidth by kMaxPanelWidth.
  void (*substitute)(const Panel& b, const Panel& lower, bool is_unit, bool is_conjugated, void* workspace);
  /// A distance that leads outside `a` swaps nothing, so a thread which changes it meanwhile can do no harm.
  void (*swap_rows)(const Panel& a, const int32_t* distances, size_t count, bool is_backwards);
  /// Workspace, here and in the next two: a packed panel with a line of kMaxPanelWidth for each column of
  /// `a`, and a packed panel of those columns.
  void (*lu_panel)(const Panel& a, int32_t* distances, void* workspace);
  ptrdiff_t (*cholesky_block)(const Panel& a, void* workspace);
  void (*householder_panel)(const Panel& a, const Panel& v, const Panel& t, void* workspace);
  /// Workspace: a packed panel of two rows of `a`.
  double (*norm1)(const Panel& a, bool is_hermitian, void* workspace);
  /// `x` and `y` are single rows. The rotation is c, then the two parts of s.
  void (*rotate)(const Panel& x, const Panel& y, const double* rotation);
};

}  // namespace lanewise
