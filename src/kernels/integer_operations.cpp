// The kernels of the operations on integers.
#include "kernels/elementwise.h"
#include "kernels/lookups.h"
#include "kernels/operations/by_scalar.h"
#include "kernels/operations/integers.h"
#include "lanewise/operations.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

/// Fewer elements than this do not repay the preparation of a scalar operand.
constexpr size_t kLeastToPrepare = 64;

/// Runs `ByScalar` where only the second operand is a scalar and suits it, and `kGeneral` elsewhere.
template <class ByScalar, auto kGeneral>
void sweep_by_scalar(void* out, const void* const* in, unsigned scalars, size_t count) {
  using S = typename ByScalar::S;
  using T = typename S::Base;
  if (scalars != 2 || count < kLeastToPrepare) return kGeneral(out, in, scalars, count);
  const T scalar = *static_cast<const T*>(in[1]);
  if (!ByScalar::suits(scalar)) return kGeneral(out, in, scalars, count);
  const ByScalar apply{scalar};
  const auto* const x = static_cast<const T*>(in[0]);
  _Pragma("GCC unroll 2") for (size_t i = 0; i < count; i += S::kLanes) {
    store(static_cast<T*>(out) + i, apply(load<S>(x + i)));
  }
}

template <Op kOp, class Function, class T, int kArity>
constexpr ElementKernel integer_kernel() {
  constexpr ElementKernel kGeneral = elementwise_kernel<Function, T, kArity, 2>();
  ElementKernel kernel = kGeneral;
  if constexpr (kOp == Op::kFloorDiv) kernel.run = sweep_by_scalar<by_scalar::FloorDiv<T>, kGeneral.run>;
  if constexpr (kOp == Op::kMod) kernel.run = sweep_by_scalar<by_scalar::Mod<T>, kGeneral.run>;
  if constexpr (kOp == Op::kShiftLeft || kOp == Op::kShiftRight) {
    kernel.run = sweep_by_scalar<by_scalar::Shift<T, kOp == Op::kShiftLeft>, kGeneral.run>;
  }
  return kernel;
}

template <class T>
ElementKernel find(Op op) {
#define LANEWISE_CASE(opcode, body, arity) \
  case Op::opcode: return integer_kernel<Op::opcode, LANEWISE_FUNCTION(integers::body), T, arity>();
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
