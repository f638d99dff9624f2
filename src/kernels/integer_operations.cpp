// The kernels of the operations on integers.
#include "kernels/elementwise.h"
#include "kernels/lookups.h"
#include "kernels/operations/integers.h"
#include "lanewise/operations.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

template <class T>
ElementKernel find(Op op) {
#define LANEWISE_CASE(opcode, body, arity) \
  case Op::opcode: return elementwise_kernel<LANEWISE_FUNCTION(integers::body), T, arity, 2>();
  switch (op) {
    LANEWISE_INTEGER_OPERATIONS(LANEWISE_CASE)
    default: return {};
  }
}

}  // namespace

ElementKernel find_integer_operation(Op op, DType dtype) {
  const auto visit = [op]<class T>() { return find<T>(op); };
  switch (dtype) {
    LANEWISE_INTEGER_DTYPES(LANEWISE_VISIT_DTYPE)
    default: return {};
  }
}

}  // namespace lanewise::LANEWISE_NAMESPACE
