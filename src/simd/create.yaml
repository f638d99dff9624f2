doc: Vectors and masks made from scalars.
primitives:
  - name: broadcast
    doc: x in every lane.
    signature: '(x: T) -> Vec'
    bodies:
      scalar: return x;
      x86/128 x86/256: { ints64: 'return {mm}_set1_epi64x(x);' }
      x86: return {mm}_set1_{suffix}(x);
      neon: return vdupq_n_{suffix}(x);
      wasm: return wasm_{ordered}_splat(x);
    test: { lane: x }

  - name: zero
    doc: 0 in every lane.
    signature: '() -> Vec'
    bodies:
      scalar: return 0;
      x86: return {mm}_setzero_{whole}();
      neon: return vdupq_n_{suffix}(0);
      wasm: return wasm_i64x2_const(0, 0);
    test: { lane: '0' }

  - name: sequence
    doc: Lane i is start + i * step, with the product rounded before the sum.
    signature: '(start: T, step: T) -> Vec'
    bodies:
      any: !composed return start + tabulated<S>([](int i) { return i; }) * step;
    test: { arithmetic: true, at: exact(start) + exact(T(i)) * exact(step) }

  - name: first_n
    doc: The mask of the first n lanes, or of all where n is greater.
    signature: '(n: size_t) -> Mask'
    bodies:
      scalar: return n > 0;
      avx512: 'return {mask}(n < S::kLanes ? (uint64_t(1) << n) - 1 : kLaneBits<S>);'
      vector: !composed |
        const auto indices = tabulated<SignedOf<S>>([](int i) { return i; });
        return reinterpret_mask<T>(indices < Signed<T>(n < S::kLanes ? n : S::kLanes));
    test: { given: { n: 'any_count(random, lanes)' }, at: size_t(i) < n }

  - name: mask_from_bits
    doc: Lane i is set where bit i is. Bits past kLanes are ignored.
    signature: '(set: uint64_t) -> Mask'
    bodies:
      scalar avx512: return {mask}(set & kLaneBits<S>);
      x86:
        lanes8: !emulated |
          const auto sources = byte_pattern<S>([](int i) { return i / 8; });
          const auto spread = {mm}_shuffle_epi8({mm}_set1_epi32(int(set)), sources);
          const auto weights = byte_pattern<S>([](int i) { return 1 << i % 8; });
          return {mm}_cmpeq_epi8({mm}_and_{whole}(spread, weights), weights);
      neon:
        lanes8: !emulated |
          const uint8x16_t spread = vcombine_u8(vdup_n_u8(uint8_t(set)), vdup_n_u8(uint8_t(set >> 8)));
          return vtstq_u8(spread, byte_pattern<S>([](int i) { return 1 << i % 8; }));
      wasm:
        lanes8: !emulated |
          const v128_t spread = shuffle_in_blocks<S>(wasm_u16x8_splat(uint16_t(set)), [](int i) { return i / 8; });
          const v128_t weights = byte_pattern<S>([](int i) { return 1 << i % 8; });
          return wasm_i8x16_eq(wasm_v128_and(spread, weights), weights);
      vector: !composed |
        const auto weights = tabulated<UnsignedOf<S>>([](int i) { return 1 << i; });
        return reinterpret_mask<T>((weights & Unsigned<T>(set)) == weights);
    test: { at: (set >> i) % 2 == 1 }
