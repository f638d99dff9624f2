// Stream compaction by a mask, and gather by indices. These only move bits, so one kernel serves each size of
// element.
#include "kernels/element_types.h"
#include "lanewise/routines/vectors.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

/// A complex element is aligned only as its parts are.
template <class T>
LANEWISE_INLINE void copy_element(T* to, const T* from) {
  __builtin_memcpy(to, from, sizeof(T));
}

/// The lanes that hold elements of type T.
template <class T>
using LanesFor = Native<Conditional<kIsPair<T>, uint64_t, T>>;

/// Compresses as many elements as their style has lanes, by one test in each lane.
template <class T, class S>
LANEWISE_INLINE void compress(T* out, const T* x, Vec<S> tests) {
  if constexpr (kIsPair<T>) {
    const int parts = compress_store(&out->re, load<S>(&x->re), interleave_low(tests, tests) != 0);
    compress_store(&out->re + parts, load<S>(&x->re + S::kLanes), interleave_high(tests, tests) != 0);
  } else {
    compress_store(out, load<S>(x), tests != 0);
  }
}

/// Whether one permutation, looked up by the bits of a mask, compresses a vector of T.
template <class T>
[[maybe_unused]] constexpr bool kPermutes = !kIsPair<T> && sizeof(T) >= 4 && LanesFor<T>::kLanes <= 8;

/// As `compress`, but it writes a whole vector, which avoids the branches of a partial store.
template <class T, class S>
LANEWISE_INLINE void compress_whole(T* out, const T* x, Vec<S> tests) {
  if constexpr (kPermutes<T>) {
    store(out, permute(load<S>(x), load_widen<SignedOf<S>>(set_bit_positions<S>(mask_to_bits(tests != 0)))));
  }
}

template <class T>
size_t filter(void* out, size_t capacity, const void* in, const uint8_t* mask, size_t count) {
  using S = LanesFor<T>;
  auto* const to = static_cast<T*>(out);
  const auto* const x = static_cast<const T*>(in);
  size_t kept = 0;
  size_t i = 0;
  if constexpr (S::kLanes > 1) {
    for (; i + S::kLanes <= count; i += S::kLanes) {
      const Vec<S> tests = load_widen<S>(mask + i);
      const size_t chosen = count_true(tests != 0);
      if (kPermutes<T> && kept + S::kLanes <= capacity) {
        compress_whole(to + kept, x + i, tests);
      } else if (kept + chosen <= capacity) {
        compress(to + kept, x + i, tests);
      } else {
        break;
      }
      kept += chosen;
    }
  }
  // Every element is written and only a chosen one is stepped over, which leaves no branch to mispredict.
  for (; i < count && kept < capacity; i++) {
    copy_element(to + kept, x + i);
    kept += mask[i] != 0 ? 1 : 0;
  }
  return kept;
}

/// Index is unsigned, so that one comparison catches an index beyond either end. Such an index gives one of
/// the elements, so a thread which changes the indices meanwhile can do no harm.
template <class T, class Index>
void take(void* out, const void* in, size_t length, const void* index_memory, size_t count) {
  constexpr Index kHighestSigned = ~Index{0} >> 1;
  const Index last = length - 1 < kHighestSigned ? static_cast<Index>(length - 1) : kHighestSigned;
  auto* const to = static_cast<T*>(out);
  const auto* const x = static_cast<const T*>(in);
  const auto* const indices = static_cast<const Index*>(index_memory);
  size_t i = 0;
  // A gather's indices are as wide as its elements. With under 16 lanes it is slower than single loads.
  if constexpr (!kIsPair<T> && sizeof(T) >= sizeof(Index) && LanesFor<T>::kLanes >= 16) {
    using S = Native<T>;
    for (const Vec<S> limit = broadcast<S>(last); i + S::kLanes <= count; i += S::kLanes) {
      store(to + i, gather<S>(x, reinterpret<Signed<T>>(min(load_widen<S>(indices + i), limit))));
    }
  }
  _Pragma("GCC unroll 8") for (; i < count; i++) {
    // A branch that is never taken, unlike a clamp, does not delay the load.
    const Index index = __atomic_load_n(indices + i, __ATOMIC_RELAXED);
    if (index > last) break;
    copy_element(to + i, x + index);
  }
  for (; i < count; i++) {
    const Index index = __atomic_load_n(indices + i, __ATOMIC_RELAXED);
    copy_element(to + i, x + (index < last ? index : last));
  }
}

}  // namespace

int64_t run_filter(const FilterArguments& arguments) {
  return with_type_of_size(kDTypeBytes[static_cast<int>(arguments.x.dtype)], [&]<class T>() {
    const auto& [out, x, mask, threads] = arguments;
    return static_cast<int64_t>(
        filter<T>(out.data, out.length, x.data, static_cast<const uint8_t*>(mask.data), x.length));
  });
}

void run_take(const TakeArguments& arguments) {
  if (arguments.out.length == 0) return;
  with_type_of_size(kDTypeBytes[static_cast<int>(arguments.x.dtype)], [&]<class T>() {
    const auto& [out, x, indices, threads] = arguments;
    const auto kernel = indices.dtype == DType::kInt32 ? take<T, uint32_t> : take<T, uint64_t>;
    kernel(out.data, x.data, x.length, indices.data, out.length);
  });
}

}  // namespace lanewise::LANEWISE_NAMESPACE
