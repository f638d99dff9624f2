// Overflow and underflow scaling by powers of two, which round nothing. LAPACK's counterparts are lascl and latrs.
import { DTYPES, type DType } from '../core/dtype.ts';
import { Grid } from '../core/grid.ts';
import type { Resizable, Strided } from '../core/strided.ts';
import type { Structured } from '../core/structured.ts';
import { columnsOf, copyToSolve } from './operands.ts';

/** The constants of a float format. */
interface Limits {
  readonly epsilon: number;
  readonly subnormal: number;
  /** Below this size a rounding error is subnormal, so underflow costs digits. */
  readonly small: number;
  /** Above this norm, a sum may overflow. */
  readonly large: number;
  /** The exponent that takes a subnormal number above `small`. */
  readonly shift: number;
  /** Rows whose sizes differ by this factor can make partial pivoting lose most digits. */
  readonly spread: number;
}

// biome-ignore format: a table
const [SINGLE, DOUBLE]: Limits[] = [
  { epsilon: 2 ** -23, subnormal: 2 ** -149, small: 2 ** -102, large: 2 ** 118, shift: 48, spread: 2 ** 20 },
  { epsilon: 2 ** -52, subnormal: 2 ** -1074, small: 2 ** -969, large: 2 ** 1014, shift: 106, spread: 2 ** 40 },
];

/** The limits of a float or complex dtype. */
export function limitsOf(dtype: DType): Limits {
  return DTYPES[dtype].epsilon === SINGLE.epsilon ? SINGLE : DOUBLE;
}

/** `x 2^exponent`, where the power itself may be out of range. */
export function ldexp(x: number, exponent: number): number {
  if (exponent === 0) return x;
  if (Math.abs(exponent) < 1000) return x * 2 ** exponent;
  const step = Math.sign(exponent) * 1000;
  return x === 0 || !Number.isFinite(x) ? x : ldexp(x * 2 ** step, exponent - step);
}

/** The larger magnitude of an element's two parts, which cannot overflow. */
export function sizeAt(a: Grid, i: number, j: number): number {
  return Math.max(Math.abs(a.re(i, j)), Math.abs(a.im(i, j)));
}

/** Visits the elements of `a`, or of its `band`, in the rows from `first` to below `end`. */
export function forEachElement(
  a: Grid,
  band: Structured | undefined,
  visit: (i: number, j: number) => void,
  first = 0,
  end = a.rows,
): void {
  for (let i = first; i < end; i++) {
    const last = band ? Math.min(a.cols - 1, i + band.high) : a.cols - 1;
    for (let j = band ? Math.max(0, i + band.low) : 0; j <= last; j++) visit(i, j);
  }
}

/** Multiplies each element of `a`, or of its `band`, by a power of two in place. */
export function scale<S extends Strided>(
  a: S,
  exponentAt: (i: number, j: number) => number,
  band?: Structured,
): S {
  const grid = new Grid(a);
  forEachElement(grid, band, (i, j) => {
    const exponent = exponentAt(i, j);
    grid.set(i, j, ldexp(grid.re(i, j), exponent), ldexp(grid.im(i, j), exponent));
  });
  return a;
}

/** The exponent that moves a matrix with this 1-norm away from the ends of the range: nearly always 0. */
export function exponentForNorm({ dtype, rows }: Strided, norm: number): number {
  const { small, large, shift } = limitsOf(dtype);
  if (norm > large) return -11 - Math.ceil(Math.log2(rows));
  return norm > 0 && norm < small ? shift : 0;
}

/** The exponent by which column `j` is to be scaled. */
export type ColumnRule = (a: Grid, j: number, limits: Limits) => number;

/** The exponents that `rule` gives the columns of `a`, or undefined if all are 0. */
export function columnExponents(a: Strided, rule: ColumnRule): Int32Array | undefined {
  const grid = new Grid(a);
  const limits = limitsOf(a.dtype);
  let exponents: Int32Array | undefined;
  for (let j = 0; j < a.cols && a.rows > 0; j++) {
    const exponent = rule(grid, j, limits);
    if (exponent === 0) continue;
    exponents ??= new Int32Array(a.cols);
    exponents[j] = exponent;
  }
  return exponents;
}

/** Scales up a column whose elements are all small. It reads an ordinary one only to its first nonzero element. */
export const againstUnderflow: ColumnRule = (a, j, { small, shift }) => {
  let peak = 0;
  for (let i = 0; i < a.rows && peak < small; i++) peak = Math.max(peak, sizeAt(a, i, j));
  return peak > 0 && peak < small ? shift : 0;
};

/** Substitution carries an overflow on to the element that it finds last, which is at one end. */
const afterOverflow: ColumnRule = (x, j, { shift }) =>
  Math.max(sizeAt(x, 0, j), sizeAt(x, x.rows - 1, j)) < Infinity ? 0 : -shift;

/** Says that element (i, j) of a matrix was multiplied by `2^(rows[i] + cols[j])` before it was factored. */
export interface Scaling {
  readonly rows?: Int32Array;
  readonly cols?: Int32Array;
}

/**
 * Solves `A x = b` by `solve`, which has the factors of A under `scaling` and may overwrite its argument. Each right
 * side is first scaled by `rule`. Where a solution overflows, it is found again from a smaller right side.
 */
export function solveInRange<B extends Strided, X extends Strided>(
  copyOfB: () => B,
  solve: (b: B) => X,
  scaling?: Scaling,
  rule = againstUnderflow,
): X {
  const b = copyOfB();
  const first = columnExponents(columnsOf(b), rule);
  let x = solve(scaleSides(b, scaling?.rows, first, 1));
  const second = columnExponents(columnsOf(x), afterOverflow)?.map((more, j) => more + (first?.[j] ?? 0));
  if (second) x = solve(scaleSides(copyOfB(), scaling?.rows, second, 1));
  return scaleSides(x, scaling?.cols, second ?? first, -1);
}

/** As {@link solveInRange}, for a square A of the given dtype, whose `solve` overwrites the columns of b with x. */
export function solveSquare(
  caller: string,
  a: Pick<Strided, 'dtype'>,
  b: Strided,
  solve: (x: Strided) => void,
  scaling?: Scaling,
  rule?: ColumnRule,
): Resizable {
  const solved = (x: Resizable): Resizable => {
    solve(columnsOf(x));
    return x;
  };
  return solveInRange(() => copyToSolve(caller, a, b), solved, scaling, rule);
}

function scaleSides<S extends Strided>(b: S, rows: Scaling['rows'], cols: Scaling['cols'], sign: number): S {
  if (rows || cols) scale(columnsOf(b), (i, j) => (rows?.[i] ?? 0) + sign * (cols?.[j] ?? 0));
  return b;
}
