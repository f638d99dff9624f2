// The tile and the block sizes of each target. docs/products.md explains how they fit the caches.
#pragma once

#include "kernels/products/access.h"

namespace lanewise::LANEWISE_NAMESPACE {

constexpr bool kIsWidest = Native<double>::kBits == 512;

/// V8 has 15 vector registers to give out, and does the loads of a tile's step before its arithmetic.
#ifdef LANEWISE_SIMD_WASM
constexpr bool kLoadsFirst = true;
#else
constexpr bool kLoadsFirst = false;
#endif

struct TileShape {
  size_t rows;
  size_t vectors;
};

/// A tile's sums, one row of the right factor and what a step holds of the left fill the registers.
consteval TileShape tile_shape() {
  // AVX-512: 24 + 4 + 1 of 32.
  if (kIsWidest) return {6, 4};
  // NEON: 20 + 4 + 5 of 32, since compilers load all of a step's left values first.
  if (Target::kRegisters >= 32) return {5, 4};
  // AVX2: 12 + 3 + 1 of 16.
  if (Target::kHasFma) return {4, 3};
  // WebAssembly: 8 + 2 + 4, and one for a product, of 15.
  if (kLoadsFirst) return {4, 2};
  // Without FMA a product needs a register too: 12 + 2 + 1 + 1 of 16.
  return {6, 2};
}

constexpr size_t kTileRows = tile_shape().rows;
constexpr size_t kTileVectors = tile_shape().vectors;

/// Where loads come first, the values of a second step would not fit the registers.
constexpr int kUnrolledSteps = kLoadsFirst ? 1 : kIsWidest ? 2 : 4;

template <class T>
constexpr size_t kTileCols = kTileVectors* kLanesOf<T>;

/// A tile's rows of the left factor take at most half of an L1 of 32 KB, and stay there while panels stream
/// by.
template <class T>
constexpr size_t kDepth = sizeof(T) == 4 || kTileRows == 4 ? 512 : 256;

/// Three eighths of L2, which is 1 MB or more beside AVX-512, and commonly 512 KB elsewhere.
constexpr size_t kRightBytes = (kIsWidest ? 384 : 192) * size_t{1024};

/// A pass takes about this much of the left factor, packed or not, which stays within L3 and the TLB.
constexpr size_t kLeftBytes = size_t{2112} << 10;

/// A right factor of this size stays in L1, which beside AVX-512 commonly has 48 KB in twelve ways.
constexpr size_t kSmallBytes = (kIsWidest ? 40 : 16) * size_t{1024};

template <class T>
constexpr size_t kLineValues = 64 / sizeof(T);

template <class T>
constexpr Blocking kBlocking = {
    .tile_rows = kTileRows,
    .tile_cols = kTileCols<T>,
    .depth = kDepth<T>,
    .right_values = kRightBytes / sizeof(T),
    .left_values = kLeftBytes / sizeof(T),
    .small_values = kSmallBytes / sizeof(T),
    .few_rows = kIsWidest ? 128 : 32,
    .has_few_ways = !kIsWidest,
};

static_assert(kTileRows <= kMaxTileRows && kTileCols<float> <= kMaxTileCols);
static_assert(kTileCols<double> % 2 == 0, "a tile holds whole complex elements");

}  // namespace lanewise::LANEWISE_NAMESPACE
