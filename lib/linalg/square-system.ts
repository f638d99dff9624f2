// Solutions, inverses and determinants from an LU factorization, with equilibration where the matrix needs it, as in
// LAPACK's gesvx. The pivots show whether it may, so an ordinary matrix pays for one pass over them.
import { within } from '../core/bands.ts';
import { type Complex, type DType, isComplex } from '../core/dtype.ts';
import { Grid } from '../core/grid.ts';
import { part } from '../core/matrix-views.ts';
import type { NonDense } from '../core/store.ts';
import type { Resizable, Strided } from '../core/strided.ts';
import { applier } from '../graph/apply.ts';
import { matmulNode } from '../graph/matmul.ts';
import { arrayNode, type Node, storageNode } from '../graph/node.ts';
import { evaluate, store } from '../plan/evaluate.ts';
import { diagonalProduct } from './diagonal-product.ts';
import {
  denseFactors,
  type Elimination,
  eliminate,
  invertWith,
  solveWith,
  type Work,
  workingCopy,
} from './elimination.ts';
import { equilibrate, isBadlyScaled } from './equilibration.ts';
import { copyInto, newIdentity } from './matrices.ts';
import { columnsOf, copyToSolve } from './operands.ts';
import { type ColumnRule, limitsOf, type Scaling, scale, sizeAt, solveSquare } from './scaling.ts';
import { firstZeroPivot, requirePivots } from './substitution.ts';
import { Workspace } from './workspace.ts';

/** Up to this many terms in `A x`, a plain loop is faster than the calls of the evaluator. */
const FEW_TERMS = 1024;

/** The factors of a scaled `matrix`. */
interface Equilibrated extends Elimination, Required<Scaling> {
  readonly matrix: Node;
}

/** A factored matrix. Its methods need a square one. */
export class SquareSystem {
  /** The factors of the matrix as it was given. */
  readonly plain: Elimination;
  /** A copy of the matrix, if it is badly scaled. */
  readonly original: Work | undefined;
  private equilibrated: Equilibrated | undefined;

  /** Factors `work`, which is a working copy of `a`. */
  constructor(workspace: Workspace, a: Strided | NonDense, work: Work) {
    this.plain = eliminate(workspace, work);
    if (a.rows !== a.cols || hasOrdinaryPivots(work.factors)) return;
    const copy = workingCopy(Workspace.persistent(workspace.caller), a, work.factors.dtype);
    if (isBadlyScaled(copy)) this.original = copy;
  }

  /** Factors a copy of `a` in `dtype`. */
  static of(workspace: Workspace, a: Strided | NonDense, dtype: DType): SquareSystem {
    return new SquareSystem(workspace, a, workingCopy(workspace, a, dtype));
  }

  /** The solution of `A x = b`. A column comes from the plain factors if they give it a small backward error. */
  solve(caller: string, b: Strided): Resizable {
    const { plain, original } = this;
    if (original === undefined) return solvePlainly(caller, plain, b);
    const first = firstZeroPivot(plain.factors) < 0 ? solvePlainly(caller, plain, b) : undefined;
    const errors = first ? backwardErrors(caller, original, first, b) : [];
    if (first && errors.every((error) => error <= 1)) return first;
    const x = solveEquilibrated(caller, this.equilibratedFrom(caller, original), b);
    return first ? withColumnsFrom(caller, x, first, (j) => errors[j] <= 1) : x;
  }

  inverse(caller: string): Resizable {
    if (this.original === undefined) return invertWith(caller, this.plain);
    // This refuses a band that is too large to be made dense.
    const { dtype, rows } = denseFactors(caller, this.plain);
    return this.solve(caller, newIdentity(caller, dtype, rows));
  }

  determinant(caller: string): number | Complex {
    const scaled = this.original && this.equilibratedFrom(caller, this.original);
    const { factors, swaps } = scaled ?? this.plain;
    let sign = 1;
    for (let i = 0; i < swaps.cols; i++) if (swaps.memory.data[swaps.offset + i] !== 0) sign = -sign;
    const exponent = scaled?.rows.reduce((sum, row, i) => sum - row - scaled.cols[i], 0);
    const { re, im } = diagonalProduct(factors, 1, exponent);
    // Adding 0 turns -0 into 0.
    return isComplex(factors.dtype) ? { re: sign * re + 0, im: sign * im + 0 } : sign * re + 0;
  }

  private equilibratedFrom(caller: string, { factors, band }: Work): Equilibrated {
    if (this.equilibrated) return this.equilibrated;
    const workspace = Workspace.persistent(caller);
    // The highest diagonals of a working band are only there for fill-in.
    const a = band ? within(band, { low: band.low, high: band.high + band.low, rest: 'zero' }) : factors;
    const [work, kept] = [workingCopy(workspace, a, a.dtype), workingCopy(workspace, a, a.dtype)];
    const { rows, cols } = equilibrate(work);
    scale(kept.factors, (i, j) => rows[i] + cols[j], kept.band);
    this.equilibrated = { rows, cols, matrix: nodeOf(kept), ...eliminate(workspace, work) };
    return this.equilibrated;
  }
}

