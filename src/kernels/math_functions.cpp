// The kernels of the maths functions.
#include "kernels/elementwise.h"
#include "kernels/lookups.h"
#include "lanewise/math.h"
#include "lanewise/operations.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

template <class T>
ElementKernel find(Op op) {
#define LANEWISE_CASE(opcode, body, arity) \
  case Op::opcode: return elementwise_kernel<LANEWISE_FUNCTION(math::body), T, arity, 2>(true);
  switch (op) {
    LANEWISE_MATH_OPERATIONS(LANEWISE_CASE)
    default: return {};
  }
}

}  // namespace

ElementKernel find_math_function(Op op, DType dtype) {
  return dtype == DType::kFloat32 ? find<float>(op) : find<double>(op);
}

}  // namespace lanewise::LANEWISE_NAMESPACE
