// A maths function as several loops over a block: one reduces the arguments, and one finishes. Each has a
// part of the chain of dependent steps, so the processor overlaps more vectors than it does in one loop.
#pragma once

#include "kernels/elementwise.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

/// `Phases` has `is_ordinary(x...)`, `reduce(x...)` and `finish(reduced, x...)`, which on ordinary lanes give
/// the bits of `Function`. A block with any other lane is left to that. A long function also has
/// `refine(reduced, x...)` between the two, whose result must satisfy `is_in_range`.
template <class Phases, class Function, class T, int kOperands>
struct Phased {
  using S = Native<T>;
  using Whole = Elementwise<Function, T, kOperands, 2>;
  using In = T;
  using Out = T;
  static constexpr int kArity = kOperands;
  static constexpr size_t kVectors = 16;
  static constexpr size_t kGranule = kVectors * S::kLanes;

  /// Takes any multiple of the granule of `Whole`.
  static void run_all(void* out, const void* const* in, unsigned scalars, size_t count) {
    const size_t done = count - count % kGranule;
    if (done > 0) sweep<Phased>(out, in, scalars, done);
    const void* rest[kArity];
    for (int k = 0; k < kArity; k++)
      rest[k] = static_cast<const T*>(in[k]) + ((scalars >> k & 1) != 0 ? 0 : done);
    if (done < count) sweep<Whole>(static_cast<T*>(out) + done, rest, scalars, count - done);
  }

  template <class... Operand>
  [[gnu::always_inline]] static void run(T* out, const Operand*... x) {
    const void* const in[] = {x...};
    if (!run_phases(out, x...)) sweep<Whole>(out, in, 0, kGranule);
  }

  template <class... Operand>
  [[gnu::always_inline]] static bool run_phases(T* out, const Operand*... x) {
    decltype(Phases::reduce(load<S>(x)...)) reduced[kVectors];
    Mask<S> ordinary = Phases::is_ordinary(load<S>(x)...);
#pragma GCC unroll 2
    for (size_t v = 0; v < kVectors; v++) {
      ordinary = ordinary & Phases::is_ordinary(load<S>(x + v * S::kLanes)...);
      reduced[v] = Phases::reduce(load<S>(x + v * S::kLanes)...);
    }
    if (!all_true(ordinary)) return false;
    if constexpr (requires { Phases::refine(reduced[0], load<S>(x)...); }) {
      decltype(Phases::refine(reduced[0], load<S>(x)...)) refined[kVectors];
#pragma GCC unroll 2
      for (size_t v = 0; v < kVectors; v++) {
        refined[v] = Phases::refine(reduced[v], load<S>(x + v * S::kLanes)...);
        ordinary = ordinary & Phases::is_in_range(refined[v]);
      }
      if (!all_true(ordinary)) return false;
      finish(out, refined, x...);
    } else {
      finish(out, reduced, x...);
    }
    return true;
  }

  template <class State, class... Operand>
  [[gnu::always_inline]] static void finish(T* out, const State* states, const Operand*... x) {
#pragma GCC unroll 2
    for (size_t v = 0; v < kVectors; v++) {
      store(out + v * S::kLanes, Phases::finish(states[v], load<S>(x + v * S::kLanes)...));
    }
  }
};

template <template <class> class Phases, class Function, class T, int kArity = 1>
constexpr ElementKernel phased_kernel() {
  using Kernel = Phased<Phases<Native<T>>, Function, T, kArity>;
  return {Kernel::run_all, Kernel::Whole::kGranule, kArity, kDTypeOf<T>, true};
}

}  // namespace
}  // namespace lanewise::LANEWISE_NAMESPACE
