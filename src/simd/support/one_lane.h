// Operations on single values that C++ leaves undefined somewhere in their range.
#pragma once

#include "base_types.h"

namespace lanewise::simd {
namespace {

/// x in a type whose arithmetic cannot overflow. Narrow unsigned types would be promoted to int.
template <class T>
LANEWISE_SIMD_INLINE auto wrapping(T x) {
  return Conditional<kIsFloat<T>, T, Conditional<sizeof(T) == 8, uint64_t, uint32_t>>(x);
}

template <class T>
LANEWISE_SIMD_INLINE uint64_t to_bits(T x) {
  return __builtin_bit_cast(Unsigned<T>, x);
}

template <class T>
LANEWISE_SIMD_INLINE T from_bits(uint64_t bits) {
  return __builtin_bit_cast(T, Unsigned<T>(bits));
}

/// Integer division without its two traps.
template <class T>
LANEWISE_SIMD_INLINE T quotient(T a, T b) {
  if (b == 0) return 0;
  if (kIsSigned<T> && b == T(-1)) return T(-wrapping(a));
  return T(a / b);
}

/// A float as the integer type U, or 0 where that cannot hold it.
template <class U, class T>
LANEWISE_SIMD_INLINE U truncated(T x) {
  constexpr T kHalfRange = T(kSignBit<Unsigned<U>>);
  const bool fits = kIsSigned<U> ? x >= -kHalfRange && x < kHalfRange : x > -1 && x < 2 * kHalfRange;
  return fits ? U(x) : U(0);
}

}  // namespace
}  // namespace lanewise::simd
