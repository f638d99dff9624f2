// What the writers of all formats share: the value as storage, and its elements a piece at a time.

import { newStorage } from '../../backend/storage.ts';
import { toNode } from '../../containers/operand.ts';
import { computedAs, DTYPES, type DType, type TypedArray, type Value } from '../../core/dtype.ts';
import { LanewiseError } from '../../core/errors.ts';
import { asMatrix, block } from '../../core/matrix-views.ts';
import { range } from '../../core/selection.ts';
import { formatShape, vectorShape } from '../../core/shape.ts';
import { requireDenseSize, requireElementLimit } from '../../core/sizes.ts';
import { isNonDense, type NonDense } from '../../core/store.ts';
import { type Strided, writeElement } from '../../core/strided.ts';
import { adoptValue, isValue } from '../../core/value.ts';
import { toCompressed } from '../../dispatch/read.ts';
import { arrayNode } from '../../graph/node.ts';
import { evaluateScalar, readStorage, store } from '../../plan/evaluate.ts';
import { scatter } from '../../sparse/dense.ts';
import { CHUNK_BYTES } from './byte-stream.ts';

/** An evaluated operand. A scalar is held as a vector of one element. */
export interface Evaluated {
  readonly storage: Strided | NonDense;
  readonly isScalar: boolean;
}

/** Evaluates a formula. A container is neither copied nor made dense. */
export function evaluated(caller: string, operand: unknown): Evaluated {
  const node = toNode(caller, operand);
  if (node.shape !== undefined) {
    // A copy of the descriptor keeps its shape, whatever happens to the container while it is written.
    const storage = { ...readStorage(caller, node) };
    if (!isNonDense(storage)) requireElementLimit(caller, storage);
    return { storage, isScalar: false };
  }
  const value = isValue(operand) ? operand : evaluateScalar(caller, node);
  const storage = newStorage(caller, dtypeOfScalar(value), vectorShape(1));
  writeElement(caller, storage, 0, adoptValue(caller, value, storage.dtype));
  return { storage, isScalar: true };
}

/** Dense storage, for a format that has no other. A sparse or banded matrix that would be huge is refused. */
export function denseOf(caller: string, storage: Strided | NonDense): Strided {
  if (!isNonDense(storage)) return storage;
  const held = storage.kind === 'compressed' ? storage.indices.length : storage.memory.size;
  try {
    requireDenseSize(caller, storage, held);
  } catch (cause) {
    const detail = `this would make ${formatShape(storage)} dense. Matrix Market, or an .npz of its own, keeps it sparse.`;
    throw new LanewiseError('LIMIT', caller, detail, { cause });
  }
  const dense = newStorage(caller, storage.dtype, storage);
  scatter(dense, toCompressed(caller, storage));
  return dense;
}

/** Copies of the elements as `dtype`, row after row, in pieces of bounded size. */
export function* piecesOf(
  caller: string,
  dense: Strided,
  dtype = computedAs(dense.dtype),
): Generator<TypedArray> {
  const { rows, cols } = dense;
  if (cols === 0) return;
  const most = CHUNK_BYTES / DTYPES[dtype].bytes;
  const height = Math.max(1, Math.floor(most / cols));
  for (let i = 0; i < rows; i += height) {
    for (let j = 0; j < cols; j += most) {
      const down = range(i, Math.min(i + height, rows));
      const source = block(caller, asMatrix(dense), down, range(j, Math.min(j + most, cols)));
      const piece = newStorage(caller, dtype, source);
      store(caller, piece, arrayNode(source));
      const { data } = piece.memory;
      // Borrowed bytes count as true whenever they are not 0.
      if (dtype === 'bool') for (let k = 0; k < data.length; k++) if (data[k] > 1) data[k] = 1;
      yield data;
    }
  }
}

function dtypeOfScalar(value: Value): DType {
  if (typeof value === 'bigint') return value < 2n ** 63n ? 'int64' : 'uint64';
  if (typeof value === 'object') return 'complex128';
  return typeof value === 'boolean' ? 'bool' : 'float64';
}
