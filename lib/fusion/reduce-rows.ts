import { newStorage } from '../backend/storage.ts';
import type { DType } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { asRow, asRows, runsDownColumns, transposed } from '../core/matrix-views.ts';
import { range } from '../core/selection.ts';
import { matrixShape, vectorShape } from '../core/shape.ts';
import { requireElementLimit } from '../core/sizes.ts';
import type { Strided } from '../core/strided.ts';
import { seenThrough, type View } from '../core/view.ts';
import { applier, commonShape } from '../graph/apply.ts';
import { cast } from '../graph/conversion.ts';
import { arrayNode, constantNode, makeNode, type Node, shapeOf } from '../graph/node.ts';
import type { OperationName } from '../graph/operations.ts';
import { REDUCERS, type ReducerName } from '../graph/reducers.ts';
import { mapInputs } from '../graph/rewrite.ts';
import { readFused, storeFused } from './evaluate.ts';
import { FusedFormula } from './fused-formula.ts';

/** Rows no longer than this are quicker to reduce side by side than one after another. */
const SHORT_ROW = 16;
/** It takes this many rows to fill the vectors of a reduction that runs side by side. */
const MANY_ROWS = 32;
/** Below this many elements, planning the passes of such a reduction costs more than they save. */
const MANY_ELEMENTS = 1 << 16;
/** How many slabs one pass combines, and how many passes go into one partial result. */
const SLABS = 8;

/** The reduction of each row of bound, fusible formulas. */
export function reduceRows(
  caller: string,
  name: ReducerName,
  dtype: DType,
  operands: readonly Node[],
): Strided {
  const shape = commonShape(caller, operands) ?? shapeOf(operands[0]);
  const { rows, cols } = shape;
  requireElementLimit(caller, shape);
  requireElements(caller, name, cols);
  const out = newStorage(caller, dtype, vectorShape(rows));
  if (rows === 0 || cols === 0) return out;

  const { combiner } = REDUCERS[name];
  if (
    combiner !== undefined &&
    rows >= MANY_ROWS &&
    rows * cols >= MANY_ELEMENTS &&
    (cols <= SHORT_ROW || mostlyRunDownColumns(caller, operands))
  ) {
    const terms = name === 'dot' ? applier(caller)('mul', ...operands) : cast(caller, operands[0], dtype);
    reduceColumns(caller, combiner, viewOfArrays(caller, terms, { kind: 'transpose' }), asRow(out));
  } else {
    const reduction = makeNode('reduce', name, dtype, undefined, operands);
    new FusedFormula(caller, reduction, 'rows').intoRows(transposed(asRows(out, cols)));
  }
  return out;
}

/** Checks that the reduction has a value for rows of `length` elements. */
export function requireElements(caller: string, name: ReducerName, length: number): void {
  if (length > 0 || !REDUCERS[name].needsElements) return;
  throw new LanewiseError('SHAPE', caller, 'expected at least one element along the axis, but got none.');
}

/**
 * Reduces down the columns with element-wise passes alone. The rows are cut into slabs, which are combined into a
 * matrix of one slab's height, and so on until one row is left. The sums form a tree, and so stay accurate.
 */
function reduceColumns(caller: string, combiner: OperationName, terms: Node, out: Strided): void {
  const op = applier(caller);
  const { rows, cols } = shapeOf(terms);
  const height = Math.ceil(rows / (SLABS * SLABS));
  const partial = height === 1 ? out : newStorage(caller, out.dtype, matrixShape(height, cols));
  const slab = (x: Node, start: number, count: number): Node =>
    viewOfArrays(caller, x, { kind: 'block', rows: range(start, start + count), cols: range(0, cols) });
  const tree = (nodes: readonly Node[]): Node =>
    nodes.length === 1
      ? nodes[0]
      : op(combiner, tree(nodes.slice(0, nodes.length >> 1)), tree(nodes.slice(nodes.length >> 1)));
  const combineInto = (target: Node, slabs: readonly Node[], isFirst: boolean): void => {
    // Starting a sum at 0 makes that of negative zeros 0, as it is along a row.
    const start = isFirst ? (combiner === 'add' ? [constantNode(0n)] : []) : [target];
    if (target.kind === 'array') storeFused(caller, target.detail, tree([...start, tree(slabs)]));
  };

  const whole = Math.floor(rows / height);
  for (let first = 0; first < whole; first += SLABS) {
    const slabs = Array.from({ length: Math.min(SLABS, whole - first) }, (_, k) =>
      slab(terms, (first + k) * height, height),
    );
    combineInto(arrayNode(partial), slabs, first === 0);
  }
  const rest = rows - whole * height;
  if (rest > 0) combineInto(slab(arrayNode(partial), 0, rest), [slab(terms, whole * height, rest)], false);
  if (height > 1) reduceColumns(caller, combiner, arrayNode(partial), out);
}

function viewOfArrays(caller: string, formula: Node, view: View): Node {
  return mapInputs(caller, formula, (input) =>
    arrayNode(seenThrough(caller, view, readFused(caller, input))),
  );
}

function mostlyRunDownColumns(caller: string, formulas: readonly Node[]): boolean {
  let votes = 0;
  for (const formula of formulas) {
    mapInputs(caller, formula, (input) => {
      const isBroadcast =
        input.kind !== 'array' || input.detail.rowStride === 0 || input.detail.colStride === 0;
      if (!isBroadcast) votes += runsDownColumns(input.detail) ? 1 : -1;
      return input;
    });
  }
  return votes > 0;
}
