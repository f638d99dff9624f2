/** Seeded numbers in [0, 1), from a 32-bit counter hashed by multiplying and folding. */
export function seededRandom(seed: number): () => number {
  let counter = seed;
  const word = () => {
    counter = (counter + 0x9e3779b9) | 0;
    const mixed = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    const again = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (again ^ (again >>> 16)) >>> 0;
  };
  return () => (word() * 2 ** 21 + (word() >>> 11)) / 2 ** 53;
}

/** Seeded float64s in [-2, 2). */
export function uniform(length: number, seed: number): Float64Array {
  const random = seededRandom(seed);
  return Float64Array.from({ length }, () => 4 * random() - 2);
}

/** The TypedArray of each integer dtype. */
export const INTEGER_ARRAYS = {
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  uint64: BigUint64Array,
};

/** The TypedArray of each float dtype. */
export const FLOAT_ARRAYS = { float32: Float32Array, float64: Float64Array };

const MAGNITUDES = [
  0, 5e-324, 1e-45, 1e-39, 0.1, 0.49999999999999994, 0.5, 1, 1.5, 2.5, 3, 127.5, 128, 255.9, 256,
];
const LARGE = [
  65535.5,
  2 ** 23 + 1,
  2 ** 31 - 0.5,
  2 ** 31,
  2 ** 32 + 5,
  2 ** 51 + 0.5,
  2 ** 52 + 1,
  2 ** 53,
];
const HUGE = [2 ** 63, 2 ** 64 + 4096, 3 * 2 ** 62, 3e38, 1e300, Number.MAX_VALUE, Number.POSITIVE_INFINITY];

/** Floats at which rounding, truncation and signs go wrong. */
export const EDGE_FLOATS = [Number.NaN, ...[...MAGNITUDES, ...LARGE, ...HUGE].flatMap((x) => [x, -x])];

/** Integers at the edges of every width, and of every shift count. */
export const EDGE_INTEGERS = [
  ...[0n, 1n, 2n, 3n, 7n, 8n, 15n, 16n, 31n, 32n, 33n, 63n, 64n, 100n, 0x123456789abcdefn].flatMap((x) => [
    x,
    -x,
  ]),
  ...[7n, 15n, 31n, 53n, 63n].flatMap((bits) => [(1n << bits) - 1n, 1n << bits, (1n << bits) + 1n]),
];

/** `values` as a TypedArray of an integer dtype, wrapped. */
export function integers(dtype: keyof typeof INTEGER_ARRAYS, values: readonly bigint[]) {
  if (dtype === 'int64') return BigInt64Array.from(values);
  if (dtype === 'uint64') return BigUint64Array.from(values);
  return INTEGER_ARRAYS[dtype].from(values, (x) => Number(BigInt.asIntN(32, x)));
}

/** Every ordered pair of `values`, as two lists. */
export function allPairs<T>(values: readonly T[]): [T[], T[]] {
  return [values.flatMap((a) => values.map(() => a)), values.flatMap(() => values)];
}
