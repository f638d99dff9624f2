// The commonest searches, which test elements as they are loaded and never store a mask.
#include "kernels/element_types.h"
#include "lanewise/routines/vectors.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

constexpr size_t kUnroll = 4;

enum class Search : uint8_t {
  kFirstEqual,
  kLastEqual,
  kCountEqual,
  kFirstDescent,
  kFirstNaN,
  kFirstNonFinite
};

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
  const Test test = {static_cast<const T*>(in),
                     broadcast<Native<T>>(value ? *static_cast<const T*>(value) : T())};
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

template <Search kSearch>
int64_t search_in(const VectorArgument& x, const void* value = nullptr) {
  return with_number_type<int64_t>(x.dtype, [&]<class T>() -> int64_t {
    if constexpr (kIsFloat<T> || kSearch == Search::kFirstDescent) {
      return search<kSearch, T>(x.data, x.length, value);
    } else if constexpr (kSearch == Search::kFirstNaN || kSearch == Search::kFirstNonFinite) {
      return -1;
    } else {
      // Equality does not depend on the sign, so signed and unsigned integers share kernels.
      return search<kSearch, Unsigned<T>>(x.data, x.length, value);
    }
  });
}

}  // namespace

int64_t run_first_equal(const FirstEqualArguments& arguments) {
  return search_in<Search::kFirstEqual>(arguments.x, arguments.value.data);
}

int64_t run_last_equal(const LastEqualArguments& arguments) {
  return search_in<Search::kLastEqual>(arguments.x, arguments.value.data);
}

int64_t run_count_equal(const CountEqualArguments& arguments) {
  return search_in<Search::kCountEqual>(arguments.x, arguments.value.data);
}

int64_t run_first_descent(const FirstDescentArguments& arguments) {
  return search_in<Search::kFirstDescent>(arguments.x);
}

int64_t run_first_nan(const FirstNaNArguments& arguments) {
  return search_in<Search::kFirstNaN>(arguments.x);
}

int64_t run_first_non_finite(const FirstNonFiniteArguments& arguments) {
  return search_in<Search::kFirstNonFinite>(arguments.x);
}

}  // namespace lanewise::LANEWISE_NAMESPACE
