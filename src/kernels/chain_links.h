// What one link of a chain does to vectors.
#pragma once

#include "kernels/target.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

/// The memory that a link reads or writes.
template <class T>
struct LinkOperands {
  T* a;
  const T* b;
};

template <class T>
LANEWISE_INLINE LinkOperands<T> operands_of(const Link& link, void* const* pointers,
                                            const ScalarSlot* slots) {
  const void* const b = link.is_b_scalar ? slots + link.b : pointers[link.b];
  return {static_cast<T*>(pointers[link.a]), static_cast<const T*>(b)};
}

/// A link's term, for the elements from `index` on.
template <Term kTerm, class T>
struct Terms {
  using S = Native<T>;

  const T* a;
  const T* b;
  Vec<S> scalar;

  [[gnu::always_inline]] Terms(const LinkOperands<T>& link, size_t index)
      : a(kTerm == Term::kScalar ? nullptr : link.a + index),
        b(kTerm == Term::kProduct ? link.b + index : nullptr),
        scalar(kTerm == Term::kScalar || kTerm == Term::kScaled ? broadcast<S>(*link.b) : zero<S>()) {}

  [[gnu::always_inline]] [[nodiscard]] Vec<S> at(size_t offset) const {
    if constexpr (kTerm == Term::kArray) return load<S>(a + offset);
    if constexpr (kTerm == Term::kScalar) return scalar;
    if constexpr (kTerm == Term::kScaled) return load<S>(a + offset) * scalar;
    if constexpr (kTerm == Term::kProduct) return load<S>(a + offset) * load<S>(b + offset);
  }
};

template <Action kAction, class S>
LANEWISE_INLINE Vec<S> act(Vec<S> accumulator, Vec<S> term) {
  if constexpr (kAction == Action::kLoad) return term;
  if constexpr (kAction == Action::kAdd) return accumulator + term;
  if constexpr (kAction == Action::kSub) return accumulator - term;
  if constexpr (kAction == Action::kSubFrom) return term - accumulator;
  if constexpr (kAction == Action::kMul) return accumulator * term;
  if constexpr (kAction == Action::kDiv) return accumulator / term;
  if constexpr (kAction == Action::kDivInto) return term / accumulator;
  if constexpr (kAction == Action::kMinimum) return min(accumulator, term);
  if constexpr (kAction == Action::kMaximum) return max(accumulator, term);
}

template <Action kAction, class S>
LANEWISE_INLINE Vec<S> act(Vec<S> accumulator) {
  if constexpr (kAction == Action::kNeg) return -accumulator;
  if constexpr (kAction == Action::kAbs) return abs(accumulator);
  if constexpr (kAction == Action::kSquare) return accumulator * accumulator;
  if constexpr (kAction == Action::kSqrt) return sqrt(accumulator);
}

/// The column sums to which the element at `index` is added, in the order of sums.cpp.
template <class T>
LANEWISE_INLINE T* columns_at(T* rows, size_t index) {
  constexpr size_t kRow = kSumRowBytes / sizeof(T);
  return rows + index / kSumBlock * kRow + index % kRow;
}

}  // namespace
}  // namespace lanewise::LANEWISE_NAMESPACE
