// Processing styles, and the vectors and masks that belong to them.
#pragma once

#include "base_types.h"

namespace lanewise::simd {
namespace {

/// No style has more lanes.
inline constexpr int kMaxLanes = 64;

/// The raw `Vector` and `Mask` types of a style. Each target's header has its specialisations.
template <class Target, class T, int Bits>
struct Registers {
  static_assert(sizeof(T) == 0, "this target has no style of this base type and width");
};

/// An instruction set, a base type and a register width. A target of one lane has the width 0.
template <class TargetTag, class T, int Bits = TargetTag::kWidest>
struct Style {
  using Target = TargetTag;
  using Base = T;
  using RawVector = typename Registers<Target, T, Bits>::Vector;
  using RawMask = typename Registers<Target, T, Bits>::Mask;
  template <class U>
  using With = Style<Target, U, Bits>;

  /// The bits of a lane.
  static constexpr int kGranularity = 8 * sizeof(T);
  static constexpr int kBits = Bits == 0 ? kGranularity : Bits;
  static constexpr int kLanes = kBits / kGranularity;
  /// In bytes.
  static constexpr int kAlignment = kBits / 8;
  static constexpr bool kHasFma = Target::kHasFma;
};

template <class S, class U>
using Rebind = typename S::template With<U>;
template <class S>
using SignedOf = Rebind<S, Signed<typename S::Base>>;
template <class S>
using UnsignedOf = Rebind<S, Unsigned<typename S::Base>>;

template <class S>
struct Vec {
  typename S::RawVector raw;
};

/// A truth value for each lane: a lane of all ones or all zeros, or a bit, with those past kLanes clear.
template <class S>
struct Mask {
  typename S::RawMask raw;
};

/// A bit for each lane of S.
template <class S>
constexpr uint64_t kLaneBits = ~uint64_t(0) >> (64 - S::kLanes);

/// False, in a way that makes the compiler print the style.
template <class S, class... Other>
constexpr bool kHasBody = false;

template <class S>
LANEWISE_SIMD_INLINE Vec<S> vec(typename S::RawVector raw) {
  return {raw};
}

/// Any raw value of the same size as the raw vector of S.
template <class S, class Raw>
LANEWISE_SIMD_INLINE typename S::RawVector as(Raw raw) {
  return __builtin_bit_cast(typename S::RawVector, raw);
}

/// The same register as lanes of U, of any size. One lane cannot change its size.
template <class U, class S>
LANEWISE_SIMD_INLINE Vec<Rebind<S, U>> recast(Vec<S> a) {
  return {as<Rebind<S, U>>(a.raw)};
}

}  // namespace
}  // namespace lanewise::simd
