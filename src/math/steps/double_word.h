// Arithmetic at about twice the precision of a lane, on unevaluated sums of two floats.
#pragma once

#include "math/steps/ieee.h"

namespace lanewise::math {

// The value hi + lo, with lo much the smaller. It is normalised if hi is that sum, rounded.
template <class S>
struct DoubleWord {
  Vec<S> hi, lo;
};

template <class S, int kFloats, int kDoubles>
LANEWISE_HOT DoubleWord<S> wide_entry(const Table<kFloats, kDoubles>& table, int index = 0) {
  return {entry<S>(table, index), entry<S>(table, index + 1)};
}

template <class S>
LANEWISE_HOT Vec<S> rounded(DoubleWord<S> a) {
  return a.hi + a.lo;
}

template <class S>
LANEWISE_HOT DoubleWord<S> select_words(Mask<S> mask, DoubleWord<S> yes, DoubleWord<S> no) {
  return {select(mask, yes.hi, no.hi), select(mask, yes.lo, no.lo)};
}

// a + b exactly, where |a| >= |b| or a is a multiple of b's last bit (Dekker).
template <class S>
LANEWISE_HOT DoubleWord<S> fast_two_sum(Vec<S> a, Vec<S> b) {
  const Vec<S> sum = a + b;
  return {sum, (a - sum) + b};
}

// a + b exactly (Knuth).
template <class S>
LANEWISE_HOT DoubleWord<S> two_sum(Vec<S> a, Vec<S> b) {
  const Vec<S> sum = a + b;
  const Vec<S> b_part = sum - a;
  return {sum, (a - (sum - b_part)) + (b - b_part)};
}

template <class S>
LANEWISE_HOT DoubleWord<S> normalised(DoubleWord<S> a) {
  return fast_two_sum(a.hi, a.lo);
}

// a b exactly, barring overflow and underflow. Without FMA the factors are cut into halves whose products are
// exact (Dekker).
template <class S>
LANEWISE_HOT DoubleWord<S> two_product(Vec<S> a, Vec<S> b) {
  const Vec<S> product = a * b;
  if constexpr (S::kHasFma) {
    return {product, mul_sub(a, b, product)};
  } else {
    constexpr int kHalf = (kFractionBits<S> + 1) / 2;
    const Vec<S> a_hi = round_to_bits(a, kHalf), a_lo = a - a_hi;
    const Vec<S> b_hi = round_to_bits(b, kHalf), b_lo = b - b_hi;
    return {product, (((a_hi * b_hi - product) + a_hi * b_lo) + a_lo * b_hi) + a_lo * b_lo};
  }
}

// c - a b with one rounding, where a b is within a factor of 2 of c.
template <class S>
LANEWISE_HOT Vec<S> residual(Vec<S> a, Vec<S> b, Vec<S> c) {
  if constexpr (S::kHasFma) {
    return neg_mul_add(a, b, c);
  } else {
    const DoubleWord<S> product = two_product(a, b);
    return (c - product.hi) - product.lo;
  }
}

// a + b, where |a| >= |b.hi| or a is zero.
template <class S>
LANEWISE_HOT DoubleWord<S> wide_sum(Vec<S> a, DoubleWord<S> b) {
  const DoubleWord<S> sum = fast_two_sum(a, b.hi);
  return {sum.hi, sum.lo + b.lo};
}

// a + b, where |a.hi| >= |b.hi| or a is zero.
template <class S>
LANEWISE_HOT DoubleWord<S> wide_sum(DoubleWord<S> a, DoubleWord<S> b) {
  return wide_sum(a.hi, DoubleWord<S>{b.hi, a.lo + b.lo});
}

// a + b, whichever is the larger.
template <class S>
LANEWISE_HOT DoubleWord<S> unordered_sum(DoubleWord<S> a, DoubleWord<S> b) {
  const DoubleWord<S> sum = two_sum(a.hi, b.hi);
  return {sum.hi, sum.lo + (a.lo + b.lo)};
}

template <class S>
LANEWISE_HOT DoubleWord<S> negated(DoubleWord<S> a) {
  return {-a.hi, -a.lo};
}

template <class S>
LANEWISE_HOT DoubleWord<S> wide_product(Vec<S> a, DoubleWord<S> b) {
  const DoubleWord<S> product = two_product(a, b.hi);
  return {product.hi, mul_add(a, b.lo, product.lo)};
}

// Leaves out a.lo b.lo.
template <class S>
LANEWISE_HOT DoubleWord<S> wide_product(DoubleWord<S> a, DoubleWord<S> b) {
  const DoubleWord<S> product = wide_product(a.hi, b);
  return {product.hi, mul_add(a.lo, b.hi, product.lo)};
}

// a / b for normalised operands, rounded.
template <class S>
LANEWISE_HOT Vec<S> rounded_quotient(DoubleWord<S> a, DoubleWord<S> b) {
  const Vec<S> inverse = splat<S>(1) / b.hi;
  const Vec<S> quotient = a.hi * inverse;
  const Vec<S> remainder = residual(quotient, b.hi, a.hi) + neg_mul_add(quotient, b.lo, a.lo);
  return mul_add(remainder, inverse, quotient);
}

// The square root of a, where a.lo is within a few last bits of a.hi: one step of Newton's method.
template <class S>
LANEWISE_HOT DoubleWord<S> wide_sqrt(DoubleWord<S> a) {
  const Vec<S> root = sqrt(a.hi);
  return {root, (residual(root, root, a.hi) + a.lo) / max_fast(root + root, splat<S>(kMinNormal<S>))};
}

}  // namespace lanewise::math
