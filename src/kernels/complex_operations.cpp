// The kernels of the operations on complex numbers.
#include "kernels/elementwise.h"
#include "kernels/lookups.h"
#include "kernels/operations/complexes.h"
#include "lanewise/operations.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

template <class T>
ElementKernel find(Op op) {
#define LANEWISE_CASE(opcode, body, arity)                                      \
  case Op::opcode:                                                              \
    return elementwise_kernel<LANEWISE_FUNCTION(complexes::body), T, arity, 1>( \
        op == Op::kExp || op == Op::kLog || op == Op::kPow || op == Op::kSqrt);
  switch (op) {
    LANEWISE_COMPLEX_OPERATIONS(LANEWISE_CASE)
    default: return {};
  }
}

}  // namespace

ElementKernel find_complex_operation(Op op, DType dtype) {
  return dtype == DType::kComplex64 ? find<Pair<float>>(op) : find<Pair<double>>(op);
}

}  // namespace lanewise::LANEWISE_NAMESPACE
