import { newStorage } from '../backend/storage.ts';
import { type DType, isBigInt } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { rowOf } from '../core/matrix-views.ts';
import { defaultDType } from '../core/promotion.ts';
import { formatShape, isKnown, matrixShape, type Shape } from '../core/shape.ts';
import { requireHeapCapacity } from '../core/sizes.ts';
import { type Resizable, type Strided, writeElement } from '../core/strided.ts';
import { commonType } from '../graph/apply.ts';
import { type Node, routineNode } from '../graph/node.ts';
import { materialize, store } from '../plan/evaluate.ts';
import { requireHeld } from './inferred-dtype.ts';
import { dtypeOfList } from './lists.ts';

/** Gives the graph of a row, which may be a vector in any form. */
type RowReader = (caller: string, row: unknown, into?: DType) => Node;

interface Survey {
  readonly nodes: readonly Node[];
  readonly dtype: DType;
  readonly shape: Shape;
}

/**
 * A list of rows as an operand. Like any other it is read at evaluation, which for this one means a copy.
 * `into` is as for `dtypeOfList`.
 */
export function rowsNode(caller: string, rows: readonly unknown[], read: RowReader, into?: DType): Node {
  const { dtype, shape } = survey(caller, rows, read, into);
  const run = (): Strided => copyRows(caller, rows, survey(caller, rows, read, into), dtype, dtype === into);
  return routineNode({ name: 'plain array', run }, dtype, shape, []);
}

/** A row-major copy of a list of rows, in their common dtype unless it is given one. */
export function storageOfRows(
  caller: string,
  rows: readonly unknown[],
  dtype: DType | undefined,
  read: RowReader,
): Resizable {
  const found = survey(caller, rows, read, dtype);
  return copyRows(caller, rows, found, dtype ?? found.dtype, dtype !== undefined);
}

function copyRows(
  caller: string,
  rows: readonly unknown[],
  { nodes, shape }: Survey,
  dtype: DType,
  isStated: boolean,
): Resizable {
  const storage = newStorage(caller, dtype, shape);
  const { cols } = storage;
  for (const [i, node] of nodes.entries()) {
    const row = rows[i];
    // A plain array goes straight to the dtype, as a bigint may not fit the one that it would be read in.
    if (Array.isArray(row))
      for (let j = 0; j < cols; j++)
        writeElement(caller, storage, i * cols + j, isStated ? row[j] : requireHeld(caller, row[j], dtype));
    else store(caller, rowOf(caller, storage, i), node);
  }
  return storage;
}

function survey(caller: string, rows: readonly unknown[], read: RowReader, into: DType | undefined): Survey {
  requireHeapCapacity(caller, 0, 'float64', rows.length);
  const nodes = Array.from(rows, (row) => read(caller, row, into));
  let cols: number | undefined;
  for (const [i, node] of nodes.entries()) {
    const shape = node.shape && (isKnown(node.shape) ? node.shape : materialize(caller, node));
    cols ??= shape?.cols;
    if (shape?.rank === 1 && shape.cols === cols) continue;
    const expected = i === 0 ? 'a vector' : `${cols} elements, as row 0 has,`;
    const detail = `expected ${expected} for row ${i}, but got ${shape ? formatShape(shape) : 'a scalar'}.`;
    throw new LanewiseError('SHAPE', caller, detail);
  }
  return {
    nodes,
    dtype: dtypeOfRows(caller, rows, nodes, into),
    shape: matrixShape(rows.length, cols ?? 0),
  };
}

function dtypeOfRows(
  caller: string,
  rows: readonly unknown[],
  nodes: readonly Node[],
  into: DType | undefined,
): DType {
  const common = defaultDType(commonType(caller, nodes));
  if (isBigInt(common) || !nodes.some(({ dtype }) => isBigInt(dtype))) return common;
  // Promotion has taken 64-bit integers to floats. Plain rows of bigints are one list instead.
  const areBigInts = nodes.every(
    ({ dtype }, i) => Array.isArray(rows[i]) && (isBigInt(dtype) || dtype === 'bool'),
  );
  if (areBigInts) return dtypeOfList(caller, rows.flat(), into);
  return common === 'float64' ? (into ?? common) : common;
}
