// Steps that several NEON bodies share.
#pragma once

#include <arm_neon.h>

#include "lane_tables.h"
#include "short_copy.h"

namespace lanewise::simd {
namespace {

template <class Raw>
LANEWISE_SIMD_INLINE uint8x16_t bytes(Raw raw) {
  return __builtin_bit_cast(uint8x16_t, raw);
}

/// Reads up to eight bytes into the low end of a register.
template <size_t Bytes>
LANEWISE_SIMD_INLINE uint64x2_t load_low(const void* p) {
  return vcombine_u64(vcreate_u64(read_bytes<Bytes>(p)), vcreate_u64(0));
}

// The lower half of the lanes, at twice their size.
LANEWISE_SIMD_INLINE int16x8_t lengthen(int8x16_t a) { return vmovl_s8(vget_low_s8(a)); }
LANEWISE_SIMD_INLINE int32x4_t lengthen(int16x8_t a) { return vmovl_s16(vget_low_s16(a)); }
LANEWISE_SIMD_INLINE int64x2_t lengthen(int32x4_t a) { return vmovl_s32(vget_low_s32(a)); }
LANEWISE_SIMD_INLINE uint16x8_t lengthen(uint8x16_t a) { return vmovl_u8(vget_low_u8(a)); }
LANEWISE_SIMD_INLINE uint32x4_t lengthen(uint16x8_t a) { return vmovl_u16(vget_low_u16(a)); }
LANEWISE_SIMD_INLINE uint64x2_t lengthen(uint32x4_t a) { return vmovl_u32(vget_low_u32(a)); }

/// The first lanes, at the size of T.
template <class T, class Raw>
LANEWISE_SIMD_INLINE auto lengthen_to(Raw a) {
  if constexpr (sizeof a[0] == sizeof(T)) {
    return a;
  } else {
    return lengthen_to<T>(lengthen(a));
  }
}

/// Lane i takes lane source(i). The register is a single 128-bit block.
template <class S, class Source>
LANEWISE_SIMD_INLINE auto shuffle_in_blocks(typename S::RawVector a, Source source) {
  return as<S>(vqtbl1q_u8(bytes(a), block_pattern<S>(source)));
}

}  // namespace
}  // namespace lanewise::simd
