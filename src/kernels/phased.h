// A maths function as two loops over a block: one reduces the arguments, and one finishes. Each has half the
// chain of dependent steps, so the processor overlaps more vectors than it does in one loop.
#pragma once

#include "kernels/elementwise.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

/// `Phases` has `is_ordinary(x)`, `reduce(x)` and `finish(reduced, x)`, which on ordinary lanes give the bits
/// of `Function`. A block with any other lane is left to that.
template <class Phases, class Function, class T>
struct Phased {
  using S = Native<T>;
  using Whole = Elementwise<Function, T, 1, 2>;
  static constexpr size_t kVectors = 16;
  static constexpr size_t kBlock = kVectors * S::kLanes;

  static void run(void* out, const void* const* in, unsigned scalars, size_t count) {
    if (scalars != 0) return sweep<Whole>(out, in, scalars, count);
    for (size_t start = 0; start < count; start += kBlock) {
      T* const to = static_cast<T*>(out) + start;
      const void* const from = static_cast<const T*>(in[0]) + start;
      const size_t length = count - start < kBlock ? count - start : kBlock;
      if (length < kBlock || !run_block(to, static_cast<const T*>(from))) sweep<Whole>(to, &from, 0, length);
    }
  }

  [[gnu::always_inline]] static bool run_block(T* out, const T* x) {
    decltype(Phases::reduce(zero<S>())) reduced[kVectors];
    Mask<S> ordinary = Phases::is_ordinary(load<S>(x));
#pragma GCC unroll 2
    for (size_t v = 0; v < kVectors; v++) {
      const Vec<S> argument = load<S>(x + v * S::kLanes);
      ordinary = ordinary & Phases::is_ordinary(argument);
      reduced[v] = Phases::reduce(argument);
    }
    if (!all_true(ordinary)) return false;
#pragma GCC unroll 2
    for (size_t v = 0; v < kVectors; v++) {
      store(out + v * S::kLanes, Phases::finish(reduced[v], load<S>(x + v * S::kLanes)));
    }
    return true;
  }
};

template <template <class> class Phases, class Function, class T>
constexpr ElementKernel phased_kernel() {
  using Kernel = Phased<Phases<Native<T>>, Function, T>;
  return {Kernel::run, Kernel::Whole::kGranule, 1, kDTypeOf<T>, true};
}

}  // namespace
}  // namespace lanewise::LANEWISE_NAMESPACE
