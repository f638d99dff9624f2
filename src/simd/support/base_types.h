// What the primitives need to know of their ten base types, without the standard library.
#pragma once

#include <stddef.h>
#include <stdint.h>

#define LANEWISE_SIMD_INLINE inline __attribute__((always_inline))
#define LANEWISE_SIMD_UNROLL _Pragma("GCC unroll 64")

// The unnamed namespace keeps the linker from sharing code between files built for different targets.
namespace lanewise::simd {
namespace {

template <class A, class B>
constexpr bool kIsSame = __is_same(A, B);

template <class T, class... Choices>
constexpr bool kIsAny = (__is_same(T, Choices) || ...);

template <class T>
constexpr bool kIsFloat = kIsAny<T, float, double>;

/// True of the float types too.
template <class T>
constexpr bool kIsSigned = T(-1) < T(0);

template <bool Condition, class Yes, class No>
struct Choice {
  using Type = Yes;
};

template <class Yes, class No>
struct Choice<false, Yes, No> {
  using Type = No;
};

template <bool Condition, class Yes, class No>
using Conditional = typename Choice<Condition, Yes, No>::Type;

template <size_t Size, class One, class Two, class Four, class Eight>
struct BySize {
  using Type = Conditional<Size <= 2, Conditional<Size == 1, One, Two>, Conditional<Size == 4, Four, Eight>>;
};

/// The integer types of the size of T.
template <class T>
using Signed = typename BySize<sizeof(T), int8_t, int16_t, int32_t, int64_t>::Type;
template <class T>
using Unsigned = typename BySize<sizeof(T), uint8_t, uint16_t, uint32_t, uint64_t>::Type;

/// The integer with only its top bit set.
template <class T>
constexpr T kSignBit = T(uint64_t(1) << (8 * sizeof(T) - 1));

template <class T>
struct FloatFormat {
  static constexpr int kPrecision = sizeof(T) == 4 ? 24 : 53;
  static constexpr T kMinNormal = T(sizeof(T) == 4 ? 0x1p-126 : 0x1p-1022);
  static constexpr T kInfinity = T(__builtin_inf());
  static constexpr T kNan = T(__builtin_nan(""));
};

}  // namespace
}  // namespace lanewise::simd
