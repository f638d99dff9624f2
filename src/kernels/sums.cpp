// Blocked pairwise summation, in an order that does not depend on the width of the registers. A block is laid
// out in rows of 256 bytes. Each column is summed from the top, and then the upper half of the columns is
// added to the lower until one is left. lib/backend/js/sums.ts does the same, and so gives the same bits.
#include "kernels/lookups.h"
#include "kernels/partial.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

/// A running sum in each lane.
template <class S>
struct Plain {
  Vec<S> sum;

  [[gnu::always_inline]] static Plain empty() { return {zero<S>()}; }
  [[gnu::always_inline]] void add(Vec<S> term) { sum = sum + term; }
  [[gnu::always_inline]] void merge(const Plain& other) { add(other.sum); }
  [[gnu::always_inline]] void write(Partial* state) const { set_value(state, reduce_add(sum)); }

  static Plain read(const Partial* state) { return {broadcast<S>(value_of<typename S::Base>(state))}; }
  static void finish(const Partial* state, ScalarSlot* result) {
    finish_with_value<typename S::Base>(state, result);
  }
};

/// A running sum in each lane, with what rounding has taken from it (Knuth's two-sum).
template <class S>
struct Compensated {
  Vec<S> sum;
  Vec<S> error;

  [[gnu::always_inline]] static Compensated empty() { return {zero<S>(), zero<S>()}; }

  [[gnu::always_inline]] void add(Vec<S> term) {
    const Vec<S> total = sum + term;
    const Vec<S> part_of_term = total - sum;
    error = error + ((sum - (total - part_of_term)) + (term - part_of_term));
    sum = total;
  }

  [[gnu::always_inline]] void merge(const Compensated& other) {
    error = error + other.error;
    add(other.sum);
  }

  [[gnu::always_inline]] void write(Partial* state) const {
    using One = Style<Scalar, double>;
    Compensated<One> lanes[S::kLanes];
    for (int i = 0; i < S::kLanes; i++) {
      lanes[i] = {broadcast<One>(extract_lane(sum, i)), broadcast<One>(extract_lane(error, i))};
    }
    for (int half = S::kLanes / 2; half > 0; half /= 2) {
      for (int i = 0; i < half; i++) lanes[i].merge(lanes[i + half]);
    }
    set_value(state, extract_lane(lanes[0].sum, 0));
    state->extra = extract_lane(lanes[0].error, 0);
  }

  static Compensated read(const Partial* state) {
    return {broadcast<S>(value_of<double>(state)), broadcast<S>(state->extra)};
  }

  /// Beside an infinite sum the error is NaN, and means nothing.
  static void finish(const Partial* state, ScalarSlot* result) {
    set_slot(result, value_of<double>(state) + (__builtin_isfinite(state->extra) ? state->extra : 0));
  }
};

/// Adds `kVectors` adjacent columns of vectors, which is as many as the registers hold.
template <class S, size_t kVectors, int kArity, class Accumulator>
LANEWISE_INLINE void add_columns(Accumulator* totals, const typename S::Base* a, const typename S::Base* b,
                                 size_t first, size_t count) {
  constexpr size_t kRow = kSumRowBytes / sizeof(typename S::Base);
  Accumulator sums[kVectors];
  LANEWISE_UNROLL for (Accumulator& sum : sums) sum = Accumulator::empty();
  size_t i = first;
  for (; i + kVectors * S::kLanes <= count; i += kRow) {
    LANEWISE_UNROLL for (size_t v = 0; v < kVectors; v++) {
      const Vec<S> x = load<S>(a + i + v * S::kLanes);
      sums[v].add(kArity == 1 ? x : x * load<S>(b + i + v * S::kLanes));
    }
  }
  // A sum starts at +0 and so is never -0: adding the zeros that pad a partial load changes nothing.
  LANEWISE_UNROLL for (size_t v = 0; v < kVectors; v++, i += S::kLanes) {
    if (i < count) {
      const int present = static_cast<int>(count - i < S::kLanes ? count - i : S::kLanes);
      const Vec<S> x = load_partial<S>(a + i, present);
      sums[v].add(kArity == 1 ? x : x * load_partial<S>(b + i, present));
    }
    totals[v] = sums[v];
  }
}

