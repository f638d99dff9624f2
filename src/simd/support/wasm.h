// Steps that several WebAssembly bodies share.
#pragma once

#include <wasm_simd128.h>

#include "lane_tables.h"
#include "short_copy.h"

namespace lanewise::simd {
namespace {

/// Reads up to eight bytes into the low end of a register.
template <size_t Bytes>
LANEWISE_SIMD_INLINE v128_t load_low(const void* p) {
  if constexpr (Bytes == 8) return wasm_v128_load64_zero(p);
  if constexpr (Bytes == 4) return wasm_v128_load32_zero(p);
  return wasm_u32x4_make(uint32_t(read_bytes<Bytes>(p)), 0, 0, 0);
}

/// The first lanes of U, at the size of T.
template <class T, class U>
LANEWISE_SIMD_INLINE v128_t lengthen_to(v128_t a) {
  if constexpr (sizeof(U) == sizeof(T))
    return a;
  else if constexpr (kIsSame<U, int8_t>)
    return lengthen_to<T, int16_t>(wasm_i16x8_extend_low_i8x16(a));
  else if constexpr (kIsSame<U, uint8_t>)
    return lengthen_to<T, uint16_t>(wasm_u16x8_extend_low_u8x16(a));
  else if constexpr (kIsSame<U, int16_t>)
    return lengthen_to<T, int32_t>(wasm_i32x4_extend_low_i16x8(a));
  else if constexpr (kIsSame<U, uint16_t>)
    return lengthen_to<T, uint32_t>(wasm_u32x4_extend_low_u16x8(a));
  else if constexpr (kIsSame<U, int32_t>)
    return wasm_i64x2_extend_low_i32x4(a);
  else
    return wasm_u64x2_extend_low_u32x4(a);
}

/// Lane i takes lane source(i) of the lanes of a followed by those of b.
template <class S, class Source>
LANEWISE_SIMD_INLINE v128_t shuffle_two(v128_t a, v128_t b, Source /*source*/) {
  constexpr int kSize = sizeof(typename S::Base);
  constexpr auto byte = [](int i) { return (Source{}(i / kSize) * kSize + i % kSize) % 32; };
  return wasm_i8x16_shuffle(a, b, byte(0), byte(1), byte(2), byte(3), byte(4), byte(5), byte(6), byte(7),
                            byte(8), byte(9), byte(10), byte(11), byte(12), byte(13), byte(14), byte(15));
}

/// Lane i takes lane source(i). The register is a single 128-bit block.
template <class S, class Source>
LANEWISE_SIMD_INLINE v128_t shuffle_in_blocks(v128_t a, Source source) {
  return shuffle_two<S>(a, a, source);
}

}  // namespace
}  // namespace lanewise::simd
