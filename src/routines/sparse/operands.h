// The arguments of the sparse routines, in the form that their kernels take. Those check the indices.
#pragma once

#include <limits>
#include <type_traits>

#include "kernels/sparse/sparse_table.h"
#include "routines/products/operands.h"
#include "routines/products/product.h"

namespace lanewise::sparse {

using products::Range;

constexpr size_t kMaxIndex = std::numeric_limits<int32_t>::max();

/// A context with the kernels of one dtype.
template <class T>
struct TypedContext : Context {
  const Kernels<T>& sparse;
  const products::ProductKernels<T>& dense;
};

/// Gives what `run` makes of the TypedContext for a float or complex dtype.
template <class Run>
auto with_dtype(const Context& context, DType dtype, Run run) {
  const SparseTable& table = *context.kernels.sparse;
  return products::with_product_kernels(
      context, dtype, [&]<class T>(const products::ProductKernels<T>& dense) {
        if constexpr (std::is_same_v<T, float>)
          return run(TypedContext<T>{context, table.floats[is_complex(dtype)], dense});
        else
          return run(TypedContext<T>{context, table.doubles[is_complex(dtype)], dense});
      });
}

inline Pattern pattern_of(const CompressedArgument& a) {
  return {a.indptr, a.indices, a.outer_size, a.inner_size, a.entries};
}

template <class T>
Csr<T> csr_of(const CompressedArgument& a) {
  return {pattern_of(a), static_cast<const T*>(a.values)};
}

/// A Pattern or Csr with only the rows in `range`.
template <class Some>
Some rows_in(Some all, Range range) {
  all.indptr += range.begin;
  all.outer_size = range.size();
  return all;
}

}  // namespace lanewise::sparse
