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
  static constexpr size_t kUnroll = 4;
  static constexpr size_t kBlock = kUnroll * kLanes;
  /// How many elements are examined in full from where one may be a new extreme.
  static constexpr size_t kStretch = 2048 / sizeof(T);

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
    Vec<S> best[kUnroll];
    LANEWISE_UNROLL for (Vec<S>& lanes : best) lanes = broadcast<S>(x[0]);
    size_t i = 0;
    for (; i + kBlock <= count; i += kBlock) {
      LANEWISE_UNROLL for (size_t v = 0; v < kUnroll; v++) best[v] =
          better(best[v], load<S>(x + i + v * kLanes));
    }
    Vec<S> all = better(better(best[0], best[1]), better(best[2], best[3]));
    for (; i < count; i += kLanes) all = better(all, load_within(x, i, count));
    return kLargest ? reduce_max(all) : reduce_min(all);
  }

  /// How many elements from the start, in whole blocks, pass `test`.
  template <class Test>
  [[gnu::always_inline]] static size_t skim(const T* x, size_t count, Test test) {
    size_t i = 0;
    for (; i + kBlock <= count; i += kBlock) {
      const auto passes = [&](size_t v) { return test(load<S>(x + i + v * kLanes)); };
      if (!all_true((passes(0) & passes(1)) & (passes(2) & passes(3)))) break;
    }
    return i;
  }

  /// How many elements from the start, in whole blocks, are neither NaN nor beyond `held`.
  [[gnu::always_inline]] static size_t skim_to_better(const T* x, size_t count, T held) {
    if constexpr (kIsFloat<T>) {
      return skim(x, count, [held](Vec<S> lanes) { return kLargest ? lanes <= held : lanes >= held; });
    } else {
      // Only the strict comparisons of integers take one instruction everywhere.
      T next;
      if (__builtin_add_overflow(held, kLargest ? 1 : -1, &next)) return count;
      return skim_to_equal(x, count, next);
    }
  }

  /// How many elements from the start, in whole blocks, fall short of `value`.
  [[gnu::always_inline]] static size_t skim_to_equal(const T* x, size_t count, T value) {
    return skim(x, count, [value](Vec<S> lanes) { return kLargest ? lanes < value : lanes > value; });
  }

  /// Calls `examine(first, count)` for stretches that hold every element which beats the one in `state`.
  /// New extremes soon become rare, and looking for one costs less than keeping the best of each lane.
  template <class Examine>
  [[gnu::always_inline]] static void for_each_candidate(const Partial* state, const T* x, size_t count,
                                                        bool orders_zeros, Examine examine) {
    for (size_t i = 0; i < count; i += kStretch) {
      const T held = value_of<T>(state);
      if (state->has_value && !(orders_zeros && held == 0)) i += skim_to_better(x + i, count - i, held);
      if (i < count) examine(i, count - i < kStretch ? count - i : kStretch);
    }
  }

  /// Where `value`, which is there, first stands.
  static size_t index_of(const T* x, size_t count, T value) {
    for (size_t i = skim_to_equal(x, count, value); i < count; i += kLanes) {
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

  static void accumulate_value(Partial* state, const void* const* in, size_t count, size_t /*start*/) {
    const auto* const x = static_cast<const T*>(in[0]);
    // The better of two narrow integers takes one instruction, which no test can undercut.
    if constexpr (!kIsFloat<T> && sizeof(T) < 8) return keep_better(state, best_of(x, count));
    for_each_candidate(state, x, count, /*orders_zeros=*/kIsFloat<T>,
                       [&](size_t first, size_t length) { keep_better(state, best_of(x + first, length)); });
  }

  static void merge_values(Partial* earlier, const Partial* later) {
    if (later->has_value) keep_better(earlier, value_of<T>(later));
  }

  static void accumulate_index(Partial* state, const void* const* in, size_t count, size_t start) {
    const auto* const x = static_cast<const T*>(in[0]);
    for_each_candidate(state, x, count, /*orders_zeros=*/false, [&](size_t first, size_t length) {
      const T best = best_of(x + first, length);
      if (!beats(best, state)) return;
      set_value(state, best);
      state->extra = static_cast<double>(start + first + index_of(x + first, length, best));
    });
  }

  static void merge_indices(Partial* earlier, const Partial* later) {
    if (later->has_value && beats(value_of<T>(later), earlier)) *earlier = *later;
  }

  static constexpr Reducer kValue = {accumulate_value, merge_values,   finish_with_value<T>, 1,
                                     kDTypeOf<T>,      Traversal::kAny};
  static constexpr Reducer kIndex = {accumulate_index, merge_indices,      finish_with_index, 1,
                                     DType::kFloat64,  Traversal::kIndexed};
};

}  // namespace

Reducer min_reducer(DType dtype) {
  return with_number_type<Reducer>(dtype, []<class T>() { return Extreme<T, false>::kValue; });
}

Reducer max_reducer(DType dtype) {
  return with_number_type<Reducer>(dtype, []<class T>() { return Extreme<T, true>::kValue; });
}

Reducer argmin_reducer(DType dtype) {
  return with_number_type<Reducer>(dtype, []<class T>() { return Extreme<T, false>::kIndex; });
}

Reducer argmax_reducer(DType dtype) {
  return with_number_type<Reducer>(dtype, []<class T>() { return Extreme<T, true>::kIndex; });
}

}  // namespace lanewise::LANEWISE_NAMESPACE
