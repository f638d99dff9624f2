import { LanewiseError } from './errors.ts';

/** The extent of a vector or a matrix. A vector is a single row. */
export interface Shape {
  readonly rank: 1 | 2;
  readonly rows: number;
  readonly cols: number;
}

/** The order of a matrix's elements in memory. */
export type Order = 'row-major' | 'column-major';

/** Both orders, the default first. */
export const ORDERS: readonly Order[] = ['row-major', 'column-major'];

/** Stands for an extent that is known only at evaluation. */
export const UNKNOWN = -1;

/** The shape of a vector. */
export function vectorShape(length: number): Shape {
  return { rank: 1, rows: 1, cols: length };
}

/** The shape of a matrix. */
export function matrixShape(rows: number, cols: number): Shape {
  return { rank: 2, rows, cols };
}

/** Whether the extents of `shape` are known yet. */
export function isKnown(shape: Shape): boolean {
  return shape.rows !== UNKNOWN && shape.cols !== UNKNOWN;
}

/** A shape as messages and plans print it. */
export function formatShape(shape: Shape): string {
  if (!isKnown(shape)) return shape.rank === 1 ? 'a vector' : 'a matrix';
  return shape.rank === 1 ? `a vector of length ${shape.cols}` : `a ${shape.rows}x${shape.cols} matrix`;
}

/** Checks that two operands pair up element by element, as far as their shapes are known. */
export function requireSameShape(operation: string, a: Shape, b: Shape): void {
  if (a.rank === b.rank && ((a.cols === b.cols && a.rows === b.rows) || !isKnown(a) || !isKnown(b))) return;
  const detail = `expected equal shapes, but got ${formatShape(a)} and ${formatShape(b)}.`;
  throw new LanewiseError('SHAPE', operation, detail + hintFor(operation, a, b));
}

function hintFor(operation: string, a: Shape, b: Shape): string {
  if (operation === 'dot' && (a.rank === 2 || b.rank === 2)) return ' For a matrix product use matmul.';
  if (a.rank !== b.rank)
    return ' To repeat a vector use broadcastRows or broadcastColumns; to multiply, matmul.';
  if (a.rank === 1) return '';
  const repeats = (thin: Shape, full: Shape): boolean =>
    (thin.rows === 1 && thin.cols === full.cols) || (thin.cols === 1 && thin.rows === full.rows);
  if (repeats(a, b) || repeats(b, a))
    return ' An extent of 1 is not broadcast: use broadcastRows(B.row(0), A) or broadcastColumns(B.column(0), A).';
  return operation === 'mul' && a.cols === b.rows ? ' For a matrix product use matmul.' : '';
}

/** One extent of a shape, which may yet change. */
type ExtentOf = readonly [shape: Shape, extent: 'rows' | 'cols'];

const ONE_ROW: ExtentOf = [vectorShape(1), 'rows'];

/** The shape of a result, which follows the operands that it takes its extents from as they are resized. */
export class DerivedShape implements Shape {
  readonly rank: 1 | 2;
  private readonly sources: Readonly<Record<'rows' | 'cols', ExtentOf>>;

  /** A vector has no `rows`. */
  constructor(cols: ExtentOf, rows?: ExtentOf) {
    this.rank = rows === undefined ? 1 : 2;
    this.sources = { rows: DerivedShape.origin(rows ?? ONE_ROW), cols: DerivedShape.origin(cols) };
  }

  /** Going straight to the origin keeps a long chain of products from becoming as deep a recursion. */
  private static origin(source: ExtentOf): ExtentOf {
    return source[0] instanceof DerivedShape ? source[0].sources[source[1]] : source;
  }

  get rows(): number {
    return this.sources.rows[0][this.sources.rows[1]];
  }

  get cols(): number {
    return this.sources.cols[0][this.sources.cols[1]];
  }
}
