// Integer operations that are far cheaper once their second operand is known to be the same in every lane.
// Each is made from that operand, if `suits` it, and is then called with vectors of its style `S`.
#pragma once

#include "kernels/target.h"

namespace lanewise::LANEWISE_NAMESPACE::by_scalar {
namespace {

template <class T>
constexpr int kBitsOf = 8 * sizeof(T);

template <class T, bool kLeft>
struct Shift {
  using S = Native<T>;
  T count;

  static bool suits(T count) { return static_cast<Unsigned<T>>(count) < kBitsOf<T>; }

  [[gnu::always_inline]] Vec<S> operator()(Vec<S> x) const {
    return kLeft ? shift_left(x, static_cast<int>(count)) : shift_right(x, static_cast<int>(count));
  }
};

/// The upper half of each unsigned lane's product with `factor`.
template <class S>
LANEWISE_INLINE Vec<S> mul_high(Vec<S> x, typename S::Base factor) {
  using U = typename S::Base;
  using Wide = typename BySize<sizeof(U), uint16_t, uint32_t, uint64_t, __uint128_t>::Type;
  if constexpr (S::kLanes == 1) {
    return broadcast<S>(static_cast<U>(Wide{extract_lane(x, 0)} * factor >> kBitsOf<U>));
  } else {
    constexpr Wide kLow = static_cast<U>(-1);
    const auto pairs = recast<Wide>(x);
    const auto even = shift_right((pairs & kLow) * Wide{factor}, kBitsOf<U>);
    const auto odd =
        bit_and_not(shift_right(pairs, kBitsOf<U>) * Wide{factor}, broadcast<Rebind<S, Wide>>(kLow));
    return recast<U>(even | odd);
  }
}

/// Floored division as a multiplication (Granlund and Montgomery, 1994). For N-bit n and d >= 2, with
/// l = ceil(log2 d) and m = floor(2^N (2^l - d) / d) + 1, n / d is (n + (m n >> N)) >> l.
template <class T>
class FloorDiv {
 public:
  /// No vector instruction gives the upper half of a 64-bit product.
  using S = Conditional<sizeof(T) == 8, Style<Scalar, T>, Native<T>>;

  static bool suits(T divisor) { return magnitude(divisor) >= 2; }

  explicit FloorDiv(T divisor) : flip_(divisor > 0 ? 0 : -1) {
    const U d = magnitude(divisor);
    shift_ = 63 - __builtin_clzll(d - 1);
    // Long division, a bit at a time, since the dividend has 2 N bits.
    auto rest = static_cast<U>((uint64_t{2} << shift_) - d);
    for (int bit = 0; bit < kBitsOf<T>; bit++) {
      const bool fits = rest >= d - rest;
      rest = static_cast<U>(2 * rest - (fits ? d : 0));
      factor_ = static_cast<U>(2 * factor_ + fits);
    }
    factor_++;
  }

  /// A negative quotient is the complement of another: floor(n / d) = ~(~n / d) for n < 0 < d. A negative
  /// divisor changes both signs, and -n = ~(n - 1).
  [[gnu::always_inline]] Vec<S> operator()(Vec<S> n) const {
    if constexpr (kIsSigned<T>) {
      const Vec<S> sign = select(n < static_cast<T>(-flip_), broadcast<S>(-1), zero<S>());
      return reinterpret<T>(quotient(reinterpret<U>((n + flip_) ^ sign))) ^ sign ^ flip_;
    } else {
      return quotient(n);
    }
  }

 private:
  using U = Unsigned<T>;

  static U magnitude(T x) { return x > 0 ? static_cast<U>(x) : static_cast<U>(U{0} - static_cast<U>(x)); }

  /// The sum is halved as it is formed, so that it cannot overflow.
  [[nodiscard, gnu::always_inline]] Vec<UnsignedOf<S>> quotient(Vec<UnsignedOf<S>> n) const {
    const auto high = mul_high(n, factor_);
    return shift_right(high + shift_right(n - high, 1), shift_);
  }

  /// All ones for a negative divisor.
  T flip_;
  U factor_ = 0;
  /// l - 1.
  int shift_;
};

template <class T>
struct Mod : FloorDiv<T> {
  using S = typename FloorDiv<T>::S;
  T divisor;

  explicit Mod(T divisor) : FloorDiv<T>(divisor), divisor(divisor) {}

  [[gnu::always_inline]] Vec<S> operator()(Vec<S> n) const {
    return n - FloorDiv<T>::operator()(n) * divisor;
  }
};

}  // namespace
}  // namespace lanewise::LANEWISE_NAMESPACE::by_scalar
