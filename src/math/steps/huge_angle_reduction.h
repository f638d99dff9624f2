// Reduction by pi / 2 of one huge double, in integer arithmetic (Payne and Hanek).
#pragma once

#include "math/steps/angle.h"

namespace lanewise::math {

// The bits of 2 / pi, from the one worth 2^31 down.
constexpr uint32_t kTwoOverPiWords[] = {
    0x00000000, 0xa2f9836e, 0x4e441529, 0xfc2757d1, 0xf534ddc0, 0xdb629599, 0x3c439041, 0xfe5163ab,
    0xdebbc561, 0xb7246e3a, 0x424dd2e0, 0x06492eea, 0x09d1921c, 0xfe1deb1c, 0xb129a73e, 0xe88235f5,
    0x2ebb4484, 0xe99c7026, 0xb45f7e41, 0x3991d639, 0x835339f4, 0x9c845f8b, 0xbdf9283b, 0x1ff897ff,
    0xde05980f, 0xef2f118b, 0x5a0a6d1f, 0x6d367ecf, 0x27cb09b7, 0x4f463f66, 0x9e5fea2d, 0x7527bac7,
    0xebe5f17b, 0x3d0739f7, 0x8a5292ea, 0x6bfb5fb1, 0x1f8d5d08, 0x56033046};

constexpr Table<3, 3> kHalfPi = {{0x1.921fb6p0f, -0x1.777a5cp-25f, -0x1.ee59dap-50f},
                                 {0x1.921fb54442d18p0, 0x1.1a62633145c07p-54, -0x1.f1976b7ed8fbcp-110}};

using OneDouble = Style<Scalar, double>;

// For finite a >= 2^23. With a = m 2^e, the bits of 2 / pi above 2^(1 - e) only add whole turns. The next 192
// give a 2 / pi modulo 4 to 137 places, and no double is nearer than 2^-62 to a multiple of pi / 2.
[[maybe_unused]] LANEWISE_RARE Angle<OneDouble> reduce_huge_angle(double a) {
  using S = OneDouble;
  constexpr int kWords = 6;
  const auto bits = __builtin_bit_cast(uint64_t, a);
  const uint64_t m = (bits & kFractionMask<S>) | (kFractionMask<S> + 1);
  const int first_bit = static_cast<int>(bits >> kFractionBits<S>) - kExponentBias<S> - kFractionBits<S> + 30;

  // The product's words, most significant first, modulo 2^192.
  uint32_t product[kWords];
  uint64_t carry = 0;
  for (int i = kWords - 1; i >= 0; --i) {
    const uint32_t* words = kTwoOverPiWords + first_bit / 32 + i;
    const uint64_t window = (((uint64_t{words[0]} << 32) | words[1]) << (first_bit % 32)) >> 32;
    const uint64_t low = window * (m & UINT32_MAX) + (carry & UINT32_MAX);
    product[i] = static_cast<uint32_t>(low);
    carry = (low >> 32) + (carry >> 32) + window * (m >> 32);
  }

  // The top two bits are n. Reading the rest as signed rounds n to the nearest.
  const uint32_t n = (product[0] + (1U << 29)) >> 30;
  double weight = 0x1p-30;
  DoubleWord<S> fraction = {splat<S>(static_cast<int32_t>(product[0] - (n << 30)) * weight), zero<S>()};
  for (int i = 1; i < kWords; ++i) {
    weight *= 0x1p-32;
    fraction = wide_sum(fraction.hi, DoubleWord<S>{splat<S>(product[i] * weight), fraction.lo});
  }
  return {splat<S>(kRoundingShift<S> + n), wide_product(fraction, wide_entry<S>(kHalfPi))};
}

}  // namespace lanewise::math