/** Whether the pivots are of similar size, and far from the ends of the range. */
function hasOrdinaryPivots(factors: Strided): boolean {
  const grid = new Grid(factors);
  const { small, spread } = limitsOf(factors.dtype);
  let least = Infinity;
  let largest = 0;
  for (let i = 0; i < grid.cols; i++) {
    const size = sizeAt(grid, i, i);
    least = Math.min(least, size);
    largest = Math.max(largest, size);
  }
  return least > small && largest * small < 1 && largest < least * spread;
}

function nodeOf({ factors, band }: Work): Node {
  return band ? storageNode(band) : arrayNode(factors);
}

function solvePlainly(caller: string, lu: Elimination, b: Strided): Resizable {
  requirePivots(caller, lu.factors);
  return solveSquare(caller, lu.factors, b, (x) => solveWith(caller, lu, x));
}

/** One step of refinement makes the error small in each row, and so independent of the scaling (Skeel). */
function solveEquilibrated(caller: string, lu: Equilibrated, b: Strided): Resizable {
  requirePivots(caller, lu.factors);
  const op = applier(caller);
  const solveAndRefine = (x: Strided): void => {
    const residual = copyToSolve(caller, x, x);
    solveWith(caller, lu, x);
    store(caller, residual, op('sub', arrayNode(residual), matmulNode(lu.matrix, arrayNode(x), false)));
    solveWith(caller, lu, residual);
    store(caller, x, op('add', arrayNode(x), arrayNode(residual)));
  };
  return solveSquare(caller, lu.factors, b, solveAndRefine, lu, centering(lu.rows));
}

/** Puts the elements of a right side, once its `rows` are scaled, in the middle of the range. */
function centering(rows: Int32Array): ColumnRule {
  return (b, j, { small }) => {
    let [low, high] = [Infinity, -Infinity];
    for (let i = 0; i < b.rows; i++) {
      const exponent = Math.log2(sizeAt(b, i, j)) + rows[i];
      if (Number.isFinite(exponent)) [low, high] = [Math.min(low, exponent), Math.max(high, exponent)];
    }
    return low > high ? 0 : -Math.round(Math.max((low + high) / 2, high + Math.log2(small)));
  };
}

/** `x`, with the columns of `other` for which `isBetter` holds. */
export function withColumnsFrom(
  caller: string,
  x: Resizable,
  other: Strided,
  isBetter: (j: number) => boolean,
): Resizable {
  const [to, from] = [columnsOf(x), columnsOf(other)];
  for (let j = 0; j < to.cols; j++)
    if (isBetter(j)) copyInto(caller, part(to, 0, j, to.rows, 1), part(from, 0, j, to.rows, 1));
  return x;
}

/**
 * For each column, the largest `|b - A x| / (|A| |x|)` of any row (Oettli and Prager), in units of a few roundings.
 * Each nonzero term counts as one that may have underflowed, and one that is not finite makes the error infinite.
 */
export function backwardErrors(caller: string, a: Work, solution: Strided, sides: Strided): number[] {
  const { factors, band } = a;
  const x = columnsOf(solution);
  const b = copyToSolve(caller, x, columnsOf(sides));
  const tolerance = 8 * limitsOf(factors.dtype).epsilon * Math.sqrt(band ? band.high + 1 : factors.cols);
  const isFew = band === undefined && factors.rows * factors.cols * x.cols <= FEW_TERMS;
  const errorAt = isFew ? errorsByLoop(factors, x, b) : errorsByProducts(caller, a, x, b);
  return Array.from({ length: x.cols }, (_, j) => {
    let worst = 0;
    for (let i = 0; i < x.rows; i++) worst = Math.max(worst, errorAt(i, j));
    return worst / tolerance;
  });
}

function errorsByLoop(a: Strided, x: Strided, b: Strided): (i: number, j: number) => number {
  const [A, X, B] = [new Grid(a), new Grid(x), new Grid(b)];
  const { subnormal } = limitsOf(x.dtype);
  return (i, j) => {
    let [re, im, bound, terms] = [B.re(i, j), B.im(i, j), 0, 0];
    for (let k = 0; k < A.cols; k++) {
      re -= A.re(i, k) * X.re(k, j) - A.im(i, k) * X.im(k, j);
      im -= A.re(i, k) * X.im(k, j) + A.im(i, k) * X.re(k, j);
      bound += A.abs(i, k) * X.abs(k, j);
      if (A.abs(i, k) > 0 && X.abs(k, j) > 0) terms++;
    }
    return relativeError(Math.hypot(re, im) + terms * subnormal, bound);
  };
}

function errorsByProducts(caller: string, a: Work, x: Strided, b: Strided): (i: number, j: number) => number {
  const op = applier(caller);
  const times = (left: Node, right: Node): Node => matmulNode(left, right, false);
  const [A, X] = [nodeOf(a), arrayNode(x)];
  const [sizesOfA, sizesOfX] = [op('abs', A), op('abs', X)];
  const residual = op('abs', op('sub', arrayNode(b), times(A, X)));
  const terms = times(op('sign', sizesOfA), op('sign', sizesOfX));
  const error = op('add', residual, op('mul', terms, limitsOf(x.dtype).subnormal));
  const [errors, bounds] = [error, times(sizesOfA, sizesOfX)].map((node) => new Grid(evaluate(caller, node)));
  return (i, j) => relativeError(errors.re(i, j), bounds.re(i, j));
}

function relativeError(error: number, bound: number): number {
  if (!(error < Infinity && bound < Infinity)) return Infinity;
  return error === 0 ? 0 : error / bound;
}
