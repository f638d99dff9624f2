// Triangular systems of any storage: LAPACK's trtrs.
import type { MatrixOperand } from '../containers/operand-types.ts';
import { own } from '../containers/present.ts';
import { storeIn, type Target } from '../containers/target.ts';
import { requireChoice, requireFlag, requireOptions } from '../core/arguments.ts';
import type { DType } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { Grid } from '../core/grid.ts';
import { transposed } from '../core/matrix-views.ts';
import { formatShape } from '../core/shape.ts';
import { footprintOf, isNonDense, type NonDense } from '../core/store.ts';
import type { Resizable, Strided } from '../core/strided.ts';
import { nonzeroDiagonals, type Structured, transposedStructured } from '../core/structured.ts';
import { arrayNode } from '../graph/node.ts';
import { compressStructured } from '../sparse/windows.ts';
import { occupiedBy } from '../structured/writes.ts';
import { invertibleHalf, substituteInBand } from './band-substitution.ts';
import {
  columnsOf,
  copyToSolve,
  readAnyMatrix,
  readArray,
  requireRows,
  requireSquare,
  requireStillLive,
  solvingDType,
} from './operands.ts';
import { solveInRange } from './scaling.ts';
import { type SparseTriangle, solveCompressedTriangular } from './sparse-triangular.ts';
import { filledHalf, requirePivots, substitute } from './substitution.ts';
import { isDirectTarget, readTarget } from './targets.ts';
import type { MatrixDType, RightSide, Solution } from './types.ts';
import { Workspace } from './workspace.ts';

const CALLER = 'solveTriangular';
const OPTION_KEYS = ['triangle', 'unitDiagonal', 'side', 'inPlace'] as const;

/** The options of {@link solveTriangular}. */
export interface SolveTriangularOptions {
  /** The half of A that is read. It may be left out if the other half holds only zeros, or is not stored. */
  readonly triangle?: 'lower' | 'upper';
  /** Treats the diagonal as ones, without reading it. */
  readonly unitDiagonal?: boolean;
  /** The side of A: `A x = b` if `'left'`, the default, and `x A = b` if `'right'`. */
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
  options: SolveTriangularOptions & { readonly inPlace: true },
): B;
export function solveTriangular<A extends MatrixOperand, B extends RightSide>(
  a: A,
  b: B,
  options?: SolveTriangularOptions & { readonly inPlace?: false },
): Solution<MatrixDType<A>, B>;
export function solveTriangular<A extends MatrixOperand, B extends RightSide>(
  a: A,
  b: B,
  options?: SolveTriangularOptions,
): B | Solution<MatrixDType<A>, B>;
export function solveTriangular(a: unknown, b: unknown, options?: SolveTriangularOptions): unknown {
  const { triangle, unitDiagonal, side = 'left', inPlace } = requireOptions(CALLER, options, OPTION_KEYS);
  if (triangle !== undefined) requireChoice(CALLER, 'triangle', triangle, ['lower', 'upper']);
  const isUnit = requireFlag(CALLER, 'unitDiagonal', unitDiagonal);
  const isRight = requireChoice(CALLER, 'side', side, ['left', 'right']) === 'right';
  const isInPlace = requireFlag(CALLER, 'inPlace', inPlace);

  const given = requireSquare(CALLER, readAnyMatrix(CALLER, a));
  const sides = isInPlace ? readTarget(CALLER, b, given.dtype) : readArray(CALLER, b);
  if (isRight) requireColumns(sides, given.rows);
  else requireRows(CALLER, sides, given);
  requireStillLive(CALLER, given);
  const { matrix, solveOver } = solverFor(given, solvingDType(given, sides), { triangle, isUnit, isRight });
  if (isInPlace && isDirectTarget(b, sides, matrix)) {
    solveOver(sides);
    return b;
  }
  // On the right, each right side is a row.
  const asColumns = (x: Strided): Strided => (isRight && x.rank === 2 ? transposed(x) : x);
  let solution!: Resizable;
  solveInRange(
    () => {
      solution = copyToSolve(CALLER, matrix, sides);
      return asColumns(solution);
    },
    (x) => {
      solveOver(solution);
      return x;
    },
  );
  if (!isInPlace) return own(solution);
  storeIn(CALLER, b, arrayNode(solution));
  return b;
}

/** The way to overwrite right sides with the solution, and the memory that it reads, in the dtype that it takes. */
interface Solver {
  readonly matrix: Strided;
  solveOver(x: Strided): void;
}

/** On the right, `x A = b` is solved as `transpose(A) transpose(x) = transpose(b)`. */
function solverFor(a: Strided | NonDense, dtype: DType, options: SparseTriangle): Solver {
  const { triangle, isUnit, isRight } = options;
  const columns = (x: Strided): Strided => (isRight ? transposed(x) : columnsOf(x));
  if (!isNonDense(a)) {
    const matrix = Workspace.persistent(CALLER).converted(a, dtype);
    const half = triangle ?? filledHalf(CALLER, matrix, transposed(matrix), isZeroAboveDiagonal);
    if (!isUnit) requirePivots(CALLER, matrix);
    const shape = { isUpper: (half === 'upper') !== isRight, isUnit, isConjugated: false };
    return { matrix, solveOver: (x) => substitute(isRight ? transposed(matrix) : matrix, shape, columns(x)) };
  }
  if (a.kind === 'compressed') {
    return {
      matrix: { ...a.values, dtype },
      solveOver: (x) => solveCompressedTriangular(CALLER, a, x, options),
    };
  }
  const half = invertibleHalf(CALLER, a, triangle ?? triangleOfBand(a), isUnit, dtype);
  return {
    matrix: footprintOf(half),
    solveOver: (x) => substituteInBand(isRight ? transposedStructured(half) : half, columns(x)),
  };
}

function triangleOfBand(a: Structured): 'lower' | 'upper' {
  let [low, high] = nonzeroDiagonals(a);
  if (low < 0 && high > 0) [low, high] = occupiedBy(CALLER, compressStructured(CALLER, a));
  return filledHalf(CALLER, high, -low, (highest) => highest <= 0);
}

function requireColumns(b: Strided, count: number): void {
  if (b.cols === count) return;
  const need = `${count} ${b.rank === 1 ? 'elements' : 'columns'}`;
  const detail = `the matrix is ${count}x${count} and on the right, so b needs ${need}, but it is ${formatShape(b)}.`;
  throw new LanewiseError('SHAPE', CALLER, detail);
}

function isZeroAboveDiagonal(matrix: Strided): boolean {
  const grid = new Grid(matrix);
  for (let i = 0; i < grid.rows; i++) {
    for (let j = i + 1; j < grid.cols; j++) if (grid.re(i, j) !== 0 || grid.im(i, j) !== 0) return false;
  }
  return true;
}
