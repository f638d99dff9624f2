// The operands of the sparse routines. Their extents are checked here, and what they hold by the kernels.
#pragma once

#include <limits>

#include "kernels/sparse/sparse_table.h"
#include "routines/products/operands.h"
#include "routines/products/product.h"

namespace lanewise::sparse {

using products::Range;

constexpr size_t kMaxIndex = std::numeric_limits<int32_t>::max();

/// A call whose values have the dtype of its first operand.
template <class T>
struct TypedCall : Call {
  const Kernels<T>& sparse;
  const products::ProductKernels<T>& dense;
};

/// Gives what `run` makes of `call` as a TypedCall.
template <class Run>
double with_dtype(const Call& call, Run run) {
  const SparseTable& sparse = *call.kernels.sparse;
  const ProductTable& dense = *call.kernels.products;
  switch (call.operands[0].dtype) {
    case DType::kFloat32: return run(TypedCall<float>{call, sparse.floats[0], dense.floats[0]});
    case DType::kComplex64: return run(TypedCall<float>{call, sparse.floats[1], dense.floats[1]});
    case DType::kFloat64: return run(TypedCall<double>{call, sparse.doubles[0], dense.doubles[0]});
    case DType::kComplex128: return run(TypedCall<double>{call, sparse.doubles[1], dense.doubles[1]});
    default: refuse("the dtype does not suit a sparse routine");
  }
}

/// The size counts elements, of which a complex one is two of T.
template <class T>
std::span<T> vector_at(const Call& call, size_t index, DType dtype) {
  const auto& [actual, array] = call.operands[index];
  require(actual == dtype && array.shape.rows == 1 && array.shape.col_stride == 1 &&
              array.shape.cols <= kMaxIndex + 1,
          "an array of sparse storage is not a contiguous vector of its dtype");
  // Kernels prefetch ahead of even an empty array, and nothing may be added to a null pointer.
  static T nowhere = {};
  return {array.origin == nullptr ? &nowhere : reinterpret_cast<T*>(array.origin), array.shape.cols};
}

/// From the starts at `index` and the indices after them.
inline Pattern pattern_at(const Call& call, size_t index, size_t length) {
  const auto starts = vector_at<const uint32_t>(call, index, DType::kInt32);
  const auto indices = vector_at<const uint32_t>(call, index + 1, DType::kInt32);
  require(!starts.empty() && length <= kMaxIndex, "an extent of sparse storage is out of range");
  return {starts.data(), indices.data(), starts.size() - 1, length, indices.size()};
}

/// From the values at `index`, and the pattern after them.
template <class T>
Lines<T> lines_at(const TypedCall<T>& call, size_t index, size_t length) {
  const auto values = vector_at<const T>(call, index, call.operands[0].dtype);
  const Pattern pattern = pattern_at(call, index + 1, length);
  require(values.size() == pattern.entries, "the values and the indices differ in number");
  return {pattern, values.data()};
}

template <class T>
Block<T> dense_at(const Call& call, size_t index) {
  require(call.operands[index].dtype == call.operands[0].dtype, "the dtypes of a sparse routine differ");
  return products::block_of<T>(call.operands[index]);
}

/// The first operand, if it is dense.
template <class T>
Block<T> result_of(const Call& call) {
  const Block<T> out = dense_at<T>(call, 0);
  require(out.data == nullptr || (out.row_stride != 0 && out.col_stride != 0),
          "the result repeats an element");
  return out;
}

/// A Pattern or Lines with only the lines in `range`.
template <class Some>
Some lines_in(Some all, Range range) {
  all.starts += range.begin;
  all.lines = range.size();
  return all;
}

}  // namespace lanewise::sparse
