// Taking a power of two out of a float and putting it back. Exponents are held as floats, since most targets
// cannot convert 64-bit integers.
#pragma once

#include "math/steps/ieee.h"

namespace lanewise::math {

// The value significand * 2^exponent.
template <class S>
struct Scaled {
  Vec<S> significand, exponent;
};

// The unbiased exponent field of bits whose sign is clear.
template <class S>
LANEWISE_HOT Vec<S> exponent_field(Bits<S> bits) {
  const Vec<S> threshold = splat<S>(kIntegerThreshold<S>);
  return (from_bits<S>(shift_right(bits, kFractionBits<S>)) | threshold) - (threshold + kExponentBias<S>);
}

// x with the exponent of 1, keeping its sign.
template <class S>
LANEWISE_HOT Vec<S> significand_field(Vec<S> x) {
  return bit_and_not(x, splat<S>(kInfinity<S>)) | splat<S>(1);
}

// x 2^n where x and the result are normal, given n + kRoundingShift.
template <class S>
LANEWISE_HOT Vec<S> add_to_exponent(Vec<S> x, Vec<S> shifted_n) {
  return from_bits<S>(to_bits(x) + shift_left(to_bits(shifted_n), kFractionBits<S>));
}

// 2^n for an integer n in the range of normal exponents.
template <class S>
LANEWISE_HOT Vec<S> power_of_two(Vec<S> n) {
  return add_to_exponent(splat<S>(1), n + kRoundingShift<S>);
}

// Makes a subnormal x normal. Other values keep an exponent of 0.
template <class S>
LANEWISE_HOT Scaled<S> lift_subnormal(Vec<S> x) {
  const Mask<S> subnormal = abs(x) < kMinNormal<S>;
  return {select(subnormal, x * kIntegerThreshold<S>, x),
          select(subnormal, splat<S>(-kFractionBits<S>), zero<S>())};
}

// Splits x so that 1 <= |significand| < 2. Zero, infinity and NaN are their own significands, and the
// exponent of zero is so low that a product with it is below every other product.
template <class S>
LANEWISE_HOT Scaled<S> decompose(Vec<S> x) {
  const auto [normal, offset] = lift_subnormal(x);
  const Vec<S> exponent = exponent_field<S>(to_bits(abs(normal))) + offset;
  return {select(is_finite_nonzero(x), significand_field(normal), x),
          select(x == 0, splat<S>(-8 * kExponentBias<S>), exponent)};
}

// x 2^n with one rounding, for any integer n, where x is zero or between 2^-100 and 2^100 in magnitude. Any x
// will do if |n| is below twice the bias and x 2^(n / 2) is normal.
template <class S>
LANEWISE_HOT Vec<S> scale(Vec<S> x, Vec<S> n) {
  const Vec<S> clamped = clamp_magnitude(n, 2 * (kExponentBias<S> - 1));
  const Vec<S> half = mul_add(clamped, splat<S>(0.5), splat<S>(kRoundingShift<S>)) - kRoundingShift<S>;
  return x * power_of_two(half) * power_of_two(clamped - half);
}

}  // namespace lanewise::math
