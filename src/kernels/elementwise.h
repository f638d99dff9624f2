// Makes a kernel of an operation's body. What the body returns decides how it is stored: a Vec as numbers, a
// Complex as pairs, and a Mask as bools.
#pragma once

#include "kernels/sweep.h"
#include "math/complex/complex.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

using math::Complex;

template <class T>
LANEWISE_INLINE Vec<Native<T>> load_lanes(const T* from) {
  return load<Native<T>>(from);
}

template <class T>
LANEWISE_INLINE Complex<Native<T>> load_lanes(const Pair<T>* from) {
  const auto low = load<Native<T>>(&from->re);
  const auto high = load<Native<T>>(&from->re + kLanesOf<T>);
  return {deinterleave_even(low, high), deinterleave_odd(low, high)};
}

template <class S>
LANEWISE_INLINE void store_lanes(typename S::Base* to, Vec<S> x) {
  store(to, x);
}

template <class S>
LANEWISE_INLINE void store_lanes(Pair<typename S::Base>* to, Complex<S> z) {
  store(&to->re, interleave_low(z.re, z.im));
  store(&to->re + S::kLanes, interleave_high(z.re, z.im));
}

template <class Result>
struct Storing;
template <class S>
struct Storing<Vec<S>> {
  using Element = typename S::Base;
  static constexpr bool kIsMask = false;
  static constexpr size_t kLanes = S::kLanes;
};
template <class S>
struct Storing<Complex<S>> : Storing<Vec<S>> {
  using Element = Pair<typename S::Base>;
};
template <class S>
struct Storing<Mask<S>> : Storing<Vec<S>> {
  using Element = uint8_t;
  static constexpr bool kIsMask = true;
};

/// Applies `Function` to `kUnroll` vectors of elements of type T.
template <class Function, class T, int kOperands, size_t kUnroll>
struct Elementwise {
  static auto sample(const T* p) {
    if constexpr (kOperands == 1) return Function{}(load_lanes(p));
    if constexpr (kOperands == 2) return Function{}(load_lanes(p), load_lanes(p));
    if constexpr (kOperands == 3) return Function{}(load_lanes(p), load_lanes(p), load_lanes(p));
  }
  using Result = decltype(sample(nullptr));
  using Bytes = Native<uint8_t>;

  using In = T;
  using Out = typename Storing<Result>::Element;
  static constexpr int kArity = kOperands;
  static constexpr size_t kLanes = Storing<Result>::kLanes;
  static constexpr bool kPacksMasks = Storing<Result>::kIsMask && kLanes < Bytes::kLanes;
  static constexpr size_t kGranule = kPacksMasks ? Bytes::kLanes : kUnroll * kLanes;
  static constexpr DType kResult = Storing<Result>::kIsMask ? DType::kBool : kDTypeOf<Out>;

  template <class... Operand>
  [[gnu::always_inline]] static void run(Out* out, const Operand*... in) {
    // Independent vectors side by side hide each other's latency.
    Result results[kGranule / kLanes];
    uint64_t bits = 0;
    LANEWISE_UNROLL for (size_t v = 0; v < kGranule / kLanes; v++) {
      results[v] = Function{}(load_lanes(in + v * kLanes)...);
      if constexpr (kPacksMasks) bits |= mask_to_bits(results[v]) << (v * kLanes);
    }
    if constexpr (kPacksMasks) {
      store_bools(out, mask_from_bits<Bytes>(bits));
    } else {
      LANEWISE_UNROLL for (size_t v = 0; v < kGranule / kLanes; v++)
          store_result(out + v * kLanes, results[v]);
    }
  }

  [[gnu::always_inline]] static void store_result(Out* out, Result result) {
    if constexpr (!Storing<Result>::kIsMask) {
      store_lanes(out, result);
    } else if constexpr (kLanes == 1) {
      *out = any_true(result);
    } else {
      store_bools(out, reinterpret_mask<uint8_t>(result));
    }
  }

  [[gnu::always_inline]] static void store_bools(uint8_t* out, Mask<Bytes> mask) {
    store(out, select(mask, broadcast<Bytes>(1), zero<Bytes>()));
  }
};

/// A target of one lane gains too little from unrolling to pay for the code.
template <class Function, class T, int kArity, size_t kUnroll>
constexpr ElementKernel elementwise_kernel(bool is_costly = false) {
  using Body = Elementwise<Function, T, kArity, (kLanesOf<double> > 1 ? kUnroll : 1)>;
  return kernel_of<Body>(Body::kResult, is_costly);
}

/// A function template as a type.
#define LANEWISE_FUNCTION(name) decltype([](auto... x) __attribute__((always_inline)) { return name(x...); })

}  // namespace
}  // namespace lanewise::LANEWISE_NAMESPACE