template <template <class> class Accumulator, class T, int kArity>
LANEWISE_INLINE void sum_block(Partial* state, const T* a, const T* b, size_t count) {
  using S = Native<T>;
  constexpr size_t kColumns = kSumRowBytes / sizeof(T) / S::kLanes;
  constexpr size_t kMostAtOnce = 8 * sizeof(Vec<S>) / sizeof(Accumulator<S>);
  constexpr size_t kAtOnce = kColumns < kMostAtOnce ? kColumns : kMostAtOnce;
  Accumulator<S> totals[kColumns];
  LANEWISE_UNROLL for (size_t column = 0; column < kColumns; column += kAtOnce) {
    add_columns<S, kAtOnce, kArity>(totals + column, a, b, column * S::kLanes, count);
  }
  LANEWISE_UNROLL for (size_t half = kColumns / 2; half > 0; half /= 2) {
    LANEWISE_UNROLL for (size_t i = 0; i < half; i++) totals[i].merge(totals[i + half]);
  }
  totals[0].write(state);
}

template <template <class> class Accumulator, class T>
void merge(Partial* earlier, const Partial* later) {
  using One = Accumulator<Style<Scalar, T>>;
  One total = One::read(earlier);
  total.merge(One::read(later));
  total.write(earlier);
}

template <template <class> class Accumulator, class T, int kArity>
[[gnu::noinline]] void sum_blocks(Partial* state, const T* a, const T* b, size_t count, size_t block) {
  Partial totals[kMaxSumBlocks];
  size_t blocks = 0;
  for (size_t i = 0; i < count; i += block) {
    sum_block<Accumulator, T, kArity>(&totals[blocks++], a + i, b + i, count - i < block ? count - i : block);
  }
  for (size_t width = 1; width < blocks; width *= 2) {
    for (size_t i = 0; i + width < blocks; i += 2 * width)
      merge<Accumulator, T>(&totals[i], &totals[i + width]);
  }
  Accumulator<Style<Scalar, T>>::read(totals).write(state);
}

template <template <class> class Accumulator, class T, int kArity>
void accumulate(Partial* state, const void* const* in, size_t count, size_t /*start*/) {
  sum_blocks<Accumulator, T, kArity>(state, static_cast<const T*>(in[0]),
                                     static_cast<const T*>(in[kArity - 1]), count, kSumBlock);
}

template <class T>
void accumulate_rows(Partial* state, const void* rows, size_t blocks) {
  constexpr size_t kRow = kSumRowBytes / sizeof(T);
  sum_blocks<Plain, T, 1>(state, static_cast<const T*>(rows), static_cast<const T*>(rows), blocks * kRow,
                          kRow);
}

template <template <class> class Accumulator, class T, int kArity>
constexpr Reducer reducer_of(DType result) {
  using One = Accumulator<Style<Scalar, T>>;
  return {accumulate<Accumulator, T, kArity>,
          merge<Accumulator, T>,
          One::finish,
          kArity,
          result,
          Traversal::kPairwise,
          kIsSame<One, Plain<Style<Scalar, T>>> ? accumulate_rows<T> : nullptr};
}

template <int kArity>
Reducer of_floats(DType dtype) {
  if (dtype == DType::kFloat32) return reducer_of<Plain, float, kArity>(dtype);
  return dtype == DType::kFloat64 ? reducer_of<Plain, double, kArity>(dtype) : Reducer{};
}

}  // namespace

Reducer sum_reducer(DType dtype) {
  const bool is_integer = dtype == DType::kInt64 || dtype == DType::kUint64;
  return is_integer ? reducer_of<Plain, uint64_t, 1>(dtype) : of_floats<1>(dtype);
}

Reducer dot_reducer(DType dtype) { return of_floats<2>(dtype); }

Reducer compensated_sum_reducer(DType dtype) {
  return dtype == DType::kFloat64 ? reducer_of<Compensated, double, 1>(dtype) : Reducer{};
}

}  // namespace lanewise::LANEWISE_NAMESPACE
