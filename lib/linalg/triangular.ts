import type { MatrixOperand } from '../containers/operand-types.ts';
import { own } from '../containers/present.ts';
import { storeIn, type Target } from '../containers/target.ts';
import { requireChoice, requireFlag, requireOptions } from '../core/arguments.ts';
import { LanewiseError } from '../core/errors.ts';
import { Grid } from '../core/grid.ts';
import { transposed } from '../core/matrix-views.ts';
import { formatShape } from '../core/shape.ts';
import { requireLive, type Strided } from '../core/strided.ts';
import { arrayNode } from '../graph/node.ts';
import {
  columnsOf,
  copyToSolve,
  readArray,
  readMatrix,
  requireRows,
  requireSquare,
  solvingDType,
} from './operands.ts';
import { Room } from './room.ts';
import { requirePivots, substitute } from './substitution.ts';
import { isDirectTarget, readTarget } from './targets.ts';
import type { MatrixDType, RightSide, Solution } from './types.ts';

const CALLER = 'solveTriangular';

/** The options of {@link solveTriangular}. */
export interface TriangularOptions {
  /** The half of A that is read. It may be left out if the other half holds only zeros. */
  readonly triangle?: 'lower' | 'upper';
  /** Takes the diagonal for ones, without reading it. */
  readonly unitDiagonal?: boolean;
  /** Where A stands: `A x = b` if `'left'`, the default, and `x A = b` if `'right'`. */
  readonly side?: 'left' | 'right';
  /** Overwrites `b` with the solution, and returns it. */
  readonly inPlace?: boolean;
}

/**
 * Solves a system whose matrix is one triangle of A. Throws `SINGULAR` for a 0 on the diagonal.
 * @example
 * const x = solveTriangular(L, b, { triangle: 'lower' });
 */
export function solveTriangular<B extends Target>(
  a: MatrixOperand,
  b: B,
  options: TriangularOptions & { readonly inPlace: true },
): B;
export function solveTriangular<A extends MatrixOperand, B extends RightSide>(
  a: A,
  b: B,
  options?: TriangularOptions & { readonly inPlace?: false },
): Solution<MatrixDType<A>, B>;
export function solveTriangular<A extends MatrixOperand, B extends RightSide>(
  a: A,
  b: B,
  options?: TriangularOptions,
): B | Solution<MatrixDType<A>, B>;
export function solveTriangular(a: unknown, b: unknown, options?: TriangularOptions): unknown {
  const {
    triangle,
    unitDiagonal,
    side = 'left',
    inPlace,
  } = requireOptions(CALLER, options, ['triangle', 'unitDiagonal', 'side', 'inPlace']);
  if (triangle !== undefined) requireChoice(CALLER, 'triangle', triangle, ['lower', 'upper']);
  const isUnit = requireFlag(CALLER, 'unitDiagonal', unitDiagonal);
  const isRight = requireChoice(CALLER, 'side', side, ['left', 'right']) === 'right';
  const isInPlace = requireFlag(CALLER, 'inPlace', inPlace);

  const given = requireSquare(CALLER, readMatrix(CALLER, a));
  const sides = isInPlace ? readTarget(CALLER, b, given.dtype) : readArray(CALLER, b);
  if (isRight) requireColumns(sides, given.rows);
  else requireRows(CALLER, sides, given);
  // Evaluating b can run a caller's function, which can take A's memory away.
  requireLive(CALLER, given);
  const matrix = Room.lasting(CALLER).converted(given, solvingDType(given, sides));
  const isUpper = (triangle ?? triangleFilledBy(matrix)) === 'upper';
  if (!isUnit) requirePivots(CALLER, matrix);

  const solveOver = (x: Strided): void => {
    // x A = b is transpose(A) transpose(x) = transpose(b).
    const shape = { isUpper: isUpper !== isRight, isUnit, isConjugated: false };
    substitute(isRight ? transposed(matrix) : matrix, shape, isRight ? transposed(x) : columnsOf(x));
  };
  if (isInPlace && isDirectTarget(b, sides, matrix)) {
    solveOver(sides);
    return b;
  }
  const solution = copyToSolve(CALLER, matrix, sides);
  solveOver(solution);
  if (!isInPlace) return own(solution);
  storeIn(CALLER, b, arrayNode(solution));
  return b;
}

function requireColumns(b: Strided, count: number): void {
  if (b.cols === count) return;
  const need = `${count} ${b.rank === 1 ? 'elements' : 'columns'}`;
  const detail = `the matrix is ${count}x${count} and on the right, so b needs ${need}, but it is ${formatShape(b)}.`;
  throw new LanewiseError('SHAPE', CALLER, detail);
}

function triangleFilledBy(matrix: Strided): 'lower' | 'upper' {
  if (isZeroAboveDiagonal(matrix)) return 'lower';
  if (isZeroAboveDiagonal(transposed(matrix))) return 'upper';
  const detail = "the matrix is not triangular, so say which half to read: { triangle: 'lower' } or 'upper'.";
  throw new LanewiseError('ARGUMENT', CALLER, detail);
}

function isZeroAboveDiagonal(matrix: Strided): boolean {
  const grid = new Grid(matrix);
  for (let i = 0; i < grid.rows; i++) {
    for (let j = i + 1; j < grid.cols; j++) if (grid.re(i, j) !== 0 || grid.im(i, j) !== 0) return false;
  }
  return true;
}
