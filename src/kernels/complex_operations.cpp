// The kernels of the operations on complex numbers.
#include "kernels/elementwise.h"
#include "kernels/lookups.h"
#include "kernels/operations/complexes.h"
#include "lanewise/operations.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

/// Applies `Function` to complex numbers as they lie in memory, with re and im in neighbouring lanes.
template <class Function, class T, int kOperands>
struct Interleaved {
  using Parts = Elementwise<Function, decltype(T::re), kOperands, 4>;
  using In = T;
  using Out = T;
  static constexpr int kArity = kOperands;
  static constexpr size_t kGranule = Parts::kGranule / 2;

  template <class... Operand>
  [[gnu::always_inline]] static void run(T* out, const Operand*... in) {
    Parts::run(&out->re, &in->re...);
  }
};

/// The operations so cheap that parting re from im, and joining them again, would be most of their time.
template <class T>
ElementKernel find_interleaved(Op op) {
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are template arguments.
#define LANEWISE_INTERLEAVED_CASE(opcode, body, arity) \
  case Op::opcode: return kernel_of<Interleaved<LANEWISE_FUNCTION(body), T, arity>>(kDTypeOf<T>);
  // NOLINTEND(bugprone-macro-parentheses)
  switch (op) {
    LANEWISE_INTERLEAVED_CASE(kAdd, simd::add, 2)
    LANEWISE_INTERLEAVED_CASE(kSub, simd::sub, 2)
    LANEWISE_INTERLEAVED_CASE(kNeg, simd::neg, 1)
    LANEWISE_INTERLEAVED_CASE(kMul, math::mul_interleaved, 2)
    LANEWISE_INTERLEAVED_CASE(kSquare, complexes::square_interleaved, 1)
    LANEWISE_INTERLEAVED_CASE(kConj, complexes::conj_interleaved, 1)
    default: return {};
  }
}

template <class T>
ElementKernel find(Op op) {
  using Part = decltype(T::re);
  if constexpr (kLanesOf < Part >> 1) {
    if (const ElementKernel kernel = find_interleaved<T>(op); kernel.run != nullptr) return kernel;
  }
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
