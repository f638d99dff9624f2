# The classes and targets of the primitive library. docs/primitives.md describes the format.

# Each class has its records in <class>.yaml.
classes: [io, calc, compare, create, extract, logic, manipulate]

targets:
  scalar:
    type: Scalar
    doc: One lane in an ordinary variable, with no vector extension.
    widths: []
    registers: 16
    fma: false
    masks: bits
  sse:
    type: Sse
    doc: SSE4.2.
    widths: [128]
    registers: 16
    fma: false
    masks: lanes
    architecture: x64
    condition: defined(__SSE4_2__)
    features: [sse4.2]
    support: [x86.h]
  avx2:
    type: Avx2
    doc: AVX2 with FMA.
    widths: [128, 256]
    registers: 16
    fma: true
    masks: lanes
    architecture: x64
    condition: defined(__AVX2__) && defined(__FMA__)
    features: [avx2, fma]
    support: [x86.h]
  avx512:
    type: Avx512
    doc: AVX-512 F, BW, DQ and VL.
    widths: [128, 256, 512]
    registers: 32
    fma: true
    masks: bits
    architecture: x64
    condition: defined(__AVX512BW__) && defined(__AVX512DQ__) && defined(__AVX512VL__) && defined(__FMA__)
    features: [avx512f, avx512bw, avx512dq, avx512vl, fma]
    support: [x86.h]
  neon:
    type: Neon
    doc: Advanced SIMD on arm64.
    widths: [128]
    registers: 32
    fma: true
    masks: lanes
    architecture: arm64
    condition: defined(__aarch64__) && defined(__ARM_NEON)
    support: [neon.h]
  wasm:
    type: Wasm
    doc: WebAssembly SIMD128.
    widths: [128]
    registers: 16
    fma: false
    masks: lanes
    architecture: wasm32
    condition: defined(__wasm_simd128__)
    features: [simd128]
    support: [wasm.h]

groups:
  x86: [sse, avx2, avx512]
  # A target that joins these two inherits every body that is composed of other primitives.
  vector: [sse, avx2, avx512, neon, wasm]
  any: [scalar, sse, avx2, avx512, neon, wasm]

# {width}, {bits}, {lanes} and {type} are built in. {register} and {mask} are a style's raw types.
placeholders:
  register:
    scalar: '{type}'
    x86: { float: '__m{width}', double: '__m{width}d', integers: '__m{width}i' }
    neon: { floats: 'float{bits}x{lanes}_t', signed: 'int{bits}x{lanes}_t', unsigned: 'uint{bits}x{lanes}_t' }
    wasm: v128_t
  mask:
    scalar: bool
    avx512: __mmask{mask_bits}
    neon: uint{bits}x{lanes}_t
    sse avx2 wasm: '{register}'
  mask_bits:
    avx512/128: { lanes8: '16', all: '8' }
    avx512/256: { lanes8 lanes16: '{lanes}', all: '8' }
    avx512/512: '{lanes}'
  mm:
    x86/128: _mm
    x86: _mm{width}
  suffix:
    x86: { float: ps, double: pd, integers: 'epi{bits}' }
    neon: { floats: 'f{bits}', signed: 's{bits}', unsigned: 'u{bits}' }
    wasm: { floats: 'f{bits}x{lanes}', integers: 'i{bits}x{lanes}' }
  # The suffix of instructions to which the sign matters.
  ordered:
    x86: { unsigned: 'epu{bits}', all: '{suffix}' }
    wasm: { unsigned: 'u{bits}x{lanes}', all: '{suffix}' }
  # The suffix of instructions that take the register as a whole.
  whole:
    x86: { integers: 'si{width}', floats: '{suffix}' }
  # What the intrinsics that move a whole register want a pointer to.
  memory:
    x86: { integers: '{register}', floats: '{type}' }
  # What the intrinsics that move single lanes want a pointer to.
  element:
    x86: { ints32: int, ints64: long long, floats: '{type}' }
