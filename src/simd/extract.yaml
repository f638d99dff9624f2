doc: Scalars taken from vectors and masks.
primitives:
  - name: extract_lane
    doc: The lane at an index below kLanes.
    signature: '(a: Vec, index: int) -> T'
    bodies:
      scalar: return a;
      # The instructions want a constant index. Given one, compilers reduce this to them.
      vector: !emulated return lanes_of<S>(a).at[index];
    test: { given: { index: random.below(lanes) }, run: 'return a[index];' }

  - name: mask_to_bits
    doc: Bit i is set where lane i is. Bits past kLanes are clear.
    signature: '(m: Mask) -> uint64_t'
    bodies:
      scalar avx512: return m;
      x86:
        lanes8: return uint32_t({mm}_movemask_epi8(m));
        lanes32: return uint32_t({mm}_movemask_ps(floats(m)));
        lanes64: return uint32_t({mm}_movemask_pd(doubles(m)));
      x86/128: !emulated return uint32_t(_mm_movemask_epi8(_mm_packs_epi16(m, _mm_setzero_si128())));
      avx2/256: !emulated |
        return uint32_t(_mm_movemask_epi8(_mm_packs_epi16(_mm256_castsi256_si128(m), _mm256_extracti128_si256(m, 1))));
      neon:
        lanes8: !emulated |
          const uint8x16_t weighted = vandq_u8(m, byte_pattern<S>([](int i) { return 1 << i % 8; }));
          return vaddv_u8(vget_low_u8(weighted)) | uint64_t(vaddv_u8(vget_high_u8(weighted))) << 8;
        all: !emulated |
          const auto weights = tabulated<UnsignedOf<S>>([](int i) { return 1 << i; });
          return vaddvq_u{bits}(vandq_u{bits}(m, weights.raw));
      wasm: return wasm_i{bits}x{lanes}_bitmask(m);
    test:
      run: |
        uint64_t sum = 0;
        for (int i = lanes - 1; i >= 0; i--) sum = 2 * sum + m[i];
        return sum;
