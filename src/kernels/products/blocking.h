// The tile and the block sizes of each target. docs/products.md explains how they fit the caches.
#pragma once

#include "kernels/products/product_table.h"
#include "kernels/target.h"

namespace lanewise::LANEWISE_NAMESPACE {

using namespace products;

constexpr bool kHasManyRegisters = Target::kRegisters >= 32;

/// A tile's sums, one row of the right factor and one value of the left fill the registers: 24 + 3 + 1 of 32,
/// or 12 + 2 + 1 of 16.
constexpr size_t kTileRows = kHasManyRegisters ? 8 : 6;
constexpr size_t kTileVectors = kHasManyRegisters ? 3 : 2;

template <class T>
constexpr size_t kTileCols = kTileVectors* kLanesOf<T>;

/// A tile's rows of the left factor stay in L1, of 32 KB or more, while the panels stream past them.
constexpr size_t kDepthBytes = 2048;

/// Half of L2, which is 1 MB or more beside AVX-512, and commonly 512 KB elsewhere.
constexpr size_t kRightBytes = (Native<double>::kBits == 512 ? 512 : 256) * size_t{1024};

template <class T>
constexpr Blocking kBlocking = {
    .tile_rows = kTileRows,
    .tile_cols = kTileCols<T>,
    .depth = kDepthBytes / sizeof(T),
    .right_values = kRightBytes / sizeof(T),
    .left_rows = 1056,
};

static_assert(kTileRows <= kMaxTileRows && kTileCols<float> <= kMaxTileCols);
static_assert(kTileCols<double> % 2 == 0, "a tile holds whole complex elements");

template <class T>
constexpr size_t kLineValues = 64 / sizeof(T);

LANEWISE_INLINE size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

template <class T>
LANEWISE_INLINE T* row_of(Rows<T> rows, size_t index) {
  return rows.data + static_cast<ptrdiff_t>(index) * rows.stride;
}

template <class T>
LANEWISE_INLINE T* element_of(const Block<T>& block, size_t row, size_t col) {
  return block.data + static_cast<ptrdiff_t>(row) * block.row_stride +
         static_cast<ptrdiff_t>(col) * block.col_stride;
}

}  // namespace lanewise::LANEWISE_NAMESPACE
