// The kernels of the maths functions.
#include "kernels/elementwise.h"
#include "kernels/lookups.h"
#include "kernels/phased.h"
#include "lanewise/math.h"
#include "lanewise/operations.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

template <class T>
ElementKernel find(Op op) {
  if constexpr (kLanesOf < T >> 1) {
    if (op == Op::kExp) return phased_kernel<math::ExpPhases, LANEWISE_FUNCTION(math::exp), T>();
    if (op == Op::kSin) return phased_kernel<math::SinPhases, LANEWISE_FUNCTION(math::sin), T>();
    if (op == Op::kCos) return phased_kernel<math::CosPhases, LANEWISE_FUNCTION(math::cos), T>();
    if (op == Op::kAtanh) return phased_kernel<math::AtanhPhases, LANEWISE_FUNCTION(math::atanh), T>();
    if (op == Op::kPow) return phased_kernel<math::PowPhases, LANEWISE_FUNCTION(math::pow), T, 2>();
  }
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
