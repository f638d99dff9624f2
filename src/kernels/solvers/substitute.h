// Forward substitution with a small triangle and any number of right sides: the leaf of BLAS trsm.
#pragma once

#include "kernels/solvers/packed_panel.h"

namespace lanewise::LANEWISE_NAMESPACE::solvers {

/// A tile of the solution stays in eight registers: four rows, each of two registers.
constexpr size_t kTileRows = 4;
template <class E>
constexpr size_t kTileVectors = 2 / kParts<E>;

/// Where there are enough registers and right sides, two tiles are solved as one, so that they share each
/// load of the triangle and each wait for a division.
template <class E>
constexpr size_t kWideTileVectors = (Target::kRegisters >= 32 ? 2 : 1) * kTileVectors<E>;

/// The right sides are copied this many at a time, so that they share the first cache with the triangle.
template <class E>
constexpr size_t kStripWidth = 256 / sizeof(E);

/// Lays out each band of kTileRows rows column after column, up to its diagonal. The identity fills the last.
template <class E>
static void pack_triangle(Element<E>* bands, const Panel lower, bool is_unit, bool is_conjugated) {
  const auto entry = [&](size_t i, size_t k) {
    return is_conjugated ? conjugate(at<E>(lower, i, k)) : at<E>(lower, i, k);
  };
  for (size_t top = 0; top < lower.rows; top += kTileRows, bands += kTileRows * top) {
    for (size_t r = 0; r < kTileRows; r++) {
      const size_t i = top + r;
      if (i < lower.rows) {
        _Pragma("GCC unroll 4") for (size_t k = 0; k < i; k++) bands[k * kTileRows + r] = entry(i, k);
      } else {
        for (size_t k = 0; k < i; k++) bands[k * kTileRows + r] = {};
      }
      bands[i * kTileRows + r] = is_unit || i >= lower.rows ? from_real<E>(1) : entry(i, i);
    }
  }
}

/// Solves the tile at row `top` and column `left`. The rows above it are solved.
template <class E, size_t kVectors>
LANEWISE_INLINE void solve_tile(PackedPanel<E> x, size_t top, size_t left, const Element<E>* band,
                                bool is_unit) {
  Lanes<E> tile[kTileRows][kVectors];
  const auto eliminate = [&](size_t k, const Lanes<E>* solved, size_t first) __attribute__((always_inline)) {
    LANEWISE_UNROLL for (size_t r = 0; r < kTileRows; r++) {
      if (r < first) continue;
      const Lanes<E> coefficient = spread(band[k * kTileRows + r]);
      LANEWISE_UNROLL for (size_t v = 0; v < kVectors; v++) {
        tile[r][v] = minus_product(tile[r][v], coefficient, solved[v]);
      }
    }
  };
  const auto read_row = [&](Lanes<E> * row, size_t i) __attribute__((always_inline)) {
    LANEWISE_UNROLL for (size_t v = 0; v < kVectors; v++) row[v] = x[i].read(left + v * kWidth<E>);
  };

  LANEWISE_UNROLL for (size_t r = 0; r < kTileRows; r++) read_row(tile[r], top + r);
  for (size_t k = 0; k < top; k++) {
    Lanes<E> solved[kVectors];
    read_row(solved, k);
    eliminate(k, solved, 0);
  }
  LANEWISE_UNROLL for (size_t r = 0; r < kTileRows; r++) {
    if (!is_unit) {
      const Divisor<E> diagonal(band[(top + r) * kTileRows + r]);
      LANEWISE_UNROLL for (size_t v = 0; v < kVectors; v++) tile[r][v] = diagonal.into(tile[r][v]);
    }
    LANEWISE_UNROLL for (size_t v = 0; v < kVectors; v++) x[top + r].write(left + v * kWidth<E>, tile[r][v]);
    eliminate(top + r, tile[r], r + 1);
  }
}

template <class E>
static void substitute(const Panel& b, const Panel& lower, bool is_unit, bool is_conjugated,
                       void* workspace) {
  constexpr size_t kTileWidth = kTileVectors<E> * kWidth<E>;
  constexpr size_t kWideTileWidth = kWideTileVectors<E> * kWidth<E>;
  static_assert(kStripWidth<E> % kWideTileWidth == 0 && kStripWidth<E> <= kMaxLinePadding);
  const PackedPanel<E> x = {static_cast<RealOf<E>*>(workspace), kStripWidth<E>};
  auto* const bands = static_cast<Element<E>*>(workspace) + kMaxPanelWidth * kStripWidth<E>;
  pack_triangle<E>(bands, lower, is_unit, is_conjugated);

  const size_t height = (b.rows + kTileRows - 1) / kTileRows * kTileRows;
  for (size_t first = 0; first < b.cols; first += kStripWidth<E>) {
    const Panel strip = columns_of<E>(b, first, kStripWidth<E>);
    // What the tiles hold beyond the strip is never used, but a subnormal there would slow them.
    const size_t whole = strip.cols - strip.cols % kTileWidth;
    for (size_t i = whole < strip.cols ? 0 : b.rows; i < height; i++) {
      for (size_t j = i < b.rows ? whole : 0; j < strip.cols; j += kTileWidth) {
        LANEWISE_UNROLL for (size_t v = 0; v < kTileVectors<E>; v++) x[i].write(j + v * kWidth<E>,
                                                                                zeros<E>());
      }
    }
    pack(x, strip);
    const Element<E>* band = bands;
    for (size_t top = 0; top < height; top += kTileRows, band += kTileRows * top) {
      size_t left = 0;
      if constexpr (kWideTileWidth > kTileWidth) {
        for (; left + kTileWidth < strip.cols; left += kWideTileWidth)
          solve_tile<E, kWideTileVectors<E>>(x, top, left, band, is_unit);
      }
      for (; left < strip.cols; left += kTileWidth)
        solve_tile<E, kTileVectors<E>>(x, top, left, band, is_unit);
    }
    unpack(x, strip);
  }
}

}  // namespace lanewise::LANEWISE_NAMESPACE::solvers
