// A chain that only adds or subtracts two terms does too little work to hide the jumps between its links, so
// each of those has a plain loop. It stores the result, as a x + b y does, or adds up its squares or
// magnitudes, as a distance or a variance does.
#pragma once

#include "kernels/chain_links.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

/// Runs the start of a chain's `count` elements, and gives how many that was.
using ShortChain = size_t (*)(const Link* links, void* const* pointers, const ScalarSlot* slots,
                              size_t count);

template <class T, Term kFirst, Action kAction, Term kSecond>
struct TwoTerms {
  using S = Native<T>;

  Terms<kFirst, T> first;
  Terms<kSecond, T> second;

  [[gnu::always_inline]] TwoTerms(const Link* links, void* const* pointers, const ScalarSlot* slots)
      : first(operands_of<T>(links[0], pointers, slots), 0),
        second(operands_of<T>(links[1], pointers, slots), 0) {}

  [[gnu::always_inline]] [[nodiscard]] Vec<S> at(size_t index) const {
    return act<kAction>(first.at(index), second.at(index));
  }

  /// Loads run a few vectors ahead of stores. Arrays that were allocated one after another often differ by
  /// a little more than whole pages, and a load waits for an earlier store to the same place in another page.
  static size_t store_all(const Link* links, void* const* pointers, const ScalarSlot* slots, size_t count) {
    constexpr size_t kVectors = 4;
    constexpr size_t kAhead = kVectors * S::kLanes;
    const TwoTerms terms(links, pointers, slots);
    T* const out = static_cast<T*>(pointers[links[2].a]);
    size_t i = 0;
    if (count >= kAhead) {
      Vec<S> results[kVectors];
      LANEWISE_UNROLL for (size_t v = 0; v < kVectors; v++) results[v] = terms.at(v * S::kLanes);
      for (i = kAhead; i + kAhead <= count; i += kAhead) {
        LANEWISE_UNROLL for (size_t v = 0; v < kVectors; v++) {
          const Vec<S> next = terms.at(i + v * S::kLanes);
          store(out + i - kAhead + v * S::kLanes, results[v]);
          results[v] = next;
        }
      }
      LANEWISE_UNROLL for (size_t v = 0; v < kVectors; v++)
          store(out + i - kAhead + v * S::kLanes, results[v]);
    }
    for (; i < count; i += S::kLanes) store(out + i, terms.at(i));
    return count;
  }

  /// Takes the whole rows of each block of a sum, as many columns at a time as the registers hold.
  template <Action kMeasure>
  static size_t add_up(const Link* links, void* const* pointers, const ScalarSlot* slots, size_t count) {
    constexpr size_t kRow = kSumRowBytes / sizeof(T);
    constexpr size_t kVectors = kRow / S::kLanes < 8 ? kRow / S::kLanes : 8;
    const TwoTerms terms(links, pointers, slots);
    const size_t whole = count - count % kRow;
    for (size_t block = 0; block < whole; block += kSumBlock) {
      const size_t end = block + kSumBlock < whole ? block + kSumBlock : whole;
      for (size_t top = block; top < block + kRow; top += kVectors * S::kLanes) {
        T* const columns = columns_at(static_cast<T*>(pointers[links[3].a]), top);
        Vec<S> sums[kVectors];
        LANEWISE_UNROLL for (size_t v = 0; v < kVectors; v++) sums[v] = load<S>(columns + v * S::kLanes);
        for (size_t i = top; i < end; i += kRow) {
          LANEWISE_UNROLL for (size_t v = 0; v < kVectors; v++) {
            sums[v] = sums[v] + act<kMeasure>(terms.at(i + v * S::kLanes));
          }
        }
        LANEWISE_UNROLL for (size_t v = 0; v < kVectors; v++) store(columns + v * S::kLanes, sums[v]);
      }
    }
    return whole;
  }

  /// The loop for what follows the two terms, if there is one.
  static ShortChain ending_with(const Link* rest) {
    if (rest[0].code == link_code(Action::kEnd)) return store_all;
    if constexpr (kAction != Action::kAdd) {
      if (rest[0].code > link_code(Action::kEnd) || rest[1].code != link_code(Action::kEndAdding))
        return nullptr;
      if (rest[0].code == link_code(Action::kSquare)) return add_up<Action::kSquare>;
      if (rest[0].code == link_code(Action::kAbs)) return add_up<Action::kAbs>;
    }
    return nullptr;
  }
};

template <class T, Term kFirst>
ShortChain find_short_chain(const Link* links) {
#define LANEWISE_CASE(action, term)           \
  case link_code(Action::action, Term::term): \
    return TwoTerms<T, kFirst, Action::action, Term::term>::ending_with(links + 2);
#define LANEWISE_CASES(action)  \
  LANEWISE_CASE(action, kArray) \
  LANEWISE_CASE(action, kScalar) LANEWISE_CASE(action, kScaled) LANEWISE_CASE(action, kProduct)
  switch (links[1].code) {
    LANEWISE_CASES(kAdd)
    LANEWISE_CASES(kSub)
    LANEWISE_CASE(kSubFrom, kArray)
    LANEWISE_CASE(kSubFrom, kScalar)
    default: return nullptr;
  }
}

/// The loop for a chain, or null if it has none.
template <class T>
ShortChain find_short_chain(const Link* links) {
  switch (links[0].code) {
    case link_code(Action::kLoad, Term::kArray): return find_short_chain<T, Term::kArray>(links);
    case link_code(Action::kLoad, Term::kScaled): return find_short_chain<T, Term::kScaled>(links);
    case link_code(Action::kLoad, Term::kProduct): return find_short_chain<T, Term::kProduct>(links);
    default: return nullptr;
  }
}

}  // namespace
}  // namespace lanewise::LANEWISE_NAMESPACE
