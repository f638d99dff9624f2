// What shared code knows of the kernels that work on whole arrays, and so cannot be fused into a formula.
#pragma once

#include "kernels/kernel_table.h"

namespace lanewise {

/// Copies the elements of `x` whose mask byte is not zero, and stops when `out` holds `room` of them.
using FilterKernel = void (*)(void* out, size_t room, const void* x, const uint8_t* mask, size_t count);

/// `out[i] = x[indices[i]]` for an `x` of `length` above 0. An index outside it gives one of its elements, so
/// that a thread which changes the indices meanwhile can do no harm.
using TakeKernel = void (*)(void* out, const void* x, size_t length, const void* indices, size_t count);

/// `out[i] = x[0] + ... + x[i]`, where integers become 64 bits wide.
using CumsumKernel = void (*)(void* out, const void* x, size_t count);

/// A descent is an element that is not at or below the next.
enum class Search : uint8_t {
  kFirstEqual,
  kLastEqual,
  kCountEqual,
  kFirstDescent,
  kFirstNaN,
  kFirstNonFinite
};

/// Gives an index, -1 for none, or a count. `value` is one element.
using SearchKernel = ptrdiff_t (*)(const void* x, size_t count, const void* value);

struct SolverKernels;

/// In kernels/bands/band_table.h.
struct BandKernels;

/// In kernels/products/product_table.h.
struct ProductTable;

/// In kernels/sparse/sparse_table.h.
struct SparseTable;

/// One target's routines. A lookup that finds nothing gives null.
struct RoutineTable {
  FilterKernel (*filter)(DType dtype);
  TakeKernel (*take)(DType dtype, DType index);
  CumsumKernel (*cumsum)(DType dtype);
  SearchKernel (*search)(Search wanted, DType dtype);
  const ProductTable* products;
  const SparseTable* sparse;
  const SolverKernels* (*solvers)(DType dtype);
  const BandKernels* (*bands)(DType dtype);
};

}  // namespace lanewise
