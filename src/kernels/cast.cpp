// Conversions between dtypes. They do what a TypedArray store does: floats round, integers wrap, and a float
// becomes an integer by truncation modulo 2^bits, with 0 for NaN and the infinities.
#include "kernels/elementwise.h"
#include "kernels/lookups.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

/// Adding this to a whole float64 below 2^51 leaves it, in two's complement, in the low bits of the sum.
constexpr double kShift = 0x1.8p52;
constexpr int64_t kShiftBits = __builtin_bit_cast(int64_t, kShift);

/// Reads a vector of Lane's width from elements that are no wider.
template <class Lane, class From>
LANEWISE_INLINE Vec<Native<Lane>> load_as(const From* from) {
  if constexpr (sizeof(From) == sizeof(Lane)) {
    return reinterpret<Lane>(load<Native<From>>(from));
  } else {
    return load_widen<Native<Lane>>(from);
  }
}

template <class To, class S>
LANEWISE_INLINE void store_as(To* to, Vec<S> x) {
  if constexpr (sizeof(To) == sizeof(typename S::Base)) {
    store(to, reinterpret<To>(x));
  } else {
    store_narrow(to, x);
  }
}

/// The integer that each float wraps to, in lanes of the same width.
template <class S>
[[gnu::noinline]] Vec<SignedOf<S>> wrap_to_integer(Vec<S> x) {
  using Float = typename S::Base;
  constexpr Float kModulus = sizeof(Float) == 8 ? 0x1p64 : 0x1p32;
  const Vec<S> whole = trunc(x);
  const Vec<S> reduced = whole - round_even(whole * (1 / kModulus)) * kModulus;
  const Vec<S> in_range = select(reduced >= kModulus / 2, reduced - kModulus, reduced);
  return convert<typename SignedOf<S>::Base>(select(in_range == in_range, in_range, zero<S>()));
}

template <class S>
LANEWISE_INLINE Vec<SignedOf<S>> to_integer(Vec<S> x) {
  if constexpr (sizeof(typename S::Base) == 8) {
    if (all_true(abs(x) < 0x1p51)) return reinterpret<int64_t>(trunc(x) + kShift) - kShiftBits;
  } else {
    if (all_true(abs(x) < 0x1p31F)) return convert<int32_t>(x);
  }
  return wrap_to_integer(x);
}

/// `kFromBool` makes any byte but 0 count as 1.
template <class From, class To, bool kFromBool = false>
struct Cast {
  using In = From;
  using Out = To;
  using Wider = Conditional<(sizeof(From) > sizeof(To)), From, To>;
  static constexpr int kArity = 1;
  static constexpr size_t kLanes = kLanesOf<Wider>;
  /// Narrower integers are narrowed from several vectors into a whole one.
  static constexpr bool kJoins = !kIsFloat<To> && sizeof(To) < sizeof(From) && kLanes > 1;
  static constexpr size_t kGranule = kJoins ? kLanesOf<To> : kLanes * (kLanes > 1 ? 2 : 1);

  [[gnu::always_inline]] static void run(To* to, const From* from) {
    if constexpr (kJoins) {
      store(to, narrowed<To>(from));
    } else {
      LANEWISE_UNROLL for (size_t i = 0; i < kGranule; i += kLanes) store_as(to + i, converted(from + i));
    }
  }

  /// The low bits of as many converted elements as a vector of Lane holds.
  template <class Lane>
  [[gnu::always_inline]] static Vec<Native<Lane>> narrowed(const From* from) {
    if constexpr (sizeof(Lane) == sizeof(From)) {
      return reinterpret<Lane>(converted(from));
    } else {
      using Twice = typename BySize<2 * sizeof(Lane), uint8_t, uint16_t, uint32_t, uint64_t>::Type;
      return deinterleave_even(recast<Lane>(narrowed<Twice>(from)),
                               recast<Lane>(narrowed<Twice>(from + kLanesOf<Twice>)));
    }
  }

  [[gnu::always_inline]] static auto converted(const From* from) {
    using WideFloat = Conditional<sizeof(Wider) == 8, double, float>;
    if constexpr (kIsFloat<From> && kIsFloat<To>) {
      return load_as<Wider>(from);
    } else if constexpr (kIsFloat<From>) {
      return to_integer(load_as<WideFloat>(from));
    } else if constexpr (!kIsFloat<To>) {
      return load_integers<Wider>(from);
    } else if constexpr (sizeof(From) == sizeof(Wider)) {
      return convert<WideFloat>(load_integers<From>(from));
    } else if constexpr (sizeof(To) == 4) {
      return convert<float>(load_integers<int32_t>(from));
    } else {
      return reinterpret<double>(load_integers<int64_t>(from) + kShiftBits) - kShift;
    }
  }

  template <class Lane>
  [[gnu::always_inline]] static Vec<Native<Lane>> load_integers(const From* from) {
    using S = Native<Lane>;
    const Vec<S> x = load_as<Lane>(from);
    return kFromBool ? select(x == 0, x, broadcast<S>(1)) : x;
  }
};

/// A complex cast converts twice as many reals.
template <class From, class To>
struct PairCast {
  using Parts = Cast<From, To>;
  using In = Pair<From>;
  using Out = Pair<To>;
  static constexpr int kArity = 1;
  static constexpr size_t kGranule = kLanesOf<From> > Parts::kGranule ? kLanesOf<From> : Parts::kGranule;

  [[gnu::always_inline]] static void run(Out* to, const In* from) {
    for (size_t i = 0; i < 2 * kGranule; i += Parts::kGranule) Parts::run(&to->re + i, &from->re + i);
  }
};

template <class From>
ElementKernel find_cast_from(DType to) {
  if (to == DType::kBool) return elementwise_kernel<decltype([](auto x) { return x != 0; }), From, 1, 2>();
  return with_number_type<ElementKernel>(to, [to]<class To>() {
    // Signed and unsigned integers of one width hold the same bits, and so can share a kernel.
    using Stored = Conditional<kIsFloat<To>, To, Unsigned<To>>;
    return kernel_of<Cast<From, Stored>>(to);
  });
}

template <class From>
ElementKernel find_pair_cast_from(DType to) {
  if (to == DType::kComplex64) return kernel_of<PairCast<From, float>>(to);
  return to == DType::kComplex128 ? kernel_of<PairCast<From, double>>(to) : ElementKernel{};
}

}  // namespace

ElementKernel find_cast(DType from, DType to) {
  if (from == DType::kComplex64) return find_pair_cast_from<float>(to);
  if (from == DType::kComplex128) return find_pair_cast_from<double>(to);
  if (from == DType::kBool) {
    if (to == DType::kBool) return find_cast_from<uint8_t>(to);
    return with_number_type<ElementKernel>(
        to, [to]<class To>() { return kernel_of<Cast<uint8_t, To, true>>(to); });
  }
  return with_number_type<ElementKernel>(from, [to]<class From>() { return find_cast_from<From>(to); });
}

}  // namespace lanewise::LANEWISE_NAMESPACE
