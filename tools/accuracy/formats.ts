/** The limits of one float type. */
export interface Format {
  readonly name: 'float32' | 'float64';
  readonly complexName: 'complex64' | 'complex128';
  /** Significant bits. */
  readonly precision: number;
  /** The smallest subnormal is 2 to this power. */
  readonly minExponent: number;
  /** Every finite value is below 2 to this power. */
  readonly maxExponent: number;
  readonly round: (x: number) => number;
  readonly array: (values: readonly number[]) => Float32Array | Float64Array;
}

/** Both float types. */
export const FORMATS: readonly Format[] = [
  {
    name: 'float64',
    complexName: 'complex128',
    precision: 53,
    minExponent: -1074,
    maxExponent: 1024,
    round: Number,
    array: (values) => Float64Array.from(values),
  },
  {
    name: 'float32',
    complexName: 'complex64',
    precision: 24,
    minExponent: -149,
    maxExponent: 128,
    round: Math.fround,
    array: (values) => Float32Array.from(values),
  },
];
