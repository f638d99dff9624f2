// A few neighbouring elements of a dense row, held in registers. A vector is a matrix whose strips have one.
#pragma once

#include "kernels/products/access.h"

#define LANEWISE_MEMBER [[gnu::always_inline]]
#define LANEWISE_LAMBDA __attribute__((always_inline))
#define LANEWISE_UNROLL_BY_FOUR _Pragma("GCC unroll 4")

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

/// The widest style that `kValues` values fill.
template <class T, size_t kValues>
constexpr auto style_for() {
  constexpr int kBits = 8 * sizeof(T) * kValues;
  if constexpr (kValues >= kLanesOf<T>)
    return Native<T>();
  else if constexpr (kBits >= 128)
    return Style<Target, T, kBits>();
  else
    return Style<Scalar, T>();
}

/// `mul_add`, which also in a single lane is one instruction if the target has it.
template <class S>
LANEWISE_INLINE Vec<S> fused(Vec<S> a, Vec<S> b, Vec<S> c) {
  if constexpr (S::kHasFma == Target::kHasFma)
    return mul_add(a, b, c);
  else if constexpr (kIsSame<typename S::Base, float>)
    return {__builtin_fmaf(a.raw, b.raw, c.raw)};
  else
    return {__builtin_fma(a.raw, b.raw, c.raw)};
}

/// `kValues` values of T, of which an element has `kParts`, in vectors of up to `kMostLanes`.
template <class T, size_t kParts, size_t kValues, size_t kMostLanes = kLanesOf<T>>
struct Strip {
  using Base = T;
  using S = decltype(style_for<T, (kValues < kMostLanes ? kValues : kMostLanes)>());
  static constexpr size_t kWidth = kParts;
  static constexpr size_t kSize = kValues;
  static constexpr size_t kVectors = kValues / S::kLanes;

  Vec<S> vectors[kVectors];

  /// Vector i is `make(i)`.
  template <class Make>
  LANEWISE_MEMBER static Strip of(Make make) {
    Strip strip;
    LANEWISE_UNROLL
    for (size_t i = 0; i < kVectors; i++) strip.vectors[i] = make(i);
    return strip;
  }

  LANEWISE_MEMBER static Strip zeros() {
    return of([](size_t) { return zero<S>(); });
  }

  template <class U>
  LANEWISE_MEMBER static Strip at(const U* values) {
    return of([&](size_t i) { return load_widen<S>(values + i * S::kLanes); });
  }

  LANEWISE_MEMBER void store_at(T* values) const {
    LANEWISE_UNROLL
    for (size_t i = 0; i < kVectors; i++) store(values + i * S::kLanes, vectors[i]);
  }

  LANEWISE_MEMBER Strip operator+(const Strip& other) const {
    return of([&](size_t i) { return vectors[i] + other.vectors[i]; });
  }

  LANEWISE_MEMBER Strip operator-() const {
    return of([&](size_t i) { return -vectors[i]; });
  }

  LANEWISE_MEMBER Strip operator/(T divisor) const {
    return of([&](size_t i) { return vectors[i] / divisor; });
  }

  LANEWISE_MEMBER Strip plus_multiple(T factor, const Strip& other) const {
    return of([&](size_t i) { return fused(broadcast<S>(factor), other.vectors[i], vectors[i]); });
  }

  /// Complex elements times i, if `sign` is 1, or times -i.
  LANEWISE_MEMBER Strip turned(T sign) const {
    if constexpr (S::kLanes == 1) {
      return of([&](size_t i) { return vectors[i ^ 1] * (i % 2 == 0 ? -sign : sign); });
    } else {
      const Vec<S> signs = interleave_low(broadcast<S>(-sign), broadcast<S>(sign));
      return of([&](size_t i) { return swap_pairs(vectors[i]) * signs; });
    }
  }
};

/// Cuts the values from `first` to below `end` into the widest strips that fit, and calls
/// `visit<Strip>(first)` for each.
template <class T, size_t kWidth, size_t kMostLanes = kLanesOf<T>, size_t kValues = 4 * kMostLanes,
          class Visit>
LANEWISE_MEMBER inline void for_each_strip(size_t first, size_t end, Visit visit) {
  for (; first + kValues <= end; first += kValues)
    visit.template operator()<Strip<T, kWidth, kValues, kMostLanes>>(first);
  if constexpr (kValues > kWidth) for_each_strip<T, kWidth, kMostLanes, kValues / 2>(first, end, visit);
}

/// Rows of one strip with no gaps between them, which an index reaches without a multiplication.
template <class T, size_t kValues>
struct ContiguousRows {
  T* data;
  static constexpr ptrdiff_t stride = kValues;
};

}  // namespace
}  // namespace lanewise::LANEWISE_NAMESPACE
