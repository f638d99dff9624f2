import { asRows, asVector, block, transposed } from '../core/matrix-views.ts';
import type { Selection } from '../core/selection.ts';
import { matrixShape, type Shape, UNKNOWN, vectorShape } from '../core/shape.ts';
import type { Strided } from '../core/strided.ts';
import { arrayNode, type Node, shapeOf, stageNode } from '../graph/node.ts';
import { mapInputs } from '../graph/rewrite.ts';
import { evaluate, materialize } from './evaluate.ts';

/**
 * A view of a formula, of the given shape. It is moved down to the arrays that the formula reads, so that only
 * the elements in view are computed. `name` is that of the view, for errors and plans.
 */
export function viewOf(name: string, formula: Node, shape: Shape, view: (storage: Strided) => Strided): Node {
  const stage = {
    name,
    isView: true,
    evaluate: ([input]: readonly Node[]) => view(materialize(name, input)),
  };
  return mapInputs(name, formula, (input) =>
    input.kind === 'array' ? arrayNode(view(input.detail)) : stageNode(stage, input.dtype, shape, [input]),
  );
}

/** The selected rows and columns of a matrix formula. */
export function blockOf(caller: string, matrix: Node, rows: Selection, cols: Selection): Node {
  return viewOf(caller, matrix, matrixShape(rows.count, cols.count), (storage) =>
    block(caller, storage, rows, cols),
  );
}

/** The transpose of a matrix formula. That of a vector is the vector. */
export function transposeOf(x: Node): Node {
  const { rank, rows, cols } = shapeOf(x);
  return rank === 1 ? x : viewOf('transpose', x, matrixShape(cols, rows), transposed);
}

/** The elements of a formula as a vector, row after row. A matrix is copied only if it must be. */
export function flattened(caller: string, x: Node): Node {
  if (shapeOf(x).rank === 1) return x;
  const asOneRow = ([operand]: readonly Node[]): Strided => {
    const matrix = materialize(caller, operand);
    return asVector(matrix) ?? asOneRow([arrayNode(evaluate(caller, arrayNode(matrix)))]);
  };
  return stageNode({ name: 'flatten', isView: true, evaluate: asOneRow }, x.dtype, vectorShape(UNKNOWN), [x]);
}

/**
 * A matrix in which `vector` is every row (`axis` 0) or every column (`axis` 1). `count` says how many, or is a
 * matrix that has that many. A formula is evaluated once, and not for each copy.
 */
export function broadcast(caller: string, vector: Node, axis: 0 | 1, count: number | Node): Node {
  const extentOf = (like: Node): number => shapeOf(like)[axis === 0 ? 'rows' : 'cols'];
  const repeat = (storage: Strided, times: number): Strided =>
    axis === 0 ? asRows(storage, times) : transposed(asRows(storage, times));
  const times = typeof count === 'number' ? count : extentOf(count);
  if (vector.kind === 'array' && times !== UNKNOWN) return arrayNode(repeat(vector.detail, times));

  const length = shapeOf(vector).cols;
  const shape = axis === 0 ? matrixShape(times, length) : matrixShape(length, times);
  const run = ([operand, like]: readonly Node[]): Strided =>
    repeat(materialize(caller, operand), like === undefined ? times : extentOf(like));
  const operands = typeof count === 'number' || times !== UNKNOWN ? [vector] : [vector, count];
  return stageNode(
    { name: 'broadcast', isView: true, evaluate: run, readsOperands: 1 },
    vector.dtype,
    shape,
    operands,
  );
}
