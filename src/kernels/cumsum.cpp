// Running sums (an inclusive prefix scan), by log-step shifts within each vector. Vectors are counted from
// the first element, so the order of additions ignores alignment. Floats are added as doubles, since a float
// total stops growing at 2^24 times its terms.
#include "kernels/element_types.h"
#include "lanewise/routines/vectors.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

template <class S>
struct RunningSum {
  /// Starts from -0, the one zero that changes nothing when it is added.
  Vec<S> total = broadcast<S>(static_cast<typename S::Base>(-0.0));

  /// The next vector waits for only one addition, since each is scanned apart from the total.
  [[gnu::always_inline]] Vec<S> next(Vec<S> values) {
    const Vec<S> scanned = prefix_add(values);
    const Vec<S> sums = total + scanned;
    total = total + duplicate_lane<S::kLanes, S::kLanes - 1>(scanned);
    return sums;
  }
};

/// Calls `step(out, x)` for each run of kRun elements. The last run is padded with zeros.
template <size_t kRun, class Out, class In, class Step>
LANEWISE_INLINE void for_each_run(Out* out, const In* x, size_t count, Step step) {
  size_t i = 0;
  for (; i + kRun <= count; i += kRun) step(out + i, x + i);
  if (i == count) return;
  In rest[kRun] = {};
  Out sums[kRun];
  __builtin_memcpy(rest, x + i, (count - i) * sizeof(In));
  step(sums, rest);
  __builtin_memcpy(out + i, sums, (count - i) * sizeof(Out));
}

template <class T>
void cumsum(void* out, const void* in, size_t count) {
  using Sum = Conditional<kIsFloat<T>, T, int64_t>;
  using S = Native<Conditional<kIsFloat<T>, double, int64_t>>;
  RunningSum<S> sum;
  for_each_run<S::kLanes>(
      static_cast<Sum*>(out), static_cast<const T*>(in),
      count, [&](Sum * to, const T* x) __attribute__((always_inline)) {
        store_narrow(to, sum.next(load_widen<S>(x)));
      });
}

template <class T>
void complex_cumsum(void* out, const void* in, size_t count) {
  using S = Native<double>;
  RunningSum<S> real_sum;
  RunningSum<S> imaginary_sum;
  for_each_run<2 * S::kLanes>(
      static_cast<T*>(out), static_cast<const T*>(in),
      2 * count, [&](T * to, const T* x) __attribute__((always_inline)) {
        const Vec<S> low = load_widen<S>(x);
        const Vec<S> high = load_widen<S>(x + S::kLanes);
        const Vec<S> re = real_sum.next(deinterleave_even(low, high));
        const Vec<S> im = imaginary_sum.next(deinterleave_odd(low, high));
        store_narrow(to, interleave_low(re, im));
        store_narrow(to + S::kLanes, interleave_high(re, im));
      });
}

}  // namespace

void run_cumsum(const CumsumArguments& arguments) {
  const VectorArgument& x = arguments.x;
  void* const out = arguments.out.data;
  if (x.dtype == DType::kComplex64) return complex_cumsum<float>(out, x.data, x.length);
  if (x.dtype == DType::kComplex128) return complex_cumsum<double>(out, x.data, x.length);
  with_number_type<void>(x.dtype, [&]<class T>() { cumsum<T>(out, x.data, x.length); });
}

}  // namespace lanewise::LANEWISE_NAMESPACE
