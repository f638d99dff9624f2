// What shared code knows of one target's kernels that work on whole arrays.
#pragma once

#include "kernels/kernel_table.h"

namespace lanewise {

/// In lanewise/kernel_bodies.h, which is generated.
struct KernelBodies;

/// In kernels/solver_table.h.
struct SolverKernels;

/// In kernels/bands/band_table.h.
struct BandKernels;

/// In kernels/products/product_table.h.
struct ProductTable;

/// In kernels/sparse/sparse_table.h.
struct SparseTable;

struct RoutineTable {
  /// The routines whose bodies are compiled for each target. The rest serves the bodies in shared code.
  const KernelBodies* bodies;
  const ProductTable* products;
  const SparseTable* sparse;
  /// These two give null for a dtype that is not float or complex.
  const SolverKernels* (*solvers)(DType dtype);
  const BandKernels* (*bands)(DType dtype);
};

}  // namespace lanewise
