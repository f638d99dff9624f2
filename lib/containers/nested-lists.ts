import type { DType } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { rowOf } from '../core/matrix-views.ts';
import { defaultDType } from '../core/promotion.ts';
import { formatShape, isKnown, matrixShape, type Shape } from '../core/shape.ts';
import { requireListRoom } from '../core/sizes.ts';
import { type Resizable, type Strided, writeElement } from '../core/strided.ts';
import { commonType } from '../graph/apply.ts';
import { type Node, stageNode } from '../graph/node.ts';
import { materialize, store } from '../plan/evaluate.ts';
import { newStorage } from '../plan/storage.ts';

/** Gives the graph of a row, which may be a vector in any form. */
type RowReader = (caller: string, row: unknown) => Node;

/** A list of rows as an operand. Like any other it is read at evaluation, which for this one means a copy. */
export function rowsNode(caller: string, rows: readonly unknown[], read: RowReader): Node {
  const { dtype, shape } = survey(caller, rows, read);
  const evaluate = (): Strided => storageOfRows(caller, rows, dtype, read);
  return stageNode({ name: 'plain array', evaluate }, dtype, shape, []);
}

/** A row-major copy of a list of rows, in their common dtype unless it is given one. */
export function storageOfRows(
  caller: string,
  rows: readonly unknown[],
  dtype: DType | undefined,
  read: RowReader,
): Resizable {
  const found = survey(caller, rows, read);
  const storage = newStorage(caller, dtype ?? found.dtype, found.shape);
  const { cols } = storage;
  for (const [i, node] of found.nodes.entries()) {
    const row = rows[i];
    // A plain array goes straight to the dtype, as a bigint may not fit the one that it would be read in.
    if (Array.isArray(row))
      for (let j = 0; j < cols; j++) writeElement(caller, storage, i * cols + j, row[j]);
    else store(caller, rowOf(caller, storage, i), node);
  }
  return storage;
}

function survey(
  caller: string,
  rows: readonly unknown[],
  read: RowReader,
): { nodes: Node[]; dtype: DType; shape: Shape } {
  requireListRoom(caller, 0, 'float64', rows.length);
  const nodes = Array.from(rows, (row) => read(caller, row));
  let cols: number | undefined;
  for (const [i, node] of nodes.entries()) {
    const shape = node.shape && (isKnown(node.shape) ? node.shape : materialize(caller, node));
    cols ??= shape?.cols;
    if (shape?.rank === 1 && shape.cols === cols) continue;
    const expected = i === 0 ? 'a vector' : `${cols} elements, as row 0 has,`;
    throw new LanewiseError(
      'SHAPE',
      caller,
      `expected ${expected} for row ${i}, but got ${shape ? formatShape(shape) : 'a scalar'}.`,
    );
  }
  return {
    nodes,
    dtype: defaultDType(commonType(caller, nodes)),
    shape: matrixShape(rows.length, cols ?? 0),
  };
}
