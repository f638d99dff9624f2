// The fields and limits of IEEE 754 floats.
#pragma once

#include "math/steps/lanes.h"

namespace lanewise::math {

template <class S>
constexpr int kFractionBits = kIsDouble<S> ? 52 : 23;
template <class S>
constexpr int kExponentBias = kIsDouble<S> ? 1023 : 127;
template <class S>
constexpr auto kMinNormal = by_type<S>(0x1p-126, 0x1p-1022);
template <class S>
constexpr auto kMaxFinite = by_type<S>(0x1.fffffep127, 0x1.fffffffffffffp1023);
template <class S>
constexpr auto kInfinity = static_cast<typename S::Base>(__builtin_inf());
template <class S>
constexpr auto kNan = static_cast<typename S::Base>(__builtin_nan(""));

// 2^kFractionBits: from here on every float is an integer, and the last bit is worth 1.
template <class S>
constexpr auto kIntegerThreshold = by_type<S>(0x1p23, 0x1p52);

// Adding this rounds a value below 2^(kFractionBits - 1) to an integer and leaves it, in two's complement, in
// the low bits of the sum.
template <class S>
constexpr auto kRoundingShift = by_type<S>(0x1.8p23, 0x1.8p52);

template <class S>
using Bits = Vec<UnsignedOf<S>>;
template <class S>
using Word = typename UnsignedOf<S>::Base;

template <class S>
constexpr Word<S> kFractionMask = (Word<S>{1} << kFractionBits<S>)-1;

template <class S>
LANEWISE_HOT Bits<S> to_bits(Vec<S> x) {
  return reinterpret<Word<S>>(x);
}

template <class S>
LANEWISE_HOT Vec<S> from_bits(Bits<S> bits) {
  return reinterpret<typename S::Base>(bits);
}

// -0 where x is negative and +0 elsewhere: xor applies it to another value.
template <class S>
LANEWISE_HOT Vec<S> sign_bit(Vec<S> x) {
  return x & splat<S>(-0.0);
}

template <class S>
LANEWISE_HOT Vec<S> copy_sign(Vec<S> magnitude, Vec<S> sign) {
  return abs(magnitude) | sign_bit(sign);
}

// True for -0 too.
template <class S>
LANEWISE_HOT Mask<S> has_sign_bit(Vec<S> x) {
  return (sign_bit(x) | splat<S>(1)) < 0;
}

template <class S>
LANEWISE_HOT Mask<S> is_nan(Vec<S> x) {
  return x != x;
}

template <class S>
LANEWISE_HOT Mask<S> is_infinite(Vec<S> x) {
  return abs(x) == kInfinity<S>;
}

template <class S>
LANEWISE_HOT Mask<S> is_finite(Vec<S> x) {
  return abs(x) < kInfinity<S>;
}

template <class S>
LANEWISE_HOT Mask<S> is_finite_nonzero(Vec<S> x) {
  return is_finite(x) & (x != 0);
}

// False for NaN.
template <class S>
LANEWISE_HOT Mask<S> is_within(Vec<S> x, typename S::Base low, typename S::Base high) {
  return (x >= low) & (x <= high);
}

// Keeps NaN.
template <class S>
LANEWISE_HOT Vec<S> clamp_magnitude(Vec<S> x, double limit) {
  return max_fast(splat<S>(-limit), min_fast(splat<S>(limit), x));
}

// Rounds to `kept` significant bits.
template <class S>
LANEWISE_HOT Vec<S> round_to_bits(Vec<S> x, int kept) {
  const Word<S> unit = Word<S>{1} << (kFractionBits<S> + 1 - kept);
  return from_bits<S>((to_bits(x) + unit / 2) & ~(unit - 1));
}

}  // namespace lanewise::math
