doc: Bit logic on vectors of every base type, floats included, and on masks.
primitives:
  - name: bit_and
    doc: a & b.
    signature: '(a: Vec, b: Vec) -> Vec'
    operator: '&'
    bodies:
      scalar: return from_bits<T>(to_bits(a) & to_bits(b));
      x86: return {mm}_and_{whole}(a, b);
      neon: return as<S>(vandq_u8(bytes(a), bytes(b)));
      wasm: return wasm_v128_and(a, b);
    test: { lane: with_pattern<T>(pattern(a) & pattern(b)) }

  - name: bit_or
    doc: a | b.
    signature: '(a: Vec, b: Vec) -> Vec'
    operator: '|'
    bodies:
      scalar: return from_bits<T>(to_bits(a) | to_bits(b));
      x86: return {mm}_or_{whole}(a, b);
      neon: return as<S>(vorrq_u8(bytes(a), bytes(b)));
      wasm: return wasm_v128_or(a, b);
    test: { lane: with_pattern<T>(pattern(a) | pattern(b)) }

  - name: bit_xor
    doc: a ^ b.
    signature: '(a: Vec, b: Vec) -> Vec'
    operator: '^'
    bodies:
      scalar: return from_bits<T>(to_bits(a) ^ to_bits(b));
      x86: return {mm}_xor_{whole}(a, b);
      neon: return as<S>(veorq_u8(bytes(a), bytes(b)));
      wasm: return wasm_v128_xor(a, b);
    test: { lane: with_pattern<T>(pattern(a) ^ pattern(b)) }

  - name: bit_and_not
    doc: a & ~b.
    signature: '(a: Vec, b: Vec) -> Vec'
    bodies:
      scalar: return from_bits<T>(to_bits(a) & ~to_bits(b));
      x86: return {mm}_andnot_{whole}(b, a);
      neon: return as<S>(vbicq_u8(bytes(a), bytes(b)));
      wasm: return wasm_v128_andnot(a, b);
    test: { lane: with_pattern<T>(pattern(a) & ~pattern(b)) }

  - name: bit_not
    doc: ~a.
    signature: '(a: Vec) -> Vec'
    operator: '~'
    bodies:
      scalar: return from_bits<T>(~to_bits(a));
      x86: return {mm}_xor_{whole}(a, as<S>({mm}_set1_epi32(-1)));
      neon: return as<S>(vmvnq_u8(bytes(a)));
      wasm: return wasm_v128_not(a);
    test: { lane: with_pattern<T>(~pattern(a)) }

  - name: mask_and
    doc: The lanes that are set in both.
    signature: '(a: Mask, b: Mask) -> Mask'
    operator: '&'
    bodies:
      scalar: return a & b;
      avx512: return _kand_mask{mask_bits}(a, b);
      x86: return {mm}_and_{whole}(a, b);
      neon: return vandq_u{bits}(a, b);
      wasm: return wasm_v128_and(a, b);
    test: { lane: a && b }

  - name: mask_or
    doc: The lanes that are set in either.
    signature: '(a: Mask, b: Mask) -> Mask'
    operator: '|'
    bodies:
      scalar: return a | b;
      avx512: return _kor_mask{mask_bits}(a, b);
      x86: return {mm}_or_{whole}(a, b);
      neon: return vorrq_u{bits}(a, b);
      wasm: return wasm_v128_or(a, b);
    test: { lane: a || b }

  - name: mask_xor
    doc: The lanes that are set in one but not both.
    signature: '(a: Mask, b: Mask) -> Mask'
    operator: '^'
    bodies:
      scalar: return a ^ b;
      avx512: return _kxor_mask{mask_bits}(a, b);
      x86: return {mm}_xor_{whole}(a, b);
      neon: return veorq_u{bits}(a, b);
      wasm: return wasm_v128_xor(a, b);
    test: { lane: a != b }

  - name: mask_and_not
    doc: The lanes that are set in a and not in b.
    signature: '(a: Mask, b: Mask) -> Mask'
    bodies:
      scalar: return a & !b;
      avx512: return _kandn_mask{mask_bits}(b, a);
      x86: return {mm}_andnot_{whole}(b, a);
      neon: return vbicq_u{bits}(a, b);
      wasm: return wasm_v128_andnot(a, b);
    test: { lane: a && !b }

  - name: mask_not
    doc: The lanes that are not set.
    signature: '(a: Mask) -> Mask'
    operator: '~'
    bodies:
      scalar: return !a;
      # A mask register has eight bits at least, and those past kLanes stay clear.
      avx512: return _kxor_mask{mask_bits}(a, {mask}(kLaneBits<S>));
      x86: return {mm}_xor_{whole}(a, as<S>({mm}_set1_epi32(-1)));
      neon: return as<UnsignedOf<S>>(vmvnq_u8(bytes(a)));
      wasm: return wasm_v128_not(a);
    test: { lane: '!a' }

  - name: mask_shift_up
    doc: Lane i takes lane i - n, and the first n lanes are clear.
    signature: '(m: Mask, n: size_t) -> Mask'
    bodies:
      any: !composed 'return mask_from_bits<S>(n < S::kLanes ? mask_to_bits(m) << n : 0);'
    test: { given: { n: 'any_count(random, lanes)' }, at: 'size_t(i) >= n && m[i - n]' }

  - name: mask_shift_down
    doc: Lane i takes lane i + n, and the last n lanes are clear.
    signature: '(m: Mask, n: size_t) -> Mask'
    bodies:
      any: !composed 'return mask_from_bits<S>(n < S::kLanes ? mask_to_bits(m) >> n : 0);'
    test: { given: { n: 'any_count(random, lanes)' }, at: 'n < size_t(lanes - i) && m[i + n]' }
