// Counts and finds true bools. With a comparison fused in front, these are all of the searches.
#include "kernels/lookups.h"
#include "kernels/partial.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

using Bytes = Native<uint8_t>;
constexpr size_t kLanes = Bytes::kLanes;
constexpr size_t kUnroll = 4;

LANEWISE_INLINE Mask<Bytes> truths_at(const uint8_t* x, size_t i, size_t count) {
  return (i + kLanes <= count ? load<Bytes>(x + i)
                              : load_partial<Bytes>(x + i, static_cast<int>(count - i))) != 0;
}

/// Whether any of the kUnroll vectors at `x` has a true lane.
LANEWISE_INLINE bool has_truth(const uint8_t* x) {
  Vec<Bytes> all = load<Bytes>(x);
  LANEWISE_UNROLL for (size_t v = 1; v < kUnroll; v++) all = all | load<Bytes>(x + v * kLanes);
  return !all_true(all == 0);
}

void accumulate_count(Partial* state, const void* const* in, size_t count, size_t /*start*/) {
  const auto* const x = static_cast<const uint8_t*>(in[0]);
  size_t total = 0;
  size_t i = 0;
  for (; i + kUnroll * kLanes <= count; i += kUnroll * kLanes) {
    LANEWISE_UNROLL for (size_t v = 0; v < kUnroll; v++) total +=
        kLanes - count_true(load<Bytes>(x + i + v * kLanes) == 0);
  }
  for (; i < count; i += kLanes) total += count_true(truths_at(x, i, count));
  set_value(state, value_of<double>(state) + static_cast<double>(total));
}

void merge_counts(Partial* earlier, const Partial* later) {
  set_value(earlier, value_of<double>(earlier) + value_of<double>(later));
}

/// Keeps the lowest or the highest of the indices found, in whatever order they come.
template <bool kHighest>
void keep_index(Partial* state, double index) {
  if (!state->has_value || (index > state->extra) == kHighest) state->extra = index;
  state->has_value = true;
}

template <bool kHighest>
void merge_indices(Partial* earlier, const Partial* later) {
  if (later->has_value) keep_index<kHighest>(earlier, later->extra);
}

void accumulate_first(Partial* state, const void* const* in, size_t count, size_t start) {
  const auto* const x = static_cast<const uint8_t*>(in[0]);
  size_t i = 0;
  while (i + kUnroll * kLanes <= count && !has_truth(x + i)) i += kUnroll * kLanes;
  for (; i < count; i += kLanes) {
    const int lane = first_true(truths_at(x, i, count));
    if (lane >= 0) return keep_index<false>(state, static_cast<double>(start + i + lane));
  }
}

void accumulate_last(Partial* state, const void* const* in, size_t count, size_t start) {
  const auto* const x = static_cast<const uint8_t*>(in[0]);
  size_t end = count;
  while (end >= kUnroll * kLanes && !has_truth(x + end - kUnroll * kLanes)) end -= kUnroll * kLanes;
  while (end > 0) {
    const size_t i = end < kLanes ? 0 : end - kLanes;
    const uint64_t bits = mask_to_bits(truths_at(x, i, end));
    if (bits != 0)
      return keep_index<true>(state, static_cast<double>(start + i + 63 - __builtin_clzll(bits)));
    end = i;
  }
}

constexpr Reducer kCount = {accumulate_count, merge_counts,   finish_with_value<double>, 1,
                            DType::kFloat64,  Traversal::kAny};
constexpr Reducer kFirst = {accumulate_first, merge_indices<false>,     finish_with_index, 1,
                            DType::kFloat64,  Traversal::kForwardSearch};
constexpr Reducer kLast = {accumulate_last, merge_indices<true>,       finish_with_index, 1,
                           DType::kFloat64, Traversal::kBackwardSearch};

}  // namespace

Reducer count_reducer(DType dtype) { return dtype == DType::kBool ? kCount : Reducer{}; }
Reducer first_reducer(DType dtype) { return dtype == DType::kBool ? kFirst : Reducer{}; }
Reducer last_reducer(DType dtype) { return dtype == DType::kBool ? kLast : Reducer{}; }

}  // namespace lanewise::LANEWISE_NAMESPACE
