// Merges a series of partial results as a balanced tree, in a memory that grows with the logarithm of their
// number.
#pragma once

#include <bit>
#include <cstdint>

#include "kernels/kernel_table.h"

namespace lanewise {

/// It counts in binary: there is a complete subtree for each set bit of the number of leaves. A run of 2^k
/// leaves that starts at a multiple of 2^k is therefore a subtree, and a thread can total it alone without
/// changing a bit.
class Pairwise {
 public:
  void clear() { leaves_ = 0; }

  void push(const Reducer& reducer, const Partial& leaf) {
    int top = std::popcount(leaves_);
    subtrees_[top] = leaf;
    for (uint64_t carry = leaves_++; (carry & 1) != 0; carry >>= 1, top--) {
      reducer.merge(&subtrees_[top - 1], &subtrees_[top]);
    }
  }

  /// The one state of a reducer that needs no tree.
  Partial& running() {
    if (leaves_ == 0) subtrees_[leaves_++] = {};
    return subtrees_[0];
  }

  /// Merges what is left, the smallest subtrees first.
  Partial total(const Reducer& reducer) {
    for (int top = std::popcount(leaves_) - 1; top > 0; top--)
      reducer.merge(&subtrees_[top - 1], &subtrees_[top]);
    return running();
  }

 private:
  uint64_t leaves_;
  Partial subtrees_[64];
};

}  // namespace lanewise
