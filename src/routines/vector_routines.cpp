#include "routines/vector_routines.h"

namespace lanewise {
namespace {

struct Vector {
  DType dtype;
  std::byte* data;
  size_t length;
};

Vector as_vector(const Operand& operand) {
  const Rectangle& shape = operand.array.shape;
  require(shape.rows == 1 && shape.col_stride == 1, "expected a contiguous vector");
  return {operand.dtype, operand.array.origin, shape.cols};
}

DType dtype_of_sums(DType dtype) {
  switch (dtype) {
    case DType::kInt8:
    case DType::kInt16:
    case DType::kInt32: return DType::kInt64;
    case DType::kUint8:
    case DType::kUint16:
    case DType::kUint32: return DType::kUint64;
    default: return dtype;
  }
}

}  // namespace

double run_filter(const Call& call) {
  const Vector out = as_vector(call.operands[0]);
  const Vector x = as_vector(call.operands[1]);
  const Vector mask = as_vector(call.operands[2]);
  require(out.dtype == x.dtype && mask.dtype == DType::kBool, "the dtypes do not suit filter");
  require(mask.length == x.length, "the mask has another length than the elements");
  call.kernels.filter(x.dtype)(out.data, out.length, x.data, reinterpret_cast<const uint8_t*>(mask.data),
                               x.length);
  return 0;
}

double run_take(const Call& call) {
  const Vector out = as_vector(call.operands[0]);
  const Vector x = as_vector(call.operands[1]);
  const Vector indices = as_vector(call.operands[2]);
  const TakeKernel kernel = call.kernels.take(x.dtype, indices.dtype);
  if (kernel == nullptr || out.dtype != x.dtype) refuse("the dtypes do not suit take");
  require(out.length == indices.length, "the result has another length than the indices");
  if (out.length == 0) return 0;
  require(x.length > 0, "there are no elements to take");
  kernel(out.data, x.data, x.length, indices.data, out.length);
  return 0;
}

double run_cumsum(const Call& call) {
  const Vector out = as_vector(call.operands[0]);
  const Vector x = as_vector(call.operands[1]);
  const CumsumKernel kernel = call.kernels.cumsum(x.dtype);
  if (kernel == nullptr || out.dtype != dtype_of_sums(x.dtype)) refuse("the dtypes do not suit cumsum");
  require(out.length == x.length, "the result has another length than the elements");
  kernel(out.data, x.data, x.length);
  return 0;
}

double run_search(Search wanted, const Call& call) {
  const Vector x = as_vector(call.operands[0]);
  const Vector value = as_vector(call.operands[1]);
  const SearchKernel kernel = call.kernels.search(wanted, x.dtype);
  if (kernel == nullptr) refuse("the dtype does not suit a search");
  require(value.dtype == x.dtype && value.length == 1, "a search takes one value of the elements' dtype");
  return static_cast<double>(kernel(x.data, x.length, value.data));
}

}  // namespace lanewise
