// Which kind of structured matrix a sum or a product of some is.
import { isSameArrangement, isStoredAt, runsAlongRows } from '../core/bands.ts';
import { ORDERS, type Shape } from '../core/shape.ts';
import { isTriangle, laidOut, type StorageFormat, slotCount } from '../core/storage-format.ts';
import { isMirrored, nonzeroDiagonals, type Structured } from '../core/structured.ts';

/** The layout that `a` fills exactly, as a container does and an adaptor does not. */
export function ownFormat(a: Structured): StorageFormat | undefined {
  const { low, high, rest } = a;
  const isLower = a.rowBend === 1 || a.colBend === -1;
  const bounds =
    a.rowBend + a.colBend === 0
      ? { low, high }
      : isLower
        ? { low: -Infinity, high }
        : { low, high: Infinity };
  const formats = ORDERS.map((order) => ({ ...bounds, rest, order }));
  return formats.find((format) => (isTriangle(format) || rest === 'zero') && isLaidOutAs(a, format));
}

/** Whether the memory of `a` is just the array that `format` describes, whatever its `rest` is. */
export function isLaidOutAs(a: Structured, format: StorageFormat): boolean {
  return (
    a.memory.size === slotCount(format, a) && isSameArrangement(a, laidOut(format, a, a.dtype, a.memory))
  );
}

/** The layout of the container that is most like `a`. One with two infinite bounds stands for a dense matrix. */
export function nearestFormat(a: Structured): StorageFormat {
  const own = ownFormat(a);
  if (own !== undefined) return own;
  const { rest } = a;
  const order = runsAlongRows(a) ? 'row-major' : 'column-major';
  const [hasBottom, hasTop, isSquare] = [a.low <= 1 - a.rows, a.high >= a.cols - 1, a.rows === a.cols];
  if (isSquare && hasBottom && a.high <= 0) return { low: -Infinity, high: a.high, rest, order };
  if (isSquare && hasTop && a.low >= 0) return { low: a.low, high: Infinity, rest, order };
  if (hasBottom && hasTop && isStoredAt(a, 0, 0)) return { low: -Infinity, high: Infinity, rest, order };
  const [low, high] = nonzeroDiagonals(a);
  return { low: Math.min(low, 0), high: Math.max(high, 0), rest: 'zero', order };
}

/** The layout of a sum of `terms` that makes no use of symmetry, or undefined if it is dense. */
export function formatOfSum(terms: readonly Structured[]): StorageFormat | undefined {
  const all = terms.map(spreadOut);
  const low = Math.min(...all.map((format) => format.low));
  const high = Math.max(...all.map((format) => format.high));
  return closed({ ...all[0], low, high }, terms[0]);
}

/** The layout of the product of `a` and `b`, or undefined if it is dense. */
export function formatOfProduct(a: Structured, b: Structured): StorageFormat | undefined {
  const [x, y] = [spreadOut(a), spreadOut(b)];
  const [low, high] = [x.low + y.low, x.high + y.high];
  const shape: Shape = { rank: 2, rows: a.rows, cols: b.cols };
  if (isTriangle(x) || isTriangle(y))
    return closed({ ...x, low: Math.min(low, 1), high: Math.max(high, -1) }, shape);
  return { ...x, low: Math.max(low, Math.min(0, 1 - a.rows)), high: Math.min(high, Math.max(0, b.cols - 1)) };
}

/** The layout that stores all that `a` stands for, with only zeros around it. */
function spreadOut(a: Structured): StorageFormat {
  const format = nearestFormat(a);
  const { low, high, rest, order } = format;
  if (rest === 'unit') return { low: Math.min(low, 0), high: Math.max(high, 0), rest: 'zero', order };
  return isMirrored(a) && isTriangle(format)
    ? { low: -Infinity, high: Infinity, rest: 'zero', order }
    : format;
}

function closed(format: StorageFormat, { rows, cols }: Shape): StorageFormat | undefined {
  const isOneSided = rows === cols && (format.high <= 0 || format.low >= 0);
  return !isTriangle(format) || isOneSided ? format : undefined;
}
