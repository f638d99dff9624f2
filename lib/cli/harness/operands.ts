import type { FactorDType } from '../../linalg/types.ts';

/** 1024 elements. */
export const Ki = 1024;
/** 1024 times 1024 elements. */
export const Mi = Ki * Ki;

/** A length as the tables write it: 16, 32Ki, 4Mi. */
export function lengthName(length: number): string {
  if (length % Mi === 0) return `${length / Mi}Mi`;
  return length % Ki === 0 ? `${length / Ki}Ki` : String(length);
}

/** The class of a TypedArray whose elements are numbers. */
export type ArrayClass<A> = new (length: number) => A;

/** Either array of floats. */
export type FloatArray = Float64Array | Float32Array;

/** The array that holds a real or complex float type, and how many of its numbers make an element. */
export function storageOf(dtype: FactorDType): { type: ArrayClass<FloatArray>; parts: number } {
  return {
    type: dtype === 'float64' || dtype === 'complex128' ? Float64Array : Float32Array,
    parts: dtype.startsWith('complex') ? 2 : 1,
  };
}

/** The bounds of uniform random values. */
export type Interval = readonly [low: number, high: number];

/** Uniform values from a 32-bit linear congruential generator, so that every process makes the same ones. */
export function uniform<A extends { [index: number]: number }>(
  type: ArrayClass<A>,
  length: number,
  seed: number,
  [low, high]: Interval = [-2, 2],
): A {
  const values = new type(length);
  let state = Math.imul(seed, 0x9e3779b9);
  for (let i = 0; i < length; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    values[i] = low + ((high - low) * (state + 0.5)) / 2 ** 32;
  }
  return values;
}

/** Two inputs and an array for the result. */
export type Triple<A> = { readonly x: A; readonly y: A; readonly out: A };

/** Makes a `Triple` of ordinary TypedArrays, aligned no better than a user's. */
export function triple<A extends { [index: number]: number }>(
  type: ArrayClass<A>,
  length: number,
  xInterval?: Interval,
  yInterval: Interval | undefined = xInterval,
): Triple<A> {
  return {
    x: uniform(type, length, 1, xInterval),
    y: uniform(type, length, 2, yInterval),
    out: new type(length),
  };
}
