// The vector work of the iterative solvers. Scalars are complex whatever the dtype, so each method is written once.

import { newStorage } from '../../backend/storage.ts';
import { Vector } from '../../containers/vector.ts';
import { type Complex, DTYPES, type DType, isComplex } from '../../core/dtype.ts';
import { vectorShape } from '../../core/shape.ts';
import { assign } from '../../functions/assignment.ts';
import { compile } from '../../functions/compile.ts';

const inner = compile((a, b) => a.conj().dot(b));
const realInner = compile((a, b) => a.dot(b));
const scaled = compile((a, factor) => a.mul(factor));
const plusScaled = compile((a, factor, b) => a.add(b.mul(factor)));
const plusTwoScaled = compile((a, first, b, second, c) => a.add(b.mul(first)).add(c.mul(second)));
const product = compile((a, b) => a.mul(b));

/** A real number as a complex one. */
export function real(re: number): Complex {
  return { re, im: 0 };
}

/** `-z`. */
export function negated({ re, im }: Complex): Complex {
  return { re: -re, im: -im };
}

/** Whether `z` is finite and not 0, as the length of a step has to be. */
export function isUsable({ re, im }: Complex): boolean {
  return Number.isFinite(re) && Number.isFinite(im) && (re !== 0 || im !== 0);
}

/** The vectors of one length and one float or complex dtype. No operation but `zeros` allocates a vector. */
export class Space {
  /** The distance from 1 to the next number. */
  readonly epsilon: number;
  /** The largest e for which 2^e and 2^-e are both normal numbers. */
  readonly maxExponent: number;
  private readonly isComplex: boolean;

  constructor(
    readonly caller: string,
    readonly dtype: DType,
    readonly length: number,
  ) {
    this.isComplex = isComplex(dtype);
    [this.epsilon, this.maxExponent] = [DTYPES[dtype].epsilon, DTYPES[dtype].maxExponent - 2];
  }

  zeros(): Vector {
    return new Vector(newStorage(this.caller, this.dtype, vectorShape(this.length)));
  }

  /** Fills `out` with pseudo-random real numbers that depend on `seed` alone, and normalizes it. */
  randomize(out: Vector, seed: number): void {
    assign(out, Vector.random(this.length, { seed }).sub(0.5));
    this.scale(out, 1 / Math.sqrt(this.squaredNorm(out)), out);
  }

  /** The exponent of the power of two that is nearest to `size`, among the normal ones. */
  exponentOf(size: number): number {
    return Math.max(-this.maxExponent, Math.min(this.maxExponent, Math.round(Math.log2(size))));
  }

  /** The sum of `conj(a) b`. */
  dot(a: Vector, b: Vector): Complex {
    const value = this.isComplex ? inner(a, b) : realInner(a, b);
    return typeof value === 'object' ? value : real(Number(value));
  }

  /** The squared norm of a vector of moderate size. */
  squaredNorm(a: Vector): number {
    return this.dot(a, a).re;
  }

  /** `out = factor a`. */
  scale(out: Vector, factor: number, a: Vector): void {
    scaled.into(out, a, factor);
  }

  /** `out = a + factor b`. */
  add(out: Vector, a: Vector, factor: Complex, b: Vector): void {
    plusScaled.into(out, a, this.scalar(factor), b);
  }

  /** `out = a + first b + second c`. */
  addTwo(out: Vector, a: Vector, first: Complex, b: Vector, second: Complex, c: Vector): void {
    plusTwoScaled.into(out, a, this.scalar(first), b, this.scalar(second), c);
  }

  /** `out = a b`, element by element. */
  multiply(out: Vector, a: Vector, b: Vector): void {
    product.into(out, a, b);
  }

  private scalar(z: Complex): number | Complex {
    return this.isComplex ? z : z.re;
  }
}
