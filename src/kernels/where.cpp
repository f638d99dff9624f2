// Chooses between two operands by a bool. It only moves bits, so one kernel serves each size of element.
#include "kernels/lookups.h"
#include "kernels/sweep.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

template <class T>
LANEWISE_INLINE Vec<Native<T>> load_tests(const uint8_t* tests) {
  if constexpr (sizeof(T) == 1) {
    return load<Native<T>>(tests);
  } else {
    return load_widen<Native<T>>(tests);
  }
}

template <class T>
LANEWISE_INLINE void choose(T* out, Vec<Native<T>> tests, const T* yes, const T* no) {
  store(out, select(tests == 0, load<Native<T>>(no), load<Native<T>>(yes)));
}

template <class T>
struct Where {
  using In = T;
  using Out = T;
  static constexpr int kArity = 3;
  /// One vector of tests, which is also what a scalar test is repeated to.
  static constexpr size_t kGranule = kLanesOf<uint8_t>;

  [[gnu::always_inline]] static void run(T* out, const uint8_t* tests, const T* yes, const T* no) {
    if constexpr (kIsPair<T>) {
      constexpr size_t kLanes = kLanesOf<uint64_t>;
      for (size_t i = 0; i < kGranule; i += kLanes) {
        const auto some = load_tests<uint64_t>(tests + i);
        choose(&out[i].re, interleave_low(some, some), &yes[i].re, &no[i].re);
        choose(&out[i].re + kLanes, interleave_high(some, some), &yes[i].re + kLanes, &no[i].re + kLanes);
      }
    } else {
      LANEWISE_UNROLL for (size_t i = 0; i < kGranule; i += kLanesOf<T>) {
        choose(out + i, load_tests<T>(tests + i), yes + i, no + i);
      }
    }
  }
};

}  // namespace

ElementKernel find_where(DType dtype) {
  return with_type_of_size(kDTypeBytes[static_cast<int>(dtype)],
                           [dtype]<class T>() { return kernel_of<Where<T>, uint8_t>(dtype); });
}

}  // namespace lanewise::LANEWISE_NAMESPACE
