// Givens rotations: LAPACK's lartg and rot. The pair (c, s) stands for the unitary matrix [[c, s], [-conj(s), c]].
import { currentBackend } from '../backend/registry.ts';
import type { Span } from '../containers/span.ts';
import type { SparseVector } from '../containers/stored-vector.ts';
import { isNonDenseTarget, storeIn } from '../containers/target.ts';
import { type Complex, isComplex } from '../core/dtype.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { formatShape, requireSameShape } from '../core/shape.ts';
import { complexIntoReal, isComplexValue } from '../core/value.ts';
import { arrayNode } from '../graph/node.ts';
import { evaluate } from '../plan/evaluate.ts';
import { copyToSolve } from './operands.ts';
import { isDirectTarget, readTarget } from './targets.ts';

/** A rotation, and the `r` that it makes of the pair from which {@link givens} computed it. */
export interface Rotation<V extends number | Complex = number> {
  /** The cosine, which is real and not negative. */
  readonly c: number;
  /** The sine. */
  readonly s: V;
  /** It is as long as the pair, and has the sign or the phase of `a`. */
  readonly r: V;
}

/** A vector whose elements can be rotated in place. */
export type RotationTarget = Float32Array | Float64Array | Span | SparseVector | number[];

/**
 * The rotation that takes the pair (a, b) to (r, 0), as LAPACK's `lartg` defines it: `c a + s b = r` and
 * `c b - conj(s) a = 0`. Nothing overflows or underflows on the way.
 * @example
 * givens(3, 4); // { c: 0.6, s: 0.8, r: 5 }
 */
export function givens(a: number, b: number): Rotation;
export function givens(a: Complex, b: number | Complex): Rotation<Complex>;
export function givens(a: number | Complex, b: Complex): Rotation<Complex>;
export function givens(a: number | Complex, b: number | Complex): Rotation<number | Complex>;
export function givens(a: number | Complex, b: number | Complex): Rotation<number | Complex> {
  const rotation = complexGivens(toComplex('givens', 'a', a), toComplex('givens', 'b', b));
  const { c, s, r } = rotation;
  return typeof a === 'number' && typeof b === 'number' ? { c, s: s.re, r: r.re } : rotation;
}

function complexGivens(a: Complex, b: Complex): Rotation<Complex> {
  if (b.re === 0 && b.im === 0) return { c: 1, s: { re: 0, im: 0 }, r: a };
  const scale = scaleFor(Math.max(sizeOf(a), sizeOf(b)));
  const [f, g] = [times(a, scale), times(b, scale)];
  const length = Math.hypot(f.re, f.im, g.re, g.im);
  // c = |a| / length, s = phase(a) conj(b) / length, r = phase(a) length. Adding 0 turns -0 into 0.
  const { re, im } = phaseOf(a);
  return {
    c: Math.hypot(f.re, f.im) / length,
    s: { re: (re * g.re + im * g.im) / length + 0, im: (im * g.re - re * g.im) / length + 0 },
    r: { re: (re * length) / scale, im: (im * length) / scale },
  };
}

/** `z / |z|`, or 1 for 0. */
function phaseOf(z: Complex): Complex {
  if (z.im === 0) return { re: z.re < 0 ? -1 : 1, im: 0 };
  const { re, im } = times(z, scaleFor(sizeOf(z)));
  const length = Math.hypot(re, im);
  return { re: re / length, im: im / length };
}

/** A power of two that takes `size` away from the ends of the range. */
function scaleFor(size: number): number {
  if (size < 2 ** -500) return 2 ** 600;
  return size > 2 ** 1020 ? 0.25 : 1;
}

function sizeOf({ re, im }: Complex): number {
  return Math.max(Math.abs(re), Math.abs(im));
}

function times({ re, im }: Complex, factor: number): Complex {
  return { re: re * factor, im: im * factor };
}

function toComplex(caller: string, name: string, value: unknown): Complex {
  if (typeof value === 'number') return { re: value, im: 0 };
  if (isComplexValue(value)) return { re: value.re, im: value.im };
  throw unexpected('ARGUMENT', caller, `a number or { re, im } for ${name}`, value);
}

/**
 * Overwrites `x` with `c x + s y`, and `y` with `c y - conj(s) x`, both from their old values.
 * @example
 * const { c, s } = givens(A.get(0, 0), A.get(1, 0));
 * rotatePlane(A.row(0), A.row(1), c, s); // A.get(1, 0) is now 0, to within rounding
 */
export function rotatePlane(x: RotationTarget, y: RotationTarget, c: number, s: number | Complex): void {
  const caller = 'rotatePlane';
  if (typeof c !== 'number') throw unexpected('ARGUMENT', caller, 'a number for c', c);
  const sine = toComplex(caller, 's', s);
  const first = readTarget(caller, x, typeof s === 'number' ? 'float64' : 'complex128');
  const second = readTarget(caller, y, first.dtype);
  if (isComplex(second.dtype) && !isComplex(first.dtype)) throw complexIntoReal(caller, first.dtype);
  if (first.rank !== 1)
    throw new LanewiseError('SHAPE', caller, `expected two vectors, but got ${formatShape(first)}.`);
  requireSameShape(caller, first, second);

  const { routines } = currentBackend();
  if (isDirectTarget(x, first, second) && isDirectTarget(y, second, first)) {
    routines.rotate(first, second, c, sine);
    return;
  }
  const [u, v] = [copyToSolve(caller, second, first), copyToSolve(caller, first, second)];
  routines.rotate(u, v, c, sine);
  const before = isNonDenseTarget(y) ? evaluate(caller, arrayNode(first)) : undefined;
  storeIn(caller, x, arrayNode(u));
  try {
    storeIn(caller, y, arrayNode(v));
  } catch (error) {
    // The structure of y may refuse its values, and a refused call leaves both as they were.
    if (before !== undefined) storeIn(caller, x, arrayNode(before));
    throw error;
  }
}
