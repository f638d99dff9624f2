doc: Moving lanes between registers and memory. No primitive touches a byte that it does not name.
primitives:
  - name: load
    doc: Reads kLanes values from any address.
    signature: '(p: const T*) -> Vec'
    bodies:
      scalar: return *p;
      x86: return {mm}_loadu_{whole}(reinterpret_cast<const {memory}*>(p));
      neon: return vld1q_{suffix}(p);
      wasm: return wasm_v128_load(p);
    test: { touches: lanes, at: 'p[i]' }

  - name: load_aligned
    doc: Reads kLanes values from a multiple of kAlignment.
    signature: '(p: const T*) -> Vec'
    bodies:
      scalar: return *p;
      x86: return {mm}_load_{whole}(reinterpret_cast<const {memory}*>(p));
      neon: return vld1q_{suffix}(p);
      wasm: return wasm_v128_load(p);
    test: { touches: lanes, aligned: true, at: 'p[i]' }

  - name: load_stream
    doc: As load_aligned, with a hint that the values are not needed again.
    signature: '(p: const T*) -> Vec'
    bodies:
      x86: return as<S>({mm}_stream_load_si{width}(reinterpret_cast<__m{width}i*>(const_cast<T*>(p))));
      any: !composed return load_aligned<S>(p);
    test: { touches: lanes, aligned: true, at: 'p[i]' }

  - name: load_partial
    doc: Reads the first n values, kLanes at most, and fills the other lanes with zero.
    signature: '(p: const T*, n: size_t) -> Vec'
    bodies:
      scalar: 'return n > 0 ? *p : T(0);'
      avx512: return {mm}_maskz_loadu_{suffix}(first_n<S>(n).raw, p);
      # AVX2's masked load is left alone: under qemu it faults on the lanes that it does not read.
      avx2/256: !emulated |
        using Half = Style<Avx2, T, 128>;
        const auto join = [](Vec<Half> low, Vec<Half> high) {
          return as<S>(_mm256_set_m128i(ints(high.raw), ints(low.raw)));
        };
        if (n < Half::kLanes) return join(load_partial<Half>(p, n), zero<Half>());
        return join(load<Half>(p), load_partial<Half>(p + Half::kLanes, n - Half::kLanes));
      x86: !emulated |
        const Words words = read_words(p, n);
        return as<S>(_mm_set_epi64x(words.high, words.low));
      neon: !emulated |
        const Words words = read_words(p, n);
        return as<S>(vcombine_u64(vcreate_u64(words.low), vcreate_u64(words.high)));
      wasm: !emulated |
        const Words words = read_words(p, n);
        return wasm_u64x2_make(words.low, words.high);
    test:
      given: { n: 'any_count(random, lanes)' }
      touches: 'std::min<size_t>(n, lanes)'
      at: 'size_t(i) < n ? p[i] : 0'

  - name: load_widen
    doc: Reads kLanes values of a type that is no wider. Integers are extended by the sign of U.
    signature: '(p: const U*) -> Vec'
    other: no_wider
    bodies:
      scalar: return T(*p);
      vector: { all with same_size: !composed return load<S>(reinterpret_cast<const T*>(p)); }
      x86:
        integers: return {mm}_cvt{other.ordered}_{suffix}(load_low<S::kLanes * sizeof(U)>(p));
        double: return {mm}_cvtps_pd(floats(load_low<S::kLanes * sizeof(U)>(p)));
      neon:
        integers: return as<S>(lengthen_to<T>(as<Rebind<S, U>>(load_low<S::kLanes * sizeof(U)>(p))));
        double: return vcvt_f64_f32(vld1_f32(p));
      wasm:
        integers: return lengthen_to<T, U>(load_low<S::kLanes * sizeof(U)>(p));
        double: return wasm_f64x2_promote_low_f32x4(wasm_v128_load64_zero(p));
    test: { touches: lanes, arithmetic: true, at: 'p[i]' }

  - name: store
    doc: Writes kLanes values to any address.
    signature: '(p: T*, a: Vec) -> void'
    bodies:
      scalar: '*p = a;'
      x86: '{mm}_storeu_{whole}(reinterpret_cast<{memory}*>(p), a);'
      neon: vst1q_{suffix}(p, a);
      wasm: wasm_v128_store(p, a);
    test: { touches: lanes, run: 'std::copy_n(a, lanes, p);' }

  - name: store_aligned
    doc: Writes kLanes values to a multiple of kAlignment.
    signature: '(p: T*, a: Vec) -> void'
    bodies:
      scalar: '*p = a;'
      x86: '{mm}_store_{whole}(reinterpret_cast<{memory}*>(p), a);'
      neon: vst1q_{suffix}(p, a);
      wasm: wasm_v128_store(p, a);
    test: { touches: lanes, aligned: true, run: 'std::copy_n(a, lanes, p);' }

  - name: store_stream
    doc: As store_aligned, past the caches. Call stream_fence before another thread reads the values.
    signature: '(p: T*, a: Vec) -> void'
    bodies:
      x86: '{mm}_stream_{whole}(reinterpret_cast<{memory}*>(p), a);'
      any: !composed store_aligned(p, a);
    test: { touches: lanes, aligned: true, run: 'std::copy_n(a, lanes, p);' }

  - name: stream_fence
    doc: Orders earlier streaming stores before all later stores.
    signature: '() -> void'
    bodies:
      x86: _mm_sfence();
      any: !emulated return;
    test: { run: return; }

  - name: store_partial
    doc: Writes the first n lanes, kLanes at most.
    signature: '(p: T*, a: Vec, n: size_t) -> void'
    bodies:
      scalar: if (n > 0) *p = a;
      avx512: '{mm}_mask_storeu_{suffix}(p, first_n<S>(n).raw, a);'
      avx2:
        lanes32 lanes64: '{mm}_maskstore_{suffix}(reinterpret_cast<{element}*>(p), ints(first_n<S>(n).raw), a);'
      vector: !emulated copy_first<S::kLanes>(p, lanes_of<S>(a).at, n);
    test:
      given: { n: 'any_count(random, lanes)' }
      touches: 'std::min<size_t>(n, lanes)'
      run: std::copy_n(a, std::min<size_t>(n, lanes), p);

  - name: store_narrow
    doc: Writes kLanes values of a type that is no wider. Integers lose their high bits; doubles are rounded.
    signature: '(p: U*, a: Vec) -> void'
    other: no_wider
    bodies:
      scalar: '*p = U(a);'
      vector: { all with same_size: !composed 'store(reinterpret_cast<T*>(p), a);' }
      avx512: { integers: 'store_low<S::kLanes * sizeof(U)>(p, {mm}_cvt{suffix}_{other.suffix}(a));' }
      x86: { double: 'store_low<S::kLanes * sizeof(U)>(p, {mm}_cvtpd_ps(a));' }
      x86/128: !emulated |
        const auto pattern = byte_pattern<S>([](int i) { return narrowed_byte<T, U>(i); });
        store_low<S::kLanes * sizeof(U)>(p, _mm_shuffle_epi8(a, pattern));
      # Each half moves its bytes to their final places and clears the others.
      avx2/256: !emulated |
        constexpr int kShare = S::kLanes * sizeof(U) / 2;
        const auto pattern = byte_pattern<S>([](int i) {
          return i % 16 / kShare == i / 16 ? narrowed_byte<T, U>(i % kShare) : 0x80;
        });
        const __m256i halves = _mm256_shuffle_epi8(a, pattern);
        store_low<2 * kShare>(p, _mm_or_si128(_mm256_castsi256_si128(halves), _mm256_extracti128_si256(halves, 1)));
      neon:
        integers: !emulated |
          const auto pattern = byte_pattern<S>([](int i) { return narrowed_byte<T, U>(i); });
          store_low<S::kLanes * sizeof(U)>(p, vqtbl1q_u8(bytes(a), pattern));
        double: vst1_f32(p, vcvt_f32_f64(a));
      wasm:
        integers: !emulated |
          const auto source = [](int i) { return narrowed_byte<T, U>(i) % 16; };
          store_low<S::kLanes * sizeof(U)>(p, shuffle_in_blocks<Rebind<S, uint8_t>>(a, source));
        double: wasm_v128_store64_lane(p, wasm_f32x4_demote_f64x2_zero(a), 0);
    test: { touches: lanes, arithmetic: true, run: 'for (int i = 0; i < lanes; i++) p[i] = U(a[i]);' }

  - name: gather
    doc: Lane i is base[indices[i]].
    signature: '(base: const T*, indices: Vec<Signed>) -> Vec'
    bodies:
      scalar: return base[indices];
      avx512/512: { lanes32 lanes64: 'return _mm512_i{bits}gather_{suffix}(indices, base, sizeof(T));' }
      avx2 avx512:
        lanes32 lanes64: |
          return {mm}_i{bits}gather_{suffix}(reinterpret_cast<const {element}*>(base), indices, sizeof(T));
      vector: !composed |
        const auto places = lanes_of<SignedOf<S>>(indices.raw);
        T values[S::kLanes];
        LANEWISE_SIMD_UNROLL
        for (int i = 0; i < S::kLanes; i++) values[i] = base[places.at[i]];
        return load<S>(values);
    test:
      given: { indices: random.below(100) - 50 }
      touches: '100'
      origin: 50
      at: base[indices[i]]

  - name: scatter
    doc: Writes lane i to base[indices[i]]. Of lanes with one index, the highest stays.
    signature: '(base: T*, indices: Vec<Signed>, a: Vec) -> void'
    bodies:
      scalar: base[indices] = a;
      avx512: { lanes32 lanes64: '{mm}_i{bits}scatter_{suffix}(base, indices, a, sizeof(T));' }
      vector: !emulated |
        const auto places = lanes_of<SignedOf<S>>(indices);
        const auto values = lanes_of<S>(a);
        for (int i = 0; i < S::kLanes; i++) base[places.at[i]] = values.at[i];
    test:
      given: { indices: random.below(20) - 10 }
      touches: '20'
      origin: 10
      run: for (int i = 0; i < lanes; i++) base[indices[i]] = a[i];

  - name: compress_store
    doc: Writes the lanes that m selects side by side, and nothing after them. Returns their count.
    signature: '(p: T*, a: Vec, m: Mask) -> int'
    bodies:
      scalar: |
        if (m) *p = a;
        return m;
      # Compressing straight into memory is microcoded on Zen 4.
      avx512:
        lanes32 lanes64: |
          const int count = __builtin_popcount(m);
          {mm}_mask_storeu_{suffix}(p, {mask}((1u << count) - 1), {mm}_maskz_compress_{suffix}(m, a));
          return count;
      vector:
        lanes32 lanes64: !composed |
          const int count = count_true(m);
          store_partial(p, permute(a, load_widen<SignedOf<S>>(set_bit_positions<S>(mask_to_bits(m)))), count);
          return count;
        # The table of positions serves eight lanes at a time.
        all: !composed |
          using Eight = Style<typename S::Target, int16_t, 128>;
          const auto values = lanes_of<S>(a.raw);
          const uint64_t bits = mask_to_bits(m);
          T packed[S::kLanes];
          int count = 0;
          LANEWISE_SIMD_UNROLL
          for (int i = 0; i < S::kLanes; i += 8) {
            const uint8_t chosen = uint8_t(bits >> i);
            const auto positions = load_widen<Eight>(set_bit_positions<S>(chosen));
            store_narrow(packed + count, permute(load_widen<Eight>(values.at + i), positions));
            count += __builtin_popcount(chosen);
          }
          copy_first<S::kLanes>(p, packed, count);
          return count;
    test:
      touches: std::count(m, m + lanes, true)
      run: |
        int count = 0;
        for (int i = 0; i < lanes; i++) if (m[i]) p[count++] = a[i];
        return count;

  - name: prefetch
    doc: Asks for the cache line at p, which need not be readable.
    signature: '(p: const T*) -> void'
    bodies:
      wasm: !emulated return;
      any: __builtin_prefetch(p);
    test: { touches: '0', run: return; }
