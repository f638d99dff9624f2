// Real and complex arithmetic under one set of names, so that each solver is written once.
#pragma once

#include "kernels/element_types.h"

namespace lanewise::LANEWISE_NAMESPACE::solvers {

/// A real or complex number, or a vector of them with the parts in separate registers.
template <class Part, bool kComplex>
struct Number {
  Part re;
};

template <class Part>
struct Number<Part, true> {
  Part re, im;
};

/// The elements of a matrix: float, double, or a Pair of either.
template <class E>
struct Real {
  using Type = E;
};
template <class T>
struct Real<Pair<T>> {
  using Type = T;
};
template <class E>
using RealOf = typename Real<E>::Type;

template <class E>
constexpr ptrdiff_t kParts = kIsPair<E> ? 2 : 1;

template <class E>
using Element = Number<RealOf<E>, kIsPair<E>>;
template <class E>
using Reals = Vec<Native<RealOf<E>>>;
template <class E>
using Lanes = Number<Reals<E>, kIsPair<E>>;

template <class E>
constexpr size_t kWidth = kLanesOf<RealOf<E>>;

template <class P, bool kComplex, class F>
LANEWISE_INLINE auto each_part(Number<P, kComplex> a, F f) -> Number<decltype(f(a.re)), kComplex> {
  if constexpr (kComplex)
    return {f(a.re), f(a.im)};
  else
    return {f(a.re)};
}

template <class P, bool kComplex>
LANEWISE_INLINE Number<P, kComplex> operator+(Number<P, kComplex> a, Number<P, kComplex> b) {
  if constexpr (kComplex)
    return {a.re + b.re, a.im + b.im};
  else
    return {a.re + b.re};
}

template <class P, bool kComplex>
LANEWISE_INLINE Number<P, kComplex> operator*(Number<P, kComplex> a, Number<P, kComplex> b) {
  if constexpr (kComplex)
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  else
    return {a.re * b.re};
}

template <class P, bool kComplex>
LANEWISE_INLINE Number<P, kComplex> scaled(Number<P, kComplex> a, P factor) {
  return each_part(a, [&](P part) { return part * factor; });
}

template <class P, bool kComplex>
LANEWISE_INLINE Number<P, kComplex> conjugate(Number<P, kComplex> a) {
  if constexpr (kComplex) a.im = -a.im;
  return a;
}

template <class P, bool kComplex>
LANEWISE_INLINE P squared_magnitude(Number<P, kComplex> a) {
  if constexpr (kComplex)
    return a.re * a.re + a.im * a.im;
  else
    return a.re * a.re;
}

template <class E>
LANEWISE_INLINE Element<E> from_real(RealOf<E> value) {
  Element<E> element = {};
  element.re = value;
  return element;
}

template <class T, bool kComplex>
LANEWISE_INLINE Number<Vec<Native<T>>, kComplex> spread(Number<T, kComplex> a) {
  return each_part(a, [](T part) { return broadcast<Native<T>>(part); });
}

template <class E>
LANEWISE_INLINE Lanes<E> zeros() {
  return spread(Element<E>{});
}

template <class T>
LANEWISE_INLINE T root(T value) {
  return extract_lane(sqrt(broadcast<Style<Scalar, T>>(value)), 0);
}

/// c - a b
template <class S, bool kComplex>
LANEWISE_INLINE Number<Vec<S>, kComplex> minus_product(Number<Vec<S>, kComplex> c, Number<Vec<S>, kComplex> a,
                                                       Number<Vec<S>, kComplex> b) {
  if constexpr (kComplex) {
    return {mul_add(a.im, b.im, neg_mul_add(a.re, b.re, c.re)),
            neg_mul_add(a.im, b.re, neg_mul_add(a.re, b.im, c.im))};
  } else {
    return {neg_mul_add(a.re, b.re, c.re)};
  }
}

/// c - a b without FMA, which does not depend on the order of a and b.
template <class S, bool kComplex>
LANEWISE_INLINE Number<Vec<S>, kComplex> minus_rounded_product(Number<Vec<S>, kComplex> c,
                                                               Number<Vec<S>, kComplex> a,
                                                               Number<Vec<S>, kComplex> b) {
  if constexpr (kComplex) {
    return {c.re - (a.re * b.re - a.im * b.im), c.im - (a.re * b.im + a.im * b.re)};
  } else {
    return {c.re - a.re * b.re};
  }
}

/// c + conj(a) b
template <class S, bool kComplex>
LANEWISE_INLINE Number<Vec<S>, kComplex> plus_inner_product(Number<Vec<S>, kComplex> c,
                                                            Number<Vec<S>, kComplex> a,
                                                            Number<Vec<S>, kComplex> b) {
  if constexpr (kComplex) {
    return {mul_add(a.im, b.im, mul_add(a.re, b.re, c.re)),
            neg_mul_add(a.im, b.re, mul_add(a.re, b.im, c.im))};
  } else {
    return {mul_add(a.re, b.re, c.re)};
  }
}

/// Divides by one number. It is a true division, so x / x is 1 and a subnormal divisor does no harm.
template <class E>
class Divisor {
  using T = RealOf<E>;

 public:
  [[gnu::always_inline]] explicit Divisor(Element<E> value) : divisor_(spread(value)) {
    if constexpr (kIsPair<E>) {
      // x / d = (s x) conj(s d) / |s d|^2, where the power of two s keeps the square in range.
      const auto constant = [](T x) { return broadcast<Native<T>>(x); };
      const Reals<E> smallest = constant(sizeof(T) == 4 ? 0x1p-126 : 0x1p-1022);
      const Reals<E> power = max_fast(abs(divisor_.re), abs(divisor_.im)) & constant(__builtin_inf());
      scale_ = constant(1) / max_fast(power, smallest);
      divisor_ = conjugate(scaled(divisor_, scale_));
    }
  }

  [[gnu::always_inline]] Lanes<E> into(Lanes<E> x) const {
    if constexpr (kIsPair<E>) {
      const Reals<E> square = squared_magnitude(divisor_);
      const Lanes<E> product = scaled(x, scale_) * divisor_;
      return {product.re / square, product.im / square};
    } else {
      return {x.re / divisor_.re};
    }
  }

 private:
  Lanes<E> divisor_;
  Reals<E> scale_ = zero<Native<T>>();
};

}  // namespace lanewise::LANEWISE_NAMESPACE::solvers
