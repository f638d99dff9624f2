doc: Comparisons, which give masks, and questions about masks. Only not_equal and unordered are true of a NaN.
primitives:
  - name: equal
    doc: a == b.
    signature: '(a: Vec, b: Vec) -> Mask'
    operator: ==
    bodies:
      scalar: return a == b;
      avx512:
        floats: return {mm}_cmp_{suffix}_mask(a, b, _CMP_EQ_OQ);
        integers: return {mm}_cmpeq_{suffix}_mask(a, b);
      avx2: { floats: 'return {mm}_cmp_{suffix}(a, b, _CMP_EQ_OQ);' }
      x86: return {mm}_cmpeq_{suffix}(a, b);
      neon: return vceqq_{suffix}(a, b);
      wasm: return wasm_{suffix}_eq(a, b);
    test: { lane: exact(a) == exact(b) }

  - name: not_equal
    doc: a != b.
    signature: '(a: Vec, b: Vec) -> Mask'
    operator: '!='
    bodies:
      scalar: return a != b;
      avx512:
        floats: return {mm}_cmp_{suffix}_mask(a, b, _CMP_NEQ_UQ);
        integers: return {mm}_cmpneq_{suffix}_mask(a, b);
      avx2: { floats: 'return {mm}_cmp_{suffix}(a, b, _CMP_NEQ_UQ);' }
      sse: { floats: 'return _mm_cmpneq_{suffix}(a, b);' }
      wasm: return wasm_{suffix}_ne(a, b);
      vector: !composed return mask_not(a == b);
    test: { lane: exact(a) != exact(b) }

  - name: less
    doc: a < b.
    signature: '(a: Vec, b: Vec) -> Mask'
    operator: <
    bodies:
      scalar: return a < b;
      avx512:
        floats: return {mm}_cmp_{suffix}_mask(a, b, _CMP_LT_OQ);
        integers: return {mm}_cmplt_{ordered}_mask(a, b);
      avx2: { floats: 'return {mm}_cmp_{suffix}(a, b, _CMP_LT_OQ);' }
      x86:
        floats: return _mm_cmplt_{suffix}(a, b);
        signed: return {mm}_cmpgt_{suffix}(b, a);
        unsigned: !composed |
          return reinterpret_mask<T>(reinterpret<Signed<T>>(a ^ kSignBit<T>) < reinterpret<Signed<T>>(b ^ kSignBit<T>));
      neon: return vcltq_{suffix}(a, b);
      wasm:
        uint64: !emulated |
          const v128_t sign = wasm_u64x2_splat(kSignBit<T>);
          return wasm_i64x2_lt(wasm_v128_xor(a, sign), wasm_v128_xor(b, sign));
        all: return wasm_{ordered}_lt(a, b);
    test: { lane: exact(a) < exact(b) }

  - name: less_equal
    doc: a <= b.
    signature: '(a: Vec, b: Vec) -> Mask'
    operator: <=
    bodies:
      scalar: return a <= b;
      avx512:
        floats: return {mm}_cmp_{suffix}_mask(a, b, _CMP_LE_OQ);
        integers: return {mm}_cmple_{ordered}_mask(a, b);
      avx2: { floats: 'return {mm}_cmp_{suffix}(a, b, _CMP_LE_OQ);' }
      x86:
        floats: return _mm_cmple_{suffix}(a, b);
        uint8 uint16 uint32: !composed return min_fast(a, b) == a;
        integers: !composed return mask_not(b < a);
      neon: return vcleq_{suffix}(a, b);
      wasm:
        uint64: !composed return mask_not(b < a);
        all: return wasm_{ordered}_le(a, b);
    test: { lane: exact(a) <= exact(b) }

  - name: greater
    doc: a > b.
    signature: '(a: Vec, b: Vec) -> Mask'
    operator: '>'
    bodies:
      any: !alias return less(b, a);
    test: { lane: exact(a) > exact(b) }

  - name: greater_equal
    doc: a >= b.
    signature: '(a: Vec, b: Vec) -> Mask'
    operator: '>='
    bodies:
      any: !alias return less_equal(b, a);
    test: { lane: exact(a) >= exact(b) }

  - name: unordered
    doc: Whether a or b is NaN.
    signature: '(a: Vec, b: Vec) -> Mask'
    types: floats
    bodies:
      scalar: return __builtin_isunordered(a, b);
      avx512: return {mm}_cmp_{suffix}_mask(a, b, _CMP_UNORD_Q);
      avx2: return {mm}_cmp_{suffix}(a, b, _CMP_UNORD_Q);
      sse: return _mm_cmpunord_{suffix}(a, b);
      vector: !composed return mask_not(mask_and(a == a, b == b));
    test: { lane: std::isnan(a) || std::isnan(b) }

  - name: masked_equal
    doc: The lanes of m in which a == b.
    signature: '(m: Mask, a: Vec, b: Vec) -> Mask'
    bodies:
      avx512:
        floats: return {mm}_mask_cmp_{suffix}_mask(m, a, b, _CMP_EQ_OQ);
        integers: return {mm}_mask_cmpeq_{suffix}_mask(m, a, b);
      any: !composed return mask_and(m, a == b);
    test: { lane: m && a == b }

  - name: count_true
    doc: How many lanes are set.
    signature: '(m: Mask) -> int'
    bodies:
      scalar: return m;
      x86 wasm: return __builtin_popcountll(mask_to_bits(Mask<S>{ m }));
      neon: return int(vaddvq_u{bits}(vshrq_n_u{bits}(m, {bits} - 1)));
    test: { run: 'return std::count(m, m + lanes, true);' }

  - name: none_true
    doc: Whether no lane is set.
    signature: '(m: Mask) -> bool'
    bodies:
      scalar avx512: return !m;
      x86:
        float: return {mm}_movemask_ps(m) == 0;
        double: return {mm}_movemask_pd(m) == 0;
        integers: return {mm}_movemask_epi8(m) == 0;
      neon: return vmaxvq_u32(as<Rebind<S, uint32_t>>(m)) == 0;
      wasm: return !wasm_v128_any_true(m);
    test: { run: 'return std::count(m, m + lanes, true) == 0;' }

  - name: any_true
    doc: Whether some lane is set.
    signature: '(m: Mask) -> bool'
    bodies:
      any: !alias return !none_true(m);
    test: { run: 'return std::count(m, m + lanes, true) > 0;' }

  - name: all_true
    doc: Whether every lane is set.
    signature: '(m: Mask) -> bool'
    bodies:
      neon: return vminvq_u32(as<Rebind<S, uint32_t>>(m)) == UINT32_MAX;
      wasm: return wasm_i{bits}x{lanes}_all_true(m);
      any: !composed return mask_to_bits(m) == kLaneBits<S>;
    test: { run: 'return std::count(m, m + lanes, true) == lanes;' }

  - name: first_true
    doc: The index of the lowest lane that is set, or -1.
    signature: '(m: Mask) -> int'
    bodies:
      any: !composed |
        const uint64_t bits = mask_to_bits(m);
        return bits == 0 ? -1 : __builtin_ctzll(bits);
    test:
      run: |
        for (int i = 0; i < lanes; i++) if (m[i]) return i;
        return -1;
