import { type Complex, type Span, span } from '../../lib/index.ts';
import type { Format } from './formats.ts';

type Floats = Float32Array | Float64Array;

/** A function of the package on real vectors. */
export type RealFunction = (...columns: Floats[]) => { toArray(): number[] };

type Complexes = Span<'complex64' | 'complex128'>;

/** A function of the package on complex vectors. */
export type ComplexFunction = (...columns: Complexes[]) => { toArray(): (number | Complex)[] };

/** Applies a function of the package to one call a row. */
export function runReal(apply: RealFunction, calls: readonly number[][], format: Format): number[] {
  return apply(...calls[0].map((_, i) => format.array(calls.map((call) => call[i])))).toArray();
}

/** Applies a function of the package to one call a row. Each complex number is two numbers of its row. */
export function runComplex(apply: ComplexFunction, calls: readonly number[][], format: Format): number[][] {
  const columns = Array.from({ length: calls[0].length / 2 }, (_, i) =>
    span(format.array(calls.flatMap((call) => call.slice(2 * i, 2 * i + 2))), format.complexName),
  );
  return apply(...columns)
    .toArray()
    .map((z) => (typeof z === 'number' ? [z] : [z.re, z.im]));
}
