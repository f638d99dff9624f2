import type { DType } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { asRow, asRows, runsDownColumns, transposed } from '../core/matrix-views.ts';
import { range } from '../core/selection.ts';
import { matrixShape, vectorShape } from '../core/shape.ts';
import { requireWalkable } from '../core/sizes.ts';
import type { Strided } from '../core/strided.ts';
import { commonShape, stepsOf } from '../graph/apply.ts';
import { cast } from '../graph/conversion.ts';
import { arrayNode, constantNode, makeNode, type Node, shapeOf } from '../graph/node.ts';
import { needsElements, type ReducerName } from '../graph/opcodes.ts';
import { mapInputs } from '../graph/rewrite.ts';
import { store, storeByRow } from './evaluate.ts';
import { newStorage } from './storage.ts';
import { blockOf, transposeOf } from './views.ts';

/** Lines no longer than this are quicker to fold side by side than one after another. */
const SHORT_LINE = 16;
/** It takes this many lines to fill the vectors of a fold that runs side by side. */
const MANY_LINES = 32;
/** Below this many elements, planning the passes of such a fold costs more than they save. */
const MANY_ELEMENTS = 1 << 16;
/** How many slabs one pass combines, and how many passes go into one partial result. */
const SLABS = 8;

/** The element-wise step that combines two partial results of a fold, where there is one. */
const COMBINERS: Partial<Record<ReducerName, 'add' | 'minimum' | 'maximum'>> = {
  sum: 'add',
  dot: 'add',
  count: 'add',
  min: 'minimum',
  max: 'maximum',
};

/** The fold of each row of formulas without stages. */
export function foldRows(
  caller: string,
  name: ReducerName,
  dtype: DType,
  operands: readonly Node[],
): Strided {
  const shape = commonShape(caller, operands) ?? shapeOf(operands[0]);
  const { rows, cols } = shape;
  requireWalkable(caller, shape);
  requireElements(caller, name, cols);
  const out = newStorage(caller, dtype, vectorShape(rows));
  if (rows === 0 || cols === 0) return out;

  const combiner = COMBINERS[name];
  if (
    combiner !== undefined &&
    rows >= MANY_LINES &&
    rows * cols >= MANY_ELEMENTS &&
    (cols <= SHORT_LINE || mostlyRunDownColumns(caller, operands))
  ) {
    const terms = name === 'dot' ? stepsOf(caller)('mul', ...operands) : cast(caller, operands[0], dtype);
    foldColumns(caller, combiner, transposeOf(terms), asRow(out));
  } else {
    storeByRow(caller, transposed(asRows(out, cols)), makeNode('reduce', name, dtype, undefined, operands));
  }
  return out;
}

/** Checks that the fold has a value for lines of `length` elements. */
export function requireElements(caller: string, name: ReducerName, length: number): void {
  if (length > 0 || !needsElements(name)) return;
  throw new LanewiseError('SHAPE', caller, 'expected at least one element along the axis, but got none.');
}

/**
 * Folds down the columns with element-wise passes alone. The rows are cut into slabs, which are combined into a
 * matrix of one slab's height, and so on until one row is left. The sums form a tree, and so stay accurate.
 */
function foldColumns(
  caller: string,
  combiner: 'add' | 'minimum' | 'maximum',
  terms: Node,
  out: Strided,
): void {
  const step = stepsOf(caller);
  const { rows, cols } = shapeOf(terms);
  const height = Math.ceil(rows / (SLABS * SLABS));
  const partial = height === 1 ? out : newStorage(caller, out.dtype, matrixShape(height, cols));
  const slab = (x: Node, start: number, count: number): Node =>
    blockOf(caller, x, range(start, start + count), range(0, cols));
  const tree = (nodes: readonly Node[]): Node =>
    nodes.length === 1
      ? nodes[0]
      : step(combiner, tree(nodes.slice(0, nodes.length >> 1)), tree(nodes.slice(nodes.length >> 1)));
  const combineInto = (target: Node, slabs: readonly Node[], isFirst: boolean): void => {
    // Starting a sum at 0 makes that of negative zeros 0, as it is along a row.
    const start = isFirst ? (combiner === 'add' ? [constantNode(0n)] : []) : [target];
    if (target.kind === 'array') store(caller, target.detail, tree([...start, tree(slabs)]));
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
  if (height > 1) foldColumns(caller, combiner, arrayNode(partial), out);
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
