import { asRows, asVector, transposed } from '../core/matrix-views.ts';
import type { Selection } from '../core/selection.ts';
import { DerivedShape, isKnown, matrixShape, type Shape, UNKNOWN, vectorShape } from '../core/shape.ts';
import { limitedShape } from '../core/sizes.ts';
import type { Strided } from '../core/strided.ts';
import { seenThrough, type View } from '../core/view.ts';
import { asDense } from '../dispatch/read.ts';
import { evaluateFused, readFused } from '../fusion/evaluate.ts';
import { commonShape } from '../graph/apply.ts';
import { arrayNode, type Node, routineNode, shapeOf } from '../graph/node.ts';
import { mapInputs } from '../graph/rewrite.ts';
import { type Routine, serializable } from '../graph/routine.ts';
import { viewOfNonDense } from './windows.ts';

/**
 * A view of a formula, of the given shape. It is moved down to the arrays that the formula reads, so that only
 * the elements in view are computed. `name` is that of the view, for errors and plans.
 */
export function viewOf(name: string, formula: Node, shape: Shape, view: View): Node {
  if (formula.kind === 'array') return arrayNode(seenThrough(name, view, formula.detail));
  const later = (input: Node): Node => routineNode(viewRoutine(name, view), input.dtype, shape, [input]);
  // Views of unequal operands could be equal, so the operands are compared first. Some have to wait for that.
  const inputs: Node[] = [];
  const viewed = mapInputs(name, formula, (input) => {
    inputs.push(input);
    if (input.kind === 'array') return arrayNode(seenThrough(name, view, input.detail));
    return input.nonDense ? viewOfNonDense(name, input, shape, view) : later(input);
  });
  commonShape(name, inputs);
  const canMove = formula.kind !== 'apply' || inputs.every((input) => isKnown(shapeOf(input)));
  return canMove ? viewed : later(formula);
}

const viewRoutine = serializable(
  'view',
  (name: string, view: View): Routine => ({
    name,
    takes: ['formula'],
    isView: true,
    view,
    // The operand is bound by now, so its view goes straight to the arrays, and their shapes are what counts.
    run: ([bound]: readonly Node[]): Strided => asDense(name, viewOf(name, bound, shapeOf(bound), view)),
  }),
);

/** The selected rows and columns of a matrix formula. */
export function blockOf(caller: string, matrix: Node, rows: Selection, cols: Selection): Node {
  return viewOf(caller, matrix, matrixShape(rows.count, cols.count), { kind: 'block', rows, cols });
}

/** The transpose of a matrix formula. That of a vector is the vector. */
export function transposeOf(x: Node): Node {
  const shape = shapeOf(x);
  return shape.rank === 1
    ? x
    : viewOf('transpose', x, new DerivedShape([shape, 'rows'], [shape, 'cols']), { kind: 'transpose' });
}

/** The elements of a formula as a vector, row after row. A matrix is copied only if it must be. */
export function flattened(caller: string, x: Node): Node {
  if (shapeOf(x).rank === 1) return x;
  return routineNode(flattenRoutine(caller), x.dtype, vectorShape(UNKNOWN), [x]);
}

const flattenRoutine = serializable(
  'flatten',
  (caller: string): Routine => ({
    name: 'flatten',
    isView: true,
    run: ([matrix]) => asOneRow(caller, matrix),
  }),
);

/** As {@link flattened}, at once, for a bound and fusible formula. */
export function asOneRow(caller: string, formula: Node): Strided {
  const matrix = readFused(caller, formula);
  return asVector(matrix) ?? asOneRow(caller, arrayNode(evaluateFused(caller, arrayNode(matrix))));
}

/**
 * A matrix in which `vector` is every row (`axis` 0) or every column (`axis` 1). `count` says how many, or is a
 * matrix that has that many. A formula is evaluated once, and not for each copy.
 */
export function broadcast(caller: string, vector: Node, axis: 0 | 1, count: number | Node): Node {
  if (typeof count !== 'number') {
    const times = shapeOf(count)[axis === 0 ? 'rows' : 'cols'];
    return times === UNKNOWN
      ? spreadOver(caller, vector, axis, count)
      : broadcast(caller, vector, axis, times);
  }
  if (vector.kind === 'array') return arrayNode(repeated(caller, vector.detail, axis, count));
  const shape = shapeOfRepeats(vector, axis, matrixShape(count, count));
  return routineNode(broadcastRoutine(caller, axis, count), vector.dtype, shape, [vector]);
}

/** As {@link broadcast}, as many times as the matrix `like` has rows or columns at evaluation. */
export function spreadOver(caller: string, vector: Node, axis: 0 | 1, like: Node): Node {
  const routine = broadcastRoutine(caller, axis);
  return routineNode(routine, vector.dtype, shapeOfRepeats(vector, axis, shapeOf(like)), [vector, like]);
}

/** Without a `count`, it measures its second operand. */
const broadcastRoutine = serializable(
  'broadcast',
  (caller: string, axis: 0 | 1, count?: number): Routine => ({
    name: 'broadcast',
    isView: true,
    takes: ['dense', 'formula'],
    run: ([vector, like]: readonly Node[]): Strided =>
      repeated(caller, readFused(caller, vector), axis, count ?? shapeOf(like)[axis === 0 ? 'rows' : 'cols']),
  }),
);

function repeated(caller: string, vector: Strided, axis: 0 | 1, times: number): Strided {
  limitedShape(caller, times, vector.cols);
  return axis === 0 ? asRows(vector, times) : transposed(asRows(vector, times));
}

function shapeOfRepeats(vector: Node, axis: 0 | 1, like: Shape): Shape {
  const length = [shapeOf(vector), 'cols'] as const;
  return axis === 0 ? new DerivedShape(length, [like, 'rows']) : new DerivedShape([like, 'cols'], length);
}
