// The text that `toString` and `console.log` give.
import { DTYPES, type DType, isInteger, realOf, type Value } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { positionOf } from '../core/matrix-views.ts';
import { isKnown, type Shape, UNKNOWN } from '../core/shape.ts';
import { readElement } from '../core/strided.ts';
import { type Node, shapeOf } from '../graph/node.ts';
import { materialize } from '../plan/evaluate.ts';

const SHOWN_AT_EACH_END = 4;
const MATRIX_DIGITS = 6;
/** A formula is evaluated for printing if it has at most this many nodes, and none has more elements. */
const [MAX_NODES, MAX_ELEMENTS] = [256, 10_000];

interface Printable {
  readonly node: Node;
}

type Reader = (i: number, j: number) => Value;

/** A container under its class name, with the elements that `read` gives. Printing never throws. */
export function formatContainer(x: Printable, read: Reader): string {
  return orErrorCode(x, () => withElements(x, shapeOf(x.node), read));
}

/** An expression under its class name, with its elements if they are cheap to compute. Printing never throws. */
export function formatExpression(x: Printable): string {
  return orErrorCode(x, () => {
    if (x.node.symbolic || sizeBound(x.node, new Map()) > MAX_ELEMENTS) return titleOf(x);
    const result = materialize('toString', x.node);
    return withElements(x, result, (i, j) => readElement(result, positionOf(result, i, j)));
  });
}

/** At least the number of elements of `node`. It is infinite if the formula is too large, or calls a user's function. */
function sizeBound(node: Node, bounds: Map<Node, number>): number {
  const known = bounds.get(node);
  if (known !== undefined) return known;
  if (bounds.size === MAX_NODES || (node.kind === 'routine' && node.detail.name === 'map')) return Infinity;
  bounds.set(node, Infinity);
  const largest = Math.max(1, ...node.operands.map((operand) => sizeBound(operand, bounds)));
  if (largest > MAX_ELEMENTS) return Infinity;
  const extent = (count = 1): number => (count === UNKNOWN ? largest : Math.max(count, 1));
  const bound = extent(node.shape?.rows) * extent(node.shape?.cols);
  bounds.set(node, bound);
  return bound;
}

function orErrorCode(x: Printable, format: () => string): string {
  try {
    return format();
  } catch (error) {
    return `${titleOf(x)} <${error instanceof LanewiseError ? error.code : 'unreadable'}>`;
  }
}

function titleOf({ constructor: { name }, node }: Printable, shape = node.shape): string {
  if (shape === undefined || !isKnown(shape)) return `${name}<${node.dtype}>(?)`;
  return `${name}<${node.dtype}>(${shape.rank === 1 ? '' : `${shape.rows}x`}${shape.cols})`;
}

function withElements(x: Printable, shape: Shape, read: Reader): string {
  const [title, columns] = [titleOf(x, shape), shownIndices(shape.cols)];
  const digits = shape.rank === 1 ? undefined : MATRIX_DIGITS;
  const cellsOf = (i: number): string[] =>
    columns.map((j) => (j === undefined ? '...' : formatValue(read(i, j), x.node.dtype, digits)));
  if (shape.rank === 1) return `${title} [${cellsOf(0).join(', ')}]`;
  const rows = shownIndices(shape.rows).map((i) => (i === undefined ? undefined : cellsOf(i)));
  const widths = columns.map((_, j) => Math.max(...rows.map((cells) => cells?.[j].length ?? 0)));
  const lines = rows.map((cells) =>
    cells ? `[${cells.map((cell, j) => cell.padStart(widths[j])).join(', ')}]` : '...',
  );
  return `${title}\n[${lines.join(',\n ')}]`;
}

/** The indices below `count`, with undefined in place of the middle of a long run. */
function shownIndices(count: number): (number | undefined)[] {
  const run = (start: number, length: number): number[] => Array.from({ length }, (_, i) => start + i);
  if (count <= 2 * SHOWN_AT_EACH_END + 2) return run(0, count);
  return [...run(0, SHOWN_AT_EACH_END), undefined, ...run(count - SHOWN_AT_EACH_END, SHOWN_AT_EACH_END)];
}

/** An element in the fewest digits that identify it in `dtype`. `digits` limits them, but keeps a whole part below 1e15. */
function formatValue(value: Value, dtype: DType, digits?: number): string {
  if (typeof value === 'object') {
    const [re, im] = [value.re, value.im].map((part) => formatValue(part, realOf(dtype), digits));
    return `${re}${im.startsWith('-') ? '' : '+'}${im}i`;
  }
  if (Object.is(value, -0)) return '-0';
  if (typeof value !== 'number' || isInteger(dtype) || value === 0 || !Number.isFinite(value))
    return String(value);
  const shortest =
    Array.from({ length: 17 }, (_, i) => Number(value.toPrecision(i + 1))).find(
      (candidate) => DTYPES[dtype].round(candidate) === value,
    ) ?? value;
  if (digits === undefined) return String(shortest);
  const magnitude = Math.abs(shortest);
  if (magnitude < 1e-4 || magnitude >= 1e15) return shortest.toExponential(digits - 1).replace(/\.?0*e/, 'e');
  return String(magnitude >= 10 ** digits ? Math.round(shortest) : Number(shortest.toPrecision(digits)));
}
