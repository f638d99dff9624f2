import { type DType, Vector } from '../../lib/index.ts';
import { seededRandom } from '../support/samples.ts';

export const REAL_DTYPES = [
  'bool',
  'int8',
  'int16',
  'int32',
  'int64',
  'uint8',
  'uint16',
  'uint32',
  'uint64',
  'float32',
  'float64',
] as const;
export const ALL_DTYPES = [...REAL_DTYPES, 'complex64', 'complex128'] as const;

/** Lengths on both sides of every vector width and of a tile. */
export const LENGTHS = [0, 1, 2, 3, 5, 8, 15, 16, 17, 33, 64, 65, 130, 257, 1023, 2500];

/** A small whole number as the JavaScript value of an element of `dtype`. */
export function element(dtype: DType, n: number) {
  if (dtype === 'bool') return n % 2 === 1;
  if (dtype.startsWith('complex')) return { re: n, im: 100 - n };
  return dtype.endsWith('int64') ? BigInt(n) : n;
}

/** Seeded whole numbers from 0 to below `limit`. */
export function wholeNumbers(length: number, limit: number, seed: number): number[] {
  const random = seededRandom(seed);
  return Array.from({ length }, () => Math.floor(limit * random()));
}

/** Seeded elements, as a plain array and as a Vector. */
export function sample(dtype: DType, length: number, seed: number, limit = 100) {
  const list = wholeNumbers(length, limit, seed).map((n) => element(dtype, n));
  return { list, vector: Vector.from(list, dtype) };
}

/** Takes away the memory of `array`. */
export function detach(array): void {
  structuredClone(array.buffer, { transfer: [array.buffer] });
}
