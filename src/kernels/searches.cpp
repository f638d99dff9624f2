// The commonest searches, which test elements as they are loaded and never store a mask.
#include "kernels/element_types.h"
#include "kernels/routine_lookups.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

constexpr size_t kUnroll = 4;

/// Which lanes meet the search. `load_at(0)` gives the elements, and `load_at(1)` those one place further on.
template <Search kSearch, class S, class Load>
LANEWISE_INLINE Mask<S> test_lanes(Load load_at, Vec<S> value) {
  const Vec<S> x = load_at(0);
  if constexpr (kSearch == Search::kFirstDescent) {
    return ~(x <= load_at(1));
  } else if constexpr (kSearch == Search::kFirstNaN) {
    return unordered(x, x);
  } else if constexpr (kSearch == Search::kFirstNonFinite) {
    return unordered(x, x * zero<S>());
  } else {
    return x == value;
  }
}

template <Search kSearch, class T>
struct Tester {
  using S = Native<T>;
  static constexpr size_t kLanes = S::kLanes;
  static constexpr size_t kBlock = kUnroll * kLanes;

  const T* x;
  Vec<S> value;

  [[nodiscard, gnu::always_inline]] Mask<S> whole(size_t i) const {
    return test_lanes<kSearch>([&](size_t ahead) { return load<S>(x + i + ahead); }, value);
  }

  /// A bit for each of the first `count` lanes from `i` on. It reads no further.
  [[nodiscard, gnu::always_inline]] uint64_t bits(size_t i, size_t count) const {
    const auto load_at = [&](size_t ahead) { return load_partial<S>(x + i + ahead, count); };
    return mask_to_bits(test_lanes<kSearch>(load_at, value) & first_n<S>(count));
  }

  [[nodiscard, gnu::always_inline]] bool any_in_block(size_t i) const {
    Mask<S> any = whole(i);
    LANEWISE_UNROLL for (size_t v = 1; v < kUnroll; v++) any = any | whole(i + v * kLanes);
    return any_true(any);
  }
};

template <Search kSearch, class T>
ptrdiff_t search(const void* in, size_t count, const void* value) {
  using Test = Tester<kSearch, T>;
  const Test test = {static_cast<const T*>(in), broadcast<Native<T>>(*static_cast<const T*>(value))};
  if constexpr (kSearch == Search::kCountEqual) {
    ptrdiff_t total = 0;
    size_t i = 0;
    for (; i + Test::kBlock <= count; i += Test::kBlock) {
      LANEWISE_UNROLL for (size_t v = 0; v < kUnroll; v++) total +=
          count_true(test.whole(i + v * Test::kLanes));
    }
    for (; i < count; i += Test::kLanes) {
      total += count_true(mask_from_bits<Native<T>>(test.bits(i, count - i)));
    }
    return total;
  } else if constexpr (kSearch == Search::kLastEqual) {
    size_t end = count;
    while (end >= Test::kBlock && !test.any_in_block(end - Test::kBlock)) end -= Test::kBlock;
    while (end > 0) {
      const size_t i = end < Test::kLanes ? 0 : end - Test::kLanes;
      const uint64_t bits = test.bits(i, end - i);
      if (bits != 0) return static_cast<ptrdiff_t>(i) + 63 - __builtin_clzll(bits);
      end = i;
    }
    return -1;
  } else {
    // The last element has no next one to descend to.
    const size_t end = kSearch == Search::kFirstDescent && count > 0 ? count - 1 : count;
    size_t i = 0;
    while (i + Test::kBlock <= end && !test.any_in_block(i)) i += Test::kBlock;
    for (; i < end; i += Test::kLanes) {
      const uint64_t bits = test.bits(i, end - i);
      if (bits != 0) return static_cast<ptrdiff_t>(i) + __builtin_ctzll(bits);
    }
    return -1;
  }
}

ptrdiff_t find_nothing(const void* /*in*/, size_t /*count*/, const void* /*value*/) { return -1; }

}  // namespace

SearchKernel find_search(Search wanted, DType dtype) {
  return with_number_type<SearchKernel>(dtype, [wanted]<class T>() -> SearchKernel {
    // Equality does not depend on the sign, so signed and unsigned integers share kernels.
    using Alike = Conditional<kIsFloat<T>, T, Unsigned<T>>;
    if (wanted == Search::kFirstEqual) return search<Search::kFirstEqual, Alike>;
    if (wanted == Search::kLastEqual) return search<Search::kLastEqual, Alike>;
    if (wanted == Search::kCountEqual) return search<Search::kCountEqual, Alike>;
    if (wanted == Search::kFirstDescent) return search<Search::kFirstDescent, T>;
    if constexpr (kIsFloat<T>) {
      return wanted == Search::kFirstNaN ? search<Search::kFirstNaN, T> : search<Search::kFirstNonFinite, T>;
    } else {
      return find_nothing;
    }
  });
}

}  // namespace lanewise::LANEWISE_NAMESPACE
