// How a product is cut into regions for threads and into blocks for the caches, and what is copied.
// Only the regions depend on the number of threads. They start at whole tiles, so no bit depends on them.
#pragma once

#include "routines/products/product.h"

namespace lanewise::products {

/// All sizes count elements, unless they are named as values.
struct Schedule {
  /// The part of the result that is computed.
  Triangle computed;
  /// Whether that part is also written to the other side of the diagonal.
  bool mirrors;
  /// Whether a region is summed in a buffer, because the micro-kernel cannot write it where it belongs.
  bool is_buffered;
  /// Whether two terms are packed as one, for a single pass over the result.
  bool joins_terms;
  bool packs_left;
  bool packs_right;

  size_t tile_cols;
  /// The depth of a pass.
  size_t depth;
  /// The columns of the right factor that are packed at once.
  size_t block_cols;
  size_t region_rows;
  size_t region_cols;
  int workers;

  /// A worker's buffers, each a whole number of cache lines.
  size_t left_values;
  size_t right_values;
  size_t buffer_values;
};

template <class T>
Schedule schedule_for(const Product<T>& product, int threads);

/// The distance between rows of `count` values in a buffer: an odd number of cache lines, so that rows do not
/// compete for the same sets of the cache.
template <class T>
constexpr size_t padded(size_t count) {
  constexpr size_t kLine = kCacheLine / sizeof(T);
  return (divide_up(count, kLine) | 1) * kLine;
}

}  // namespace lanewise::products
