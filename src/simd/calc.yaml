doc: Arithmetic, rounding, shifts and sums across lanes. Integer arithmetic wraps.
primitives:
  - name: add
    doc: a + b.
    signature: '(a: Vec, b: Vec) -> Vec'
    operator: +
    bodies:
      scalar: return T(wrapping(a) + wrapping(b));
      x86: return {mm}_add_{suffix}(a, b);
      neon: return vaddq_{suffix}(a, b);
      wasm: return wasm_{suffix}_add(a, b);
    test: { arithmetic: true, lane: exact(a) + exact(b) }

  - name: sub
    doc: a - b.
    signature: '(a: Vec, b: Vec) -> Vec'
    operator: '-'
    bodies:
      scalar: return T(wrapping(a) - wrapping(b));
      x86: return {mm}_sub_{suffix}(a, b);
      neon: return vsubq_{suffix}(a, b);
      wasm: return wasm_{suffix}_sub(a, b);
    test: { arithmetic: true, lane: exact(a) - exact(b) }

  - name: mul
    doc: a * b.
    signature: '(a: Vec, b: Vec) -> Vec'
    operator: '*'
    bodies:
      scalar: return T(wrapping(a) * wrapping(b));
      avx512: { ints64: 'return {mm}_mullo_epi64(a, b);' }
      x86:
        floats: return {mm}_mul_{suffix}(a, b);
        ints16 ints32: return {mm}_mullo_{suffix}(a, b);
        ints8: !emulated |
          const auto low_bytes = {mm}_set1_epi16(0x00ff);
          const auto even = {mm}_and_{whole}({mm}_mullo_epi16(a, b), low_bytes);
          const auto odd = {mm}_mullo_epi16({mm}_srli_epi16(a, 8), {mm}_andnot_{whole}(low_bytes, b));
          return {mm}_or_{whole}(even, odd);
        # low(a) low(b) + 2^32 (high(a) low(b) + low(a) high(b))
        ints64: !emulated |
          const auto cross = {mm}_add_epi64({mm}_mul_epu32({mm}_srli_epi64(a, 32), b),
                                            {mm}_mul_epu32(a, {mm}_srli_epi64(b, 32)));
          return {mm}_add_epi64({mm}_mul_epu32(a, b), {mm}_slli_epi64(cross, 32));
      neon:
        ints64: !emulated |
          const uint32x4_t x = vreinterpretq_u32_{suffix}(a), y = vreinterpretq_u32_{suffix}(b);
          const uint64x2_t cross = vshlq_n_u64(vpaddlq_u32(vmulq_u32(x, vrev64q_u32(y))), 32);
          return as<S>(vmlal_u32(cross, vmovn_u64(as<UnsignedOf<S>>(a)), vmovn_u64(as<UnsignedOf<S>>(b))));
        all: return vmulq_{suffix}(a, b);
      wasm:
        ints8: !emulated |
          const v128_t low_bytes = wasm_i16x8_splat(0x00ff);
          const v128_t odd = wasm_i16x8_mul(wasm_u16x8_shr(a, 8), wasm_v128_andnot(b, low_bytes));
          return wasm_v128_or(wasm_v128_and(wasm_i16x8_mul(a, b), low_bytes), odd);
        all: return wasm_{suffix}_mul(a, b);
    test: { arithmetic: true, lane: exact(a) * exact(b) }

  - name: div
    doc: a / b. An integer quotient is truncated, is 0 for a zero divisor, and wraps for the minimum over -1.
    signature: '(a: Vec, b: Vec) -> Vec'
    operator: /
    bodies:
      scalar: { floats: return a / b;, integers: 'return quotient(a, b);' }
      x86: { floats: 'return {mm}_div_{suffix}(a, b);' }
      neon: { floats: 'return vdivq_{suffix}(a, b);' }
      wasm: { floats: 'return wasm_{suffix}_div(a, b);' }
      vector:
        # A rounded quotient never reaches the next integer while the dividend fits the significand.
        ints8 ints16: !composed |
          using Word = Conditional<kIsSigned<T>, int32_t, uint32_t>;
          const auto part = [](Vec<S> whole, int place) {
            const auto top = shift_left(recast<Word>(whole), 32 - {bits} - place);
            return convert<float>(reinterpret<int32_t>(shift_right(top, 32 - {bits})));
          };
          auto parts = zero<Rebind<S, int32_t>>();
          LANEWISE_SIMD_UNROLL
          for (int place = 0; place < 32; place += {bits}) {
            const auto ratio = convert<int32_t>(part(a, place) / part(b, place));
            parts = parts | shift_left(ratio & ((1 << {bits}) - 1), place);
          }
          return select(b == 0, b, recast<T>(parts));
        # The low bits of the double 2^52 + n are n.
        uint32: !composed |
          const auto offset = broadcast<Rebind<S, double>>(0x1p52);
          const auto ratio = [offset](auto x, auto y) {
            const auto top = (reinterpret<double>(x) | offset) - offset;
            const auto bottom = (reinterpret<double>(y) | offset) - offset;
            return reinterpret<uint64_t>(trunc(top / bottom) + offset);
          };
          const auto x = recast<uint64_t>(a), y = recast<uint64_t>(b);
          const auto even = ratio(x & UINT32_MAX, y & UINT32_MAX) & UINT32_MAX;
          const auto odd = ratio(shift_right(x, 32), shift_right(y, 32));
          return select(b == 0, b, recast<T>(even | shift_left(odd, 32)));
        int32: !composed |
          const auto magnitude = reinterpret<T>(reinterpret<uint32_t>(abs(a)) / reinterpret<uint32_t>(abs(b)));
          const auto sign = shift_right(a ^ b, 31);
          return (magnitude ^ sign) - sign;
        # No float type holds 64 bits, and no target has a vector divider for them.
        ints64: !composed |
          const auto x = lanes_of<S>(a.raw), y = lanes_of<S>(b.raw);
          T ratios[S::kLanes];
          LANEWISE_SIMD_UNROLL
          for (int i = 0; i < S::kLanes; i++) ratios[i] = quotient(x.at[i], y.at[i]);
          return load<S>(ratios);
    test:
      arithmetic: true
      lane: { floats: a / b, integers: 'b == 0 ? 0 : exact(a) / exact(b)' }

  - name: mod
    doc: The exact remainder of truncated division, with the sign of a. A zero divisor gives 0 or NaN.
    signature: '(a: Vec, b: Vec) -> Vec'
    bodies:
      any:
        integers: !composed return select(b == 0, b, a - a / b * b);
        # Long division. A digit has under half the bits of the significand, so that its products with the
        # two halves of the divisor are exact.
        floats: !composed |
          using Format = FloatFormat<T>;
          constexpr int kHalf = (Format::kPrecision + 1) / 2;
          constexpr T kDigitScale = T(1) / (1 << (kHalf - 3));
          const auto leading_bit = [](Vec<S> x) {
            const auto scale = masked_set(x < Format::kMinNormal, broadcast<S>(1), T(0x1p60));
            return ((x * scale) & Format::kInfinity) / scale;
          };
          const auto valid = (abs(a) < Format::kInfinity) & (abs(b) > 0);
          const auto divisor = select(valid, abs(b), broadcast<S>(1));
          auto rest = select(valid, abs(a), zero<S>());
          while (any_true(rest >= divisor)) {
            auto step = divisor;
            if (any_true(rest * kDigitScale > divisor)) {
              step = max_fast(divisor / leading_bit(divisor) * kDigitScale * leading_bit(rest), divisor);
            }
            const auto digit = trunc(rest / step);
            const auto high = step & __builtin_bit_cast(T, ~Unsigned<T>(0) << kHalf);
            const auto next = rest - digit * high - digit * (step - high);
            rest = select(rest >= divisor, select(next < 0, next + step, next), rest);
          }
          return select(valid, rest | (a & T(-0.0)), broadcast<S>(Format::kNan));
    test:
      arithmetic: true
      lane: { floats: 'std::fmod(a, b)', integers: 'b == 0 ? 0 : exact(a) % exact(b)' }

  - name: neg
    doc: -a.
    signature: '(a: Vec) -> Vec'
    operator: '-'
    bodies:
      scalar: return T(-wrapping(a));
      neon: { floats signed: 'return vnegq_{suffix}(a);' }
      wasm: return wasm_{suffix}_neg(a);
      vector:
        floats: !composed return a ^ T(-0.0);
        integers: !composed return zero<S>() - a;
    test: { lane: -exact(a) }

  - name: abs
    doc: The magnitude of each lane. The minimum of a signed type stays as it is.
    signature: '(a: Vec) -> Vec'
    bodies:
      any: { unsigned: return a; }
      scalar:
        float: return __builtin_fabsf(a);
        double: return __builtin_fabs(a);
        signed: 'return a < 0 ? T(-wrapping(a)) : a;'
      avx512: { int64: 'return {mm}_abs_epi64(a);' }
      x86:
        floats: return {mm}_andnot_{suffix}({mm}_set1_{suffix}(T(-0.0)), a);
        int64: !composed |
          const auto sign = Vec<S>{(a < 0).raw};
          return (a ^ sign) - sign;
        signed: return {mm}_abs_{suffix}(a);
      neon: return vabsq_{suffix}(a);
      wasm: return wasm_{suffix}_abs(a);
    test:
      lane: { floats: std::fabs(a), integers: 'std::max(__int128(a), -__int128(a))' }

  - name: sqrt
    doc: Square root of each lane, correctly rounded.
    signature: '(a: Vec) -> Vec'
    types: floats
    bodies:
      scalar: { float: return __builtin_sqrtf(a);, double: return __builtin_sqrt(a); }
      x86: return {mm}_sqrt_{suffix}(a);
      neon: return vsqrtq_{suffix}(a);
      wasm: return wasm_{suffix}_sqrt(a);
    test: { arithmetic: true, lane: std::sqrt(a) }

  - name: min_fast
    doc: 'a < b ? a : b, so a NaN on either side gives b.'
    signature: '(a: Vec, b: Vec) -> Vec'
    bodies:
      scalar: 'return a < b ? a : b;'
      avx512: return {mm}_min_{ordered}(a, b);
      x86: { floats ints8 ints16 ints32: 'return {mm}_min_{ordered}(a, b);' }
      neon: { ints8 ints16 ints32: 'return vminq_{suffix}(a, b);' }
      wasm:
        floats: return wasm_{suffix}_pmin(b, a);
        ints8 ints16 ints32: return wasm_{ordered}_min(a, b);
      vector: !composed return select(a < b, a, b);
    test: { lane: 'std::min(b, a)' }

  - name: max_fast
    doc: 'a > b ? a : b, so a NaN on either side gives b.'
    signature: '(a: Vec, b: Vec) -> Vec'
    bodies:
      scalar: 'return a > b ? a : b;'
      avx512: return {mm}_max_{ordered}(a, b);
      x86: { floats ints8 ints16 ints32: 'return {mm}_max_{ordered}(a, b);' }
      neon: { ints8 ints16 ints32: 'return vmaxq_{suffix}(a, b);' }
      wasm:
        floats: return wasm_{suffix}_pmax(b, a);
        ints8 ints16 ints32: return wasm_{ordered}_max(a, b);
      vector: !composed return select(a > b, a, b);
    test: { lane: 'std::max(b, a)' }

  - name: min
    doc: The lesser of a and b as JavaScript has it, where NaN propagates and -0 is below 0.
    signature: '(a: Vec, b: Vec) -> Vec'
    bodies:
      neon: { floats: 'return vminq_{suffix}(a, b);' }
      wasm: { floats: 'return wasm_{suffix}_min(a, b);' }
      any:
        integers: !alias return min_fast(a, b);
        # The two orders differ only for zeros and NaN, and the union of their bits is right for both.
        floats: !composed return min_fast(a, b) | min_fast(b, a);
    test: { arithmetic: true, lane: 'plain_min(a, b)' }

  - name: max
    doc: The greater of a and b as JavaScript has it, where NaN propagates and 0 is above -0.
    signature: '(a: Vec, b: Vec) -> Vec'
    bodies:
      neon: { floats: 'return vmaxq_{suffix}(a, b);' }
      wasm: { floats: 'return wasm_{suffix}_max(a, b);' }
      # The two orders differ only for zeros, where their common bits are right, and for NaN.
      sse avx2:
        floats: !emulated |
          const auto common = {mm}_and_{suffix}({mm}_max_{suffix}(a, b), {mm}_max_{suffix}(b, a));
          return {mm}_or_{suffix}(common, unordered(vec<S>(a), vec<S>(b)).raw);
      any:
        integers: !alias return max_fast(a, b);
        # As min, except that the sign bit needs both orders to have it.
        floats: !composed |
          const auto one = max_fast(a, b), another = max_fast(b, a);
          return (one | another) ^ ((one ^ another) & T(-0.0));
    test: { arithmetic: true, lane: 'plain_max(a, b)' }

  - name: mul_add
    doc: a * b + c, rounded once where the style has kHasFma and twice elsewhere.
    signature: '(a: Vec, b: Vec, c: Vec) -> Vec'
    bodies:
      avx2 avx512: { floats: 'return {mm}_fmadd_{suffix}(a, b, c);' }
      neon: { floats: 'return vfmaq_{suffix}(c, a, b);' }
      any: !composed return a * b + c;
    test:
      arithmetic: true
      at:
        floats: 'fused ? std::fma(a[i], b[i], c[i]) : a[i] * b[i] + c[i]'
        integers: exact(a[i]) * exact(b[i]) + exact(c[i])

  - name: mul_sub
    doc: a * b - c, rounded as mul_add.
    signature: '(a: Vec, b: Vec, c: Vec) -> Vec'
    bodies:
      avx2 avx512: { floats: 'return {mm}_fmsub_{suffix}(a, b, c);' }
      neon: { floats: 'return vfmaq_{suffix}(vnegq_{suffix}(c), a, b);' }
      any: !composed return a * b - c;
    test:
      arithmetic: true
      at:
        floats: 'fused ? std::fma(a[i], b[i], -c[i]) : a[i] * b[i] - c[i]'
        integers: exact(a[i]) * exact(b[i]) - exact(c[i])

  - name: neg_mul_add
    doc: c - a * b, rounded as mul_add.
    signature: '(a: Vec, b: Vec, c: Vec) -> Vec'
    bodies:
      avx2 avx512: { floats: 'return {mm}_fnmadd_{suffix}(a, b, c);' }
      neon: { floats: 'return vfmsq_{suffix}(c, a, b);' }
      any: !composed return c - a * b;
    test:
      arithmetic: true
      at:
        floats: 'fused ? std::fma(-a[i], b[i], c[i]) : c[i] - a[i] * b[i]'
        integers: exact(c[i]) - exact(a[i]) * exact(b[i])

  - name: round_even
    doc: The nearest integer, and of two the even one.
    signature: '(a: Vec) -> Vec'
    bodies:
      any: { integers: return a; }
      # From kWhole upwards the spacing of floats is 1, so the addition does the rounding.
      scalar: !composed |
        constexpr T kWhole = T(uint64_t(1) << (FloatFormat<T>::kPrecision - 1));
        return select(abs(a) < kWhole, (abs(a) + kWhole - kWhole) | (a & T(-0.0)), a);
      avx512/512: return _mm512_roundscale_{suffix}(a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
      x86: return {mm}_round_{suffix}(a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
      neon: return vrndnq_{suffix}(a);
      wasm: return wasm_{suffix}_nearest(a);
    test: { arithmetic: true, lane: { floats: std::nearbyint(a), integers: a } }

  - name: floor
    doc: Rounds towards minus infinity.
    signature: '(a: Vec) -> Vec'
    bodies:
      any: { integers: return a; }
      scalar: !composed |
        const auto nearest = round_even(a);
        return select(nearest > a, nearest - 1, nearest);
      avx512/512: return _mm512_roundscale_{suffix}(a, _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC);
      x86: return {mm}_round_{suffix}(a, _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC);
      neon: return vrndmq_{suffix}(a);
      wasm: return wasm_{suffix}_floor(a);
    test: { arithmetic: true, lane: { floats: std::floor(a), integers: a } }

  - name: ceil
    doc: Rounds towards plus infinity.
    signature: '(a: Vec) -> Vec'
    bodies:
      any: { integers: return a; }
      scalar: !composed return neg(floor(neg(a)));
      avx512/512: return _mm512_roundscale_{suffix}(a, _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC);
      x86: return {mm}_round_{suffix}(a, _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC);
      neon: return vrndpq_{suffix}(a);
      wasm: return wasm_{suffix}_ceil(a);
    test: { arithmetic: true, lane: { floats: std::ceil(a), integers: a } }

  - name: trunc
    doc: Rounds towards zero.
    signature: '(a: Vec) -> Vec'
    bodies:
      any: { integers: return a; }
      scalar: !composed return floor(abs(a)) | (a & T(-0.0));
      avx512/512: return _mm512_roundscale_{suffix}(a, _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC);
      x86: return {mm}_round_{suffix}(a, _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC);
      neon: return vrndq_{suffix}(a);
      wasm: return wasm_{suffix}_trunc(a);
    test: { arithmetic: true, lane: { floats: std::trunc(a), integers: a } }

  - name: shift_left
    doc: Shifts every lane by one count, which is below the lane's width.
    signature: '(a: Vec, count: int) -> Vec'
    types: integers
    bodies:
      scalar: return T(wrapping(a) << (count & ({bits} - 1)));
      x86:
        ints8: !emulated return {mm}_and_{whole}({mm}_slli_epi16(a, count), {mm}_set1_epi8(char(0xff << count)));
        integers: return {mm}_slli_{suffix}(a, count);
      neon: return vshlq_{suffix}(a, vdupq_n_s{bits}(count));
      wasm: return wasm_{suffix}_shl(a, count);
    test: { given: { count: random.below(bits) }, lane: exact(a) << count }

  - name: shift_right
    doc: Shifts every lane by one count, which is below the lane's width. Signed lanes keep their sign.
    signature: '(a: Vec, count: int) -> Vec'
    types: integers
    bodies:
      scalar: return T(a >> (count & ({bits} - 1)));
      avx512: { int64: 'return {mm}_srai_epi64(a, count);' }
      x86:
        uint8: !emulated return {mm}_and_{whole}({mm}_srli_epi16(a, count), {mm}_set1_epi8(char(0xff >> count)));
        unsigned: return {mm}_srli_{suffix}(a, count);
        int16 int32: return {mm}_srai_{suffix}(a, count);
        signed: !composed |
          const auto sign = broadcast<S>(T(Unsigned<T>(kSignBit<T>) >> count));
          return (reinterpret<T>(shift_right(reinterpret<Unsigned<T>>(a), count)) ^ sign) - sign;
      neon: return vshlq_{suffix}(a, vdupq_n_s{bits}(-count));
      wasm: return wasm_{ordered}_shr(a, count);
    test: { given: { count: random.below(bits) }, lane: exact(a) >> count }

  - name: shift_left_by_lane
    doc: As shift_left, with a count for each lane.
    signature: '(a: Vec, counts: Vec) -> Vec'
    types: integers
    bodies:
      scalar: return T(wrapping(a) << (counts & ({bits} - 1)));
      avx512: { ints16: 'return {mm}_sllv_epi16(a, counts);' }
      avx2 avx512:
        ints32 ints64: return {mm}_sllv_{suffix}(a, counts);
        ints16: !emulated |
          const auto low = {mm}_set1_epi32(0xffff);
          const auto even = {mm}_sllv_epi32(a, {mm}_and_{whole}(counts, low));
          const auto odd = {mm}_sllv_epi32({mm}_andnot_{whole}(low, a), {mm}_srli_epi32(counts, 16));
          return {mm}_blend_epi16(even, odd, 0xaa);
      sse:
        # A count added to the exponent of 1 makes the factor 2^count.
        ints32: !emulated |
          const __m128i power = _mm_add_epi32(_mm_slli_epi32(counts, 23), ints(_mm_set1_ps(-1.0f)));
          return _mm_mullo_epi32(a, _mm_abs_epi32(_mm_cvttps_epi32(floats(power))));
        ints64: !emulated |
          return _mm_blend_epi16(_mm_sll_epi64(a, counts), _mm_sll_epi64(a, _mm_srli_si128(counts, 8)), 0xf0);
      wasm:
        ints64: !emulated |
          const v128_t low = wasm_{suffix}_shl(a, wasm_i32x4_extract_lane(counts, 0));
          return wasm_i64x2_shuffle(low, wasm_{suffix}_shl(a, wasm_i32x4_extract_lane(counts, 2)), 0, 3);
      x86 wasm: !composed |
        LANEWISE_SIMD_UNROLL
        for (int log = 0; log < __builtin_ctz({bits}); log++) {
          a = select((counts & T(1 << log)) == 0, a, shift_left(a, 1 << log));
        }
        return a;
      neon: return vshlq_{suffix}(a, as<SignedOf<S>>(counts));
    test: { given: { counts: random.below(bits) }, lane: exact(a) << counts }

  - name: shift_right_by_lane
    doc: As shift_right, with a count for each lane.
    signature: '(a: Vec, counts: Vec) -> Vec'
    types: integers
    bodies:
      scalar: return T(a >> (counts & ({bits} - 1)));
      avx512:
        int16 int64: return {mm}_srav_{suffix}(a, counts);
        uint16: return {mm}_srlv_epi16(a, counts);
      avx2 avx512:
        int32: return {mm}_srav_epi32(a, counts);
        uint32 uint64: return {mm}_srlv_{suffix}(a, counts);
        uint16: !emulated |
          const auto low = {mm}_set1_epi32(0xffff);
          const auto even = {mm}_srlv_epi32({mm}_and_{whole}(a, low), {mm}_and_{whole}(counts, low));
          return {mm}_blend_epi16(even, {mm}_srlv_epi32(a, {mm}_srli_epi32(counts, 16)), 0xaa);
      sse:
        uint64: !emulated |
          return _mm_blend_epi16(_mm_srl_epi64(a, counts), _mm_srl_epi64(a, _mm_srli_si128(counts, 8)), 0xf0);
      wasm:
        ints64: !emulated |
          const v128_t low = wasm_{ordered}_shr(a, wasm_i32x4_extract_lane(counts, 0));
          return wasm_i64x2_shuffle(low, wasm_{ordered}_shr(a, wasm_i32x4_extract_lane(counts, 2)), 0, 3);
      x86 wasm:
        unsigned: !composed |
          LANEWISE_SIMD_UNROLL
          for (int log = 0; log < __builtin_ctz({bits}); log++) {
            a = select((counts & T(1 << log)) == 0, a, shift_right(a, 1 << log));
          }
          return a;
        # The complement of a negative lane takes in zeros where the lane takes in ones.
        signed: !composed |
          const auto sign = select(a < 0, broadcast<S>(-1), zero<S>());
          const auto magnitude = reinterpret<Unsigned<T>>(a ^ sign);
          return reinterpret<T>(shift_right_by_lane(magnitude, reinterpret<Unsigned<T>>(counts))) ^ sign;
      neon: return vshlq_{suffix}(a, vnegq_s{bits}(as<SignedOf<S>>(counts)));
    test: { given: { counts: random.below(bits) }, lane: exact(a) >> counts }

  - name: reduce_add
    doc: The sum of the first Count lanes, a power of two. The upper half is added to the lower, repeatedly.
    signature: '<int Count = kMaxLanes>(a: Vec) -> T'
    bodies:
      scalar: return a;
      vector: !composed |
        if constexpr (Count == 1) return extract_lane(a, 0);
        else if constexpr (Count > S::kLanes) return reduce_add<S::kLanes>(a);
        else return reduce_add<Count / 2>(a + swap_pairs<Count / 2>(a));
    test:
      arithmetic: true
      instances: [[2]]
      run: return fold(a, std::min(Count, lanes), [](T x, T y) { return T(exact(x) + exact(y)); });

  - name: reduce_min
    doc: The least of the first Count lanes, a power of two, by the rules of min.
    signature: '<int Count = kMaxLanes>(a: Vec) -> T'
    bodies:
      scalar: return a;
      vector: !composed |
        if constexpr (Count == 1) return extract_lane(a, 0);
        else if constexpr (Count > S::kLanes) return reduce_min<S::kLanes>(a);
        else return reduce_min<Count / 2>(min(a, swap_pairs<Count / 2>(a)));
    test: { arithmetic: true, run: 'return fold(a, std::min(Count, lanes), plain_min<T>);' }

  - name: reduce_max
    doc: The greatest of the first Count lanes, a power of two, by the rules of max.
    signature: '<int Count = kMaxLanes>(a: Vec) -> T'
    bodies:
      scalar: return a;
      vector: !composed |
        if constexpr (Count == 1) return extract_lane(a, 0);
        else if constexpr (Count > S::kLanes) return reduce_max<S::kLanes>(a);
        else return reduce_max<Count / 2>(max(a, swap_pairs<Count / 2>(a)));
    test: { arithmetic: true, run: 'return fold(a, std::min(Count, lanes), plain_max<T>);' }

  - name: prefix_add
    doc: >-
      The inclusive running sum within each run of Block lanes, a power of two. Each half is scanned, then the
      last of the lower half is added to the upper (Sklansky's order).
    signature: '<int Block = kMaxLanes>(a: Vec) -> Vec'
    bodies:
      scalar: return a;
      vector: !composed |
        if constexpr (Block == 1) {
          return a;
        } else if constexpr (Block > S::kLanes) {
          return prefix_add<S::kLanes>(a);
        } else {
          const auto halves = prefix_add<Block / 2>(a);
          const auto upper = tabulated<SignedOf<S>>([](int i) { return i & (Block / 2); }) > 0;
          return select(reinterpret_mask<T>(upper), halves + duplicate_lane<Block, Block / 2 - 1>(halves), halves);
        }
    test: { arithmetic: true, at: 'sklansky(a + i / Block * Block, std::min(Block, lanes), i % Block)' }
