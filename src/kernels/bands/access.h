// How the kernels of bands reach their elements: singly, or a vector at a time with the parts set apart.
#pragma once

#include "kernels/bands/band_table.h"
#include "kernels/solvers/numbers.h"

namespace lanewise::LANEWISE_NAMESPACE::bands {

using namespace solvers;

template <class E>
constexpr auto kStep = static_cast<ptrdiff_t>(kWidth<E>);

/// A row of a band, indexed by column. Its column 0 may lie outside the memory, so no pointer to it is made.
template <class E>
struct Row {
  Element<E>* memory;
  ptrdiff_t position;

  [[gnu::always_inline]] Element<E>& operator[](ptrdiff_t j) const { return memory[position + j]; }
};

template <class E>
LANEWISE_INLINE Row<E> row_of(const Band& a, ptrdiff_t i) {
  return {static_cast<Element<E>*>(a.memory), row_position(a, i)};
}

/// The first `count` lanes, or all of them. The others are zero.
template <class E>
LANEWISE_INLINE Lanes<E> read(const Element<E>* from, ptrdiff_t count = kStep<E>) {
  using S = Native<RealOf<E>>;
  const auto* const parts = reinterpret_cast<const RealOf<E>*>(from);
  const auto part = [&](ptrdiff_t first) __attribute__((always_inline)) {
    const ptrdiff_t left = kParts<E> * count - first;
    if (left >= kStep<E>) return load<S>(parts + first);
    return left > 0 ? load_partial<S>(parts + first, left) : zero<S>();
  };
  if constexpr (kIsPair<E>) {
    const Vec<S> low = part(0);
    const Vec<S> high = part(kStep<E>);
    return {deinterleave_even(low, high), deinterleave_odd(low, high)};
  } else {
    return {part(0)};
  }
}

template <class E>
LANEWISE_INLINE void write(Element<E>* to, Lanes<E> x, ptrdiff_t count = kStep<E>) {
  auto* const parts = reinterpret_cast<RealOf<E>*>(to);
  const auto part = [&](ptrdiff_t first, Reals<E> values) __attribute__((always_inline)) {
    const ptrdiff_t left = kParts<E> * count - first;
    if (left >= kStep<E>)
      store(parts + first, values);
    else if (left > 0)
      store_partial(parts + first, values, left);
  };
  if constexpr (kIsPair<E>) {
    part(0, interleave_low(x.re, x.im));
    part(kStep<E>, interleave_high(x.re, x.im));
  } else {
    part(0, x.re);
  }
}

/// Elements that lie `step` apart. Single loads that fill a register beat the gather instructions.
template <class E>
LANEWISE_INLINE Lanes<E> read_apart(const Element<E>* from, ptrdiff_t step) {
  RealOf<E> parts[kParts<E>][kStep<E>];
  LANEWISE_UNROLL for (ptrdiff_t lane = 0; lane < kStep<E>; lane++) {
    parts[0][lane] = from[lane * step].re;
    if constexpr (kIsPair<E>) parts[1][lane] = from[lane * step].im;
  }
  using S = Native<RealOf<E>>;
  if constexpr (kIsPair<E>)
    return {load<S>(parts[0]), load<S>(parts[1])};
  else
    return {load<S>(parts[0])};
}

/// c + a b
template <class S, bool kComplex>
LANEWISE_INLINE Number<Vec<S>, kComplex> plus_product(Number<Vec<S>, kComplex> c, Number<Vec<S>, kComplex> a,
                                                      Number<Vec<S>, kComplex> b) {
  if constexpr (kComplex) {
    return {neg_mul_add(a.im, b.im, mul_add(a.re, b.re, c.re)),
            mul_add(a.im, b.re, mul_add(a.re, b.im, c.im))};
  } else {
    return {mul_add(a.re, b.re, c.re)};
  }
}

template <class P, bool kComplex>
LANEWISE_INLINE Number<P, kComplex> negated(Number<P, kComplex> a) {
  return each_part(a, [](P part) { return -part; });
}

template <class P, bool kComplex>
LANEWISE_INLINE Number<P, kComplex> operator-(Number<P, kComplex> a, Number<P, kComplex> b) {
  return a + negated(b);
}

template <class E>
LANEWISE_INLINE Element<E> quotient(Element<E> x, Element<E> divisor) {
  if constexpr (kIsPair<E>)
    return each_part(Divisor<E>(divisor).into(spread(x)),
                     [](Reals<E> part) { return extract_lane(part, 0); });
  else
    return {x.re / divisor.re};
}

}  // namespace lanewise::LANEWISE_NAMESPACE::bands
