// The kernels of the cheap operations on floats.
#include "kernels/elementwise.h"
#include "kernels/lookups.h"
#include "kernels/operations/floats.h"
#include "lanewise/operations.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

template <class T>
ElementKernel find(Op op) {
#define LANEWISE_CASE(opcode, body, arity)                               \
  case Op::opcode:                                                       \
    return elementwise_kernel<LANEWISE_FUNCTION(floats::body), T, arity, \
                              (Op::opcode == Op::kMod || Op::opcode == Op::kFloorDiv ? 1 : 4)>();
  switch (op) {
    LANEWISE_FLOAT_OPERATIONS(LANEWISE_CASE)
    default: return {};
  }
}

}  // namespace

ElementKernel find_float_operation(Op op, DType dtype) {
  return dtype == DType::kFloat32 ? find<float>(op) : find<double>(op);
}

}  // namespace lanewise::LANEWISE_NAMESPACE
