// The smallest or largest element, and where it first stands. NaN beats every number.
#include "kernels/lookups.h"
#include "kernels/partial.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

template <class T, bool kLargest>
struct Extreme {
  using S = Native<T>;
  using One = Style<Scalar, T>;
  static constexpr size_t kLanes = S::kLanes;

  template <class Any>
  [[gnu::always_inline]] static Vec<Any> better(Vec<Any> a, Vec<Any> b) {
    return kLargest ? max(a, b) : min(a, b);
  }

  /// The vector at `i`, or what there is of it with the first element in the other lanes.
  [[gnu::always_inline]] static Vec<S> load_within(const T* x, size_t i, size_t count) {
    if (i + kLanes <= count) return load<S>(x + i);
    const int present = static_cast<int>(count - i);
    return select(first_n<S>(present), load_partial<S>(x + i, present), broadcast<S>(x[0]));
  }

  [[gnu::noinline]] static T best_of(const T* x, size_t count) {
    constexpr size_t kUnroll = 4;
    Vec<S> best[kUnroll];
    LANEWISE_UNROLL for (Vec<S>& lanes : best) lanes = broadcast<S>(x[0]);
    size_t i = 0;
    for (; i + kUnroll * kLanes <= count; i += kUnroll * kLanes) {
      LANEWISE_UNROLL for (size_t v = 0; v < kUnroll; v++) best[v] =
          better(best[v], load<S>(x + i + v * kLanes));
    }
    Vec<S> all = better(better(best[0], best[1]), better(best[2], best[3]));
    for (; i < count; i += kLanes) all = better(all, load_within(x, i, count));
    return kLargest ? reduce_max(all) : reduce_min(all);
  }

  /// Where `value`, which is there, first stands.
  static size_t index_of(const T* x, size_t count, T value) {
    for (size_t i = 0; i < count; i += kLanes) {
      const Vec<S> lanes = load_within(x, i, count);
      const Mask<S> matches = (lanes == value) | (lanes != lanes);
      if (any_true(matches)) return i + first_true(matches);
    }
    return 0;
  }

  /// Whether a later `value` takes the place of what `state` holds. An equal one does not.
  static bool beats(T value, const Partial* state) {
    const T held = value_of<T>(state);
    return !state->has_value || (held == held && !(kLargest ? value <= held : value >= held));
  }

  static void keep_better(Partial* state, T value) {
    const Vec<One> held = broadcast<One>(state->has_value ? value_of<T>(state) : value);
    set_value(state, extract_lane(better(held, broadcast<One>(value)), 0));
  }

  static void fold_value(Partial* state, const void* const* in, size_t count, size_t /*start*/) {
    keep_better(state, best_of(static_cast<const T*>(in[0]), count));
  }

  static void merge_values(Partial* earlier, const Partial* later) {
    if (later->has_value) keep_better(earlier, value_of<T>(later));
  }

  /// Most tiles hold no new extreme, and are not searched.
  static void fold_index(Partial* state, const void* const* in, size_t count, size_t start) {
    const auto* const x = static_cast<const T*>(in[0]);
    const T best = best_of(x, count);
    if (!beats(best, state)) return;
    set_value(state, best);
    state->extra = static_cast<double>(start + index_of(x, count, best));
  }

  static void merge_indices(Partial* earlier, const Partial* later) {
    if (later->has_value && beats(value_of<T>(later), earlier)) *earlier = *later;
  }

  static constexpr Reducer kValue = {fold_value, merge_values, finish_with_value<T>,
                                     1,          kDTypeOf<T>,  Traversal::kAny};
  static constexpr Reducer kIndex = {fold_index, merge_indices,   finish_with_index,
                                     1,          DType::kFloat64, Traversal::kIndexed};
};

}  // namespace

Reducer find_extreme(Op op, DType dtype) {
  return with_number_type<Reducer>(dtype, [op]<class T>() {
    switch (op) {
      case Op::kMin: return Extreme<T, false>::kValue;
      case Op::kMax: return Extreme<T, true>::kValue;
      case Op::kArgmin: return Extreme<T, false>::kIndex;
      case Op::kArgmax: return Extreme<T, true>::kIndex;
      default: return Reducer{};
    }
  });
}

}  // namespace lanewise::LANEWISE_NAMESPACE
