// The files of this folder are compiled once for each target, each time into that target's own namespace.
#pragma once

#include "kernels/kernel_table.h"
#include "lanewise/simd.h"

#define LANEWISE_INLINE [[gnu::always_inline]] static inline
#define LANEWISE_UNROLL _Pragma("GCC unroll 64")

namespace lanewise::LANEWISE_NAMESPACE {

using namespace simd;

using Target = simd::LANEWISE_TARGET;

/// The widest style of this target.
template <class T>
using Native = Style<Target, T>;

template <class T>
constexpr size_t kLanesOf = Native<T>::kLanes;

}  // namespace lanewise::LANEWISE_NAMESPACE
