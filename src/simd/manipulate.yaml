doc: Choosing, moving and converting lanes. Lanes move over the whole register, not within its 128-bit blocks.
primitives:
  - name: select
    doc: yes where m is set, and no elsewhere.
    signature: '(m: Mask, yes: Vec, no: Vec) -> Vec'
    bodies:
      scalar: 'return m ? yes : no;'
      avx512: return {mm}_mask_blend_{suffix}(m, no, yes);
      x86:
        floats: return {mm}_blendv_{suffix}(no, yes, m);
        integers: return {mm}_blendv_epi8(no, yes, m);
      neon: return vbslq_{suffix}(m, yes, no);
      wasm: return wasm_v128_bitselect(yes, no, m);
    test: { lane: 'm ? yes : no' }

  - name: masked_set
    doc: a, with x in the lanes where m is set.
    signature: '(m: Mask, a: Vec, x: T) -> Vec'
    bodies:
      avx512: { integers: 'return {mm}_mask_set1_{suffix}(a, m, x);' }
      any: !composed return select(m, broadcast<S>(x), a);
    test: { lane: 'm ? x : a' }

  - name: permute
    doc: Lane i takes lane indices[i], which is from 0 to kLanes - 1.
    signature: '(a: Vec, indices: Vec<Signed>) -> Vec'
    bodies:
      scalar: return a;
      avx512: { lanes16: 'return {mm}_permutexvar_epi16(indices, a);' }
      avx512/256 avx512/512: { lanes32 lanes64: 'return {mm}_permutexvar_{suffix}(indices, a);' }
      avx2/256: { lanes32: 'return _mm256_permutevar8x32_{suffix}(a, indices);' }
      avx2/128 avx512/128: { lanes32: 'return as<S>(_mm_permutevar_ps(floats(a), indices));' }
      x86/128: { lanes8: 'return _mm_shuffle_epi8(a, indices);' }
      x86/256:
        lanes8: !emulated |
          const __m256i from_low = _mm256_shuffle_epi8(_mm256_permute2x128_si256(a, a, 0x00), indices);
          const __m256i from_high = _mm256_shuffle_epi8(_mm256_permute2x128_si256(a, a, 0x11), indices);
          return _mm256_blendv_epi8(from_low, from_high, _mm256_slli_epi16(indices, 3));
      # Each byte fetches the 16-bit word that holds its source, and then picks a half of it.
      avx512/512:
        lanes8: !emulated |
          const __m512i for_even = _mm512_permutexvar_epi16(_mm512_srli_epi16(indices, 1), a);
          const __m512i for_odd = _mm512_permutexvar_epi16(_mm512_srli_epi16(indices, 9), a);
          const __m512i halves = _mm512_or_si512(_mm512_and_si512(indices, _mm512_set1_epi8(1)),
                                                 byte_pattern<S>([](int i) { return i & 14; }));
          return _mm512_mask_shuffle_epi8(_mm512_shuffle_epi8(for_even, halves), 0xaaaaaaaaaaaaaaaa, for_odd, halves);
      neon: { lanes8: 'return vqtbl1q_{suffix}(a, bytes(indices));' }
      wasm: { lanes8: 'return wasm_i8x16_swizzle(a, indices);' }
      # A wide lane moves as its parts do.
      vector:
        lanes16: !composed |
          return recast<T>(permute(recast<int8_t>(a), recast<int8_t>(indices * 0x0202 + 0x0100)));
        lanes32: !composed |
          return recast<T>(permute(recast<int8_t>(a), recast<int8_t>(indices * 0x04040404 + 0x03020100)));
        lanes64: !composed |
          const auto halves = (indices + indices) | shift_left(indices, 33) | (int64_t(1) << 32);
          return recast<T>(permute(recast<int32_t>(a), recast<int32_t>(halves)));
    test: { given: { indices: random.below(lanes) }, at: 'a[indices[i]]' }

  - name: rotate
    doc: Lane i takes lane i + n, counted around the register. n may be negative.
    signature: '(a: Vec, n: int) -> Vec'
    bodies:
      scalar: return a;
      vector: !composed |
        return permute(a, (tabulated<SignedOf<S>>([](int i) { return i; }) + Signed<T>(n)) & (S::kLanes - 1));
    test: { given: { n: random.below(600) - 300 }, at: 'a[((i + n) % lanes + lanes) % lanes]' }

  - name: reverse
    doc: The lanes in the opposite order.
    signature: '(a: Vec) -> Vec'
    bodies:
      scalar: return a;
      x86/128: { lanes32: 'return as<S>(_mm_shuffle_epi32(ints(a), 0x1b));' }
      x86/256: { lanes64: 'return as<S>(_mm256_permute4x64_pd(doubles(a), 0x1b));' }
      wasm: return shuffle_in_blocks<S>(a, [](int i) { return S::kLanes - 1 - i; });
      vector/128: { lanes64: !alias return swap_pairs(a); }
      avx2/256:
        lanes8 lanes16: !emulated |
          const __m256i blocks = shuffle_in_blocks<S>(a, [](int i) { return S::kLanes - 1 - i; });
          return _mm256_permute2x128_si256(blocks, blocks, 0x01);
      vector: !alias return permute(a, tabulated<SignedOf<S>>([](int i) { return S::kLanes - 1 - i; }));
    test: { at: 'a[lanes - 1 - i]' }

  - name: interleave_low
    doc: a[0], b[0], a[1], b[1] and so on, from the lower halves. One lane gives a.
    signature: '(a: Vec, b: Vec) -> Vec'
    bodies:
      scalar: return a;
      x86/128: return _mm_unpacklo_{suffix}(a, b);
      avx512:
        lanes16 lanes32 lanes64: |
          const auto sources = tabulated<SignedOf<S>>([](int i) { return i / 2 + i % 2 * S::kLanes; });
          return {mm}_permutex2var_{suffix}(a, sources.raw, b);
      x86/256: !emulated |
        return _mm256_permute2f128_{whole}(_mm256_unpacklo_{suffix}(a, b), _mm256_unpackhi_{suffix}(a, b), 0x20);
      avx512/512: !emulated |
        const __m512i sources = _mm512_setr_epi64(0, 1, 8, 9, 2, 3, 10, 11);
        return _mm512_permutex2var_epi64(_mm512_unpacklo_epi8(a, b), sources, _mm512_unpackhi_epi8(a, b));
      neon: return vzip1q_{suffix}(a, b);
      wasm: return shuffle_two<S>(a, b, [](int i) { return i / 2 + i % 2 * S::kLanes; });
    test: { at: 'i % 2 ? b[i / 2] : a[i / 2]' }

  - name: interleave_high
    doc: As interleave_low, from the upper halves. One lane gives b.
    signature: '(a: Vec, b: Vec) -> Vec'
    bodies:
      scalar: return b;
      x86/128: return _mm_unpackhi_{suffix}(a, b);
      avx512:
        lanes16 lanes32 lanes64: |
          const auto sources = tabulated<SignedOf<S>>([](int i) { return (S::kLanes + i) / 2 + i % 2 * S::kLanes; });
          return {mm}_permutex2var_{suffix}(a, sources.raw, b);
      x86/256: !emulated |
        return _mm256_permute2f128_{whole}(_mm256_unpacklo_{suffix}(a, b), _mm256_unpackhi_{suffix}(a, b), 0x31);
      avx512/512: !emulated |
        const __m512i sources = _mm512_setr_epi64(4, 5, 12, 13, 6, 7, 14, 15);
        return _mm512_permutex2var_epi64(_mm512_unpacklo_epi8(a, b), sources, _mm512_unpackhi_epi8(a, b));
      neon: return vzip2q_{suffix}(a, b);
      wasm: return shuffle_two<S>(a, b, [](int i) { return (S::kLanes + i) / 2 + i % 2 * S::kLanes; });
    test: { at: '(lanes + i) % 2 ? b[(lanes + i) / 2] : a[(lanes + i) / 2]' }

  - name: deinterleave_even
    doc: The even lanes of a, then those of b. One lane gives a.
    signature: '(a: Vec, b: Vec) -> Vec'
    bodies:
      scalar: return a;
      avx512:
        lanes16 lanes32 lanes64: |
          return {mm}_permutex2var_{suffix}(a, tabulated<SignedOf<S>>([](int i) { return 2 * i; }).raw, b);
      x86:
        lanes8: !emulated |
          const auto low = {mm}_set1_epi16(0xff);
          return unzip_words({mm}_packus_epi16({mm}_and_{whole}(a, low), {mm}_and_{whole}(b, low)));
        lanes16: !emulated |
          const auto low = {mm}_set1_epi32(0xffff);
          return unzip_words({mm}_packus_epi32({mm}_and_{whole}(a, low), {mm}_and_{whole}(b, low)));
        lanes32: !emulated return as<S>(unzip_words(ints({mm}_shuffle_ps(floats(a), floats(b), 0x88))));
        lanes64: !emulated return as<S>(unzip_words(ints({mm}_unpacklo_{suffix}(a, b))));
      neon: return vuzp1q_{suffix}(a, b);
      wasm: return shuffle_two<S>(a, b, [](int i) { return 2 * i; });
    test: { at: '2 * i < lanes ? a[2 * i] : b[2 * i - lanes]' }

  - name: deinterleave_odd
    doc: The odd lanes of a, then those of b. One lane gives b.
    signature: '(a: Vec, b: Vec) -> Vec'
    bodies:
      scalar: return b;
      avx512:
        lanes16 lanes32 lanes64: |
          return {mm}_permutex2var_{suffix}(a, tabulated<SignedOf<S>>([](int i) { return 2 * i + 1; }).raw, b);
      x86:
        lanes8: !emulated return unzip_words({mm}_packus_epi16({mm}_srli_epi16(a, 8), {mm}_srli_epi16(b, 8)));
        lanes16: !emulated return unzip_words({mm}_packus_epi32({mm}_srli_epi32(a, 16), {mm}_srli_epi32(b, 16)));
        lanes32: !emulated return as<S>(unzip_words(ints({mm}_shuffle_ps(floats(a), floats(b), 0xdd))));
        lanes64: !emulated return as<S>(unzip_words(ints({mm}_unpackhi_{suffix}(a, b))));
      neon: return vuzp2q_{suffix}(a, b);
      wasm: return shuffle_two<S>(a, b, [](int i) { return 2 * i + 1; });
    test: { at: '2 * i + 1 < lanes ? a[2 * i + 1] : b[2 * i + 1 - lanes]' }

  - name: swap_pairs
    doc: Swaps neighbouring runs of Block lanes, a power of two. A run that fills the register stays.
    signature: '<int Block = 1>(a: Vec) -> Vec'
    bodies:
      scalar: return a;
      x86: |
        constexpr int kBytes = Block * sizeof(T);
        if constexpr (Block >= S::kLanes) return a;
        else if constexpr (kBytes < 4) return shuffle_in_blocks<S>(a, [](int i) { return i ^ Block; });
        else if constexpr (kBytes < 16) return as<S>({mm}_shuffle_ps(floats(a), floats(a), kBytes == 4 ? 0xb1 : 0x4e));
        else return as<S>(swap_blocks<kBytes / 16>(floats(a)));
      neon: |
        constexpr int kBytes = Block * sizeof(T);
        if constexpr (Block >= S::kLanes) return a;
        else if constexpr (kBytes < 4) return shuffle_in_blocks<S>(a, [](int i) { return i ^ Block; });
        else if constexpr (kBytes == 4) return as<S>(vrev64q_u32(as<Rebind<S, uint32_t>>(a)));
        else return vextq_{suffix}(a, a, S::kLanes / 2);
      wasm: return shuffle_in_blocks<S>(a, [](int i) { return (i ^ Block) % S::kLanes; });
    test: { instances: [[4]], at: 'a[Block < lanes ? i ^ Block : i]' }

  - name: duplicate_lane
    doc: Fills each run of Block lanes, a power of two, with its lane at Index, modulo the length of the run.
    signature: '<int Block = kMaxLanes, int Index = 0>(a: Vec) -> Vec'
    bodies:
      scalar: return a;
      wasm: |
        constexpr int kRun = Block < S::kLanes ? Block : S::kLanes;
        return shuffle_in_blocks<S>(a, [](int i) { return i / kRun * kRun + Index % kRun; });
      vector: !emulated |
        constexpr int kRun = Block < S::kLanes ? Block : S::kLanes;
        constexpr auto source = [](int i) { return i / kRun * kRun + Index % kRun; };
        if constexpr (kRun * sizeof(T) <= 16) return shuffle_in_blocks<S>(a, source);
        else return permute(vec<S>(a), tabulated<SignedOf<S>>(source)).raw;
    test: { instances: [[8, 5]], at: 'a[i / Block * Block + Index % std::min(Block, lanes)]' }

  - name: duplicate_even
    doc: Both lanes of each pair take the even one.
    signature: '(a: Vec) -> Vec'
    bodies:
      x86:
        lanes32: return as<S>({mm}_moveldup_ps(floats(a)));
        lanes64: return {mm}_unpacklo_{suffix}(a, a);
      neon: return vtrn1q_{suffix}(a, a);
      any: !alias return duplicate_lane<2, 0>(a);
    test: { at: 'a[i - i % 2]' }

  - name: duplicate_odd
    doc: Both lanes of each pair take the odd one. One lane stays.
    signature: '(a: Vec) -> Vec'
    bodies:
      x86:
        lanes32: return as<S>({mm}_movehdup_ps(floats(a)));
        lanes64: return {mm}_unpackhi_{suffix}(a, a);
      neon: return vtrn2q_{suffix}(a, a);
      any: !alias return duplicate_lane<2, 1>(a);
    test: { at: 'a[(i | 1) % lanes]' }

  - name: reinterpret
    doc: The same bits as lanes of U, which has the size of T.
    signature: '(a: Vec) -> Vec<U>'
    other: same_size
    bodies:
      any: return as<Rebind<S, U>>(a);
    test: { lane: with_pattern<U>(pattern(a)) }

  - name: reinterpret_mask
    doc: The same lanes as a mask for U, which has the size of T.
    signature: '(m: Mask) -> Mask<U>'
    other: same_size
    bodies:
      scalar avx512 neon wasm: return m;
      x86: return as<Rebind<S, U>>(m);
    test: { lane: m }

  - name: convert
    doc: >-
      The values as U, which has the size of T. Integers round to the nearest float and wrap to the other sign.
      Floats are truncated; a lane that U cannot hold is unspecified.
    signature: '(a: Vec) -> Vec<U>'
    other: same_size
    bodies:
      any: { all with same_kind: !alias return reinterpret<U>(a); }
      scalar:
        floats: return truncated<U>(a);
        integers: return U(a);
      avx512:
        floats: return {mm}_cvtt{suffix}_{other.ordered}(a);
        integers: return {mm}_cvt{ordered}_{other.suffix}(a);
      x86:
        int32: return {mm}_cvtepi32_ps(a);
        float with int32: return {mm}_cvttps_epi32(a);
        # Both halves convert exactly, so the sum is the only rounding.
        uint32: !composed |
          const auto high = convert<float>(reinterpret<int32_t>(shift_right(a, 16)));
          return mul_add(high, broadcast<Rebind<S, U>>(0x1p16f), convert<float>(reinterpret<int32_t>(a & 0xffff)));
        # A lane of 2^31 or more converts to 2^31, and takes the rest from the second conversion.
        float with uint32: !composed |
          const auto small = convert<int32_t>(a);
          return reinterpret<U>(small | (convert<int32_t>(a - 0x1p31f) & shift_right(small, 31)));
      x86 wasm:
        # The halves go into the significands of 2^84 and 2^52, the upper one biased by 2^31 if it is signed.
        ints64: !composed |
          constexpr double kHigh = kIsSigned<T> ? 0x1p84 + 0x1p63 : 0x1p84;
          const auto bits = reinterpret<uint64_t>(a);
          const auto high = reinterpret<double>(shift_right(bits, 32)) ^ kHigh;
          const auto low = reinterpret<double>(bits & UINT32_MAX) | 0x1p52;
          return high - (kHigh + 0x1p52) + low;
        # The low bits of the double 1.5 * 2^52 + n are n in two's complement.
        double: !composed |
          const auto whole = trunc(a);
          const auto high = floor(whole * 0x1p-32);
          const auto low = neg_mul_add(high, broadcast<S>(0x1p32), whole);
          return shift_left(reinterpret<U>(high + 0x1.8p52), 32) | (reinterpret<U>(low + 0x1.8p52) & UINT32_MAX);
      neon: return vcvtq_{other.suffix}_{suffix}(a);
      wasm:
        ints32: return wasm_f32x4_convert_{ordered}(a);
        float: return wasm_{other.ordered}_trunc_sat_f32x4(a);
    test: { given: { a: within<U>(a) }, lane: U(a) }

  - name: widen_low
    doc: The lower half of the lanes as doubles. One lane gives itself.
    signature: '(a: Vec) -> Vec<double>'
    types: float
    bodies:
      scalar: return a;
      x86/128: return _mm_cvtps_pd(a);
      x86/256: return _mm256_cvtps_pd(_mm256_castps256_ps128(a));
      x86/512: return _mm512_cvtps_pd(_mm512_castps512_ps256(a));
      neon: return vcvt_f64_f32(vget_low_f32(a));
      wasm: return wasm_f64x2_promote_low_f32x4(a);
    test: { arithmetic: true, at: 'a[i]' }

  - name: widen_high
    doc: The upper half of the lanes as doubles. One lane gives itself.
    signature: '(a: Vec) -> Vec<double>'
    types: float
    bodies:
      scalar: return a;
      x86/128: return _mm_cvtps_pd(_mm_movehl_ps(a, a));
      x86/256: return _mm256_cvtps_pd(_mm256_extractf128_ps(a, 1));
      x86/512: return _mm512_cvtps_pd(_mm512_extractf32x8_ps(a, 1));
      neon: return vcvt_high_f64_f32(a);
      wasm: return wasm_f64x2_promote_low_f32x4(wasm_i64x2_shuffle(a, a, 1, 1));
    test: { arithmetic: true, at: 'a[lanes / 2 + i]' }

  - name: narrow
    doc: The lanes of low, then those of high, rounded to floats. One lane gives low.
    signature: '(low: Vec, high: Vec) -> Vec<float>'
    types: double
    bodies:
      scalar: return float(low);
      x86/128: return _mm_movelh_ps(_mm_cvtpd_ps(low), _mm_cvtpd_ps(high));
      x86/256: return _mm256_set_m128(_mm256_cvtpd_ps(high), _mm256_cvtpd_ps(low));
      x86/512: return _mm512_insertf32x8(_mm512_castps256_ps512(_mm512_cvtpd_ps(low)), _mm512_cvtpd_ps(high), 1);
      neon: return vcvt_high_f32_f64(vcvt_f32_f64(low), high);
      wasm: return wasm_i64x2_shuffle(wasm_f32x4_demote_f64x2_zero(low), wasm_f32x4_demote_f64x2_zero(high), 0, 2);
    test: { arithmetic: true, at: 'i < lanes ? low[i] : high[i - lanes]' }
