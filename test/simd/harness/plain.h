// The words in which records state their expectations. Nothing here uses a primitive or its support code.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <tuple>

#include "trial.h"

namespace conformance {

inline constexpr int kMaxLanes = sizeof(Slot);

template <class T, class... Choices>
constexpr bool kOneOf = (std::is_same_v<T, Choices> || ...);

/// The signed integer of the size of T.
template <class T>
using Index =
    std::tuple_element_t<std::countr_zero(sizeof(T)), std::tuple<int8_t, int16_t, int32_t, int64_t>>;

/// A float as it is, and an integer in 128 bits, where nothing overflows.
template <class T>
auto exact(T x) {
  if constexpr (std::is_floating_point_v<T>) {
    return x;
  } else {
    return std::conditional_t<std::is_signed_v<T>, __int128, unsigned __int128>(x);
  }
}

template <class T>
uint64_t pattern(T x) {
  return read_lane(&x, kElement<T>, 0);
}

template <class T>
T with_pattern(uint64_t bits) {
  T x = 0;
  write_lane(&x, kElement<T>, 0, bits);
  return x;
}

template <class T>
T plain_min(T a, T b) {
  if (std::isnan(a) || std::isnan(b)) return std::numeric_limits<T>::quiet_NaN();
  return a < b || (a == b && std::signbit(a)) ? a : b;
}

template <class T>
T plain_max(T a, T b) {
  if (std::isnan(a) || std::isnan(b)) return std::numeric_limits<T>::quiet_NaN();
  return a > b || (a == b && !std::signbit(a)) ? a : b;
}

/// x if converting it to U is defined, and otherwise a value for which it is.
template <class U, class T>
T within(T x) {
  if constexpr (std::is_floating_point_v<T> && std::is_integral_v<U>) {
    const T whole = std::trunc(x);
    const T limit = std::ldexp(T(1), std::numeric_limits<U>::digits);
    if (!(whole >= T(std::numeric_limits<U>::min()) && whole < limit)) return T(pattern(x) % 4096) / 8;
  }
  return x;
}

/// Combines the upper half of `count` values with the lower, repeatedly.
template <class T, class Combine>
T fold(const T* values, int count, Combine combine) {
  T rest[kMaxLanes];
  std::copy_n(values, count, rest);
  for (int half = count / 2; half > 0; half /= 2) {
    for (int i = 0; i < half; i++) rest[i] = combine(rest[i], rest[i + half]);
  }
  return rest[0];
}

/// The running sum of `count` values at `index`, in Sklansky's order.
template <class T>
T sklansky(const T* values, int count, int index) {
  if (count == 1) return values[0];
  const int half = count / 2;
  if (index < half) return sklansky(values, half, index);
  return T(exact(sklansky(values + half, half, index - half)) + exact(sklansky(values, half, half - 1)));
}

/// A count of lanes: mostly up to one more than there are, and at times one that a narrow type would wrap.
inline size_t any_count(Random& random, int lanes) {
  if (random.below(8) != 0) return random.below(lanes + 2);
  const size_t huge[] = {128, 256, size_t{1} << 16, SIZE_MAX / 2 + 1, size_t(uint64_t{1} << 32), SIZE_MAX};
  return huge[random.below(6)];
}

}  // namespace conformance
