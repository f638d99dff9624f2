// The factories that all structured containers share.
import { newBand } from '../../backend/new-band.ts';
import { requireCount } from '../../core/arguments.ts';
import { expandBand, holdsAllOf } from '../../core/bands.ts';
import type { Compressed } from '../../core/compressed.ts';
import type { DType } from '../../core/dtype.ts';
import { LanewiseError } from '../../core/errors.ts';
import { formatShape, matrixShape, type Shape } from '../../core/shape.ts';
import { laidOut, type StorageFormat, slotCount } from '../../core/storage-format.ts';
import { isNonDense } from '../../core/store.ts';
import type { Strided } from '../../core/strided.ts';
import type { Structured } from '../../core/structured.ts';
import { wholeWindow } from '../../core/window.ts';
import { toCompressed } from '../../dispatch/read.ts';
import { cast } from '../../graph/conversion.ts';
import { readSparsely } from '../../plan/evaluate.ts';
import { occupiedBy, writeWindow } from '../../structured/writes.ts';
import { borrow } from '../borrow.ts';
import { toMatrixSourceNode } from '../operand.ts';
import { type AnyOptions, type Kind, readKindOptions, statedStructure } from './options.ts';

/** The elements of a new container, and the rule of their layout. */
export interface Formatted {
  readonly matrix: Structured;
  readonly format: StorageFormat;
}

type Given = DType | AnyOptions | undefined;

/** Checks the order of a square matrix. */
export function squareShape(caller: string, size: number): Shape {
  return matrixShape(requireCount(caller, 'size', size), size);
}

/** Checks that a matrix has a shape that `kind` can have. */
export function requireShapeOf(caller: string, kind: Kind, shape: Shape): void {
  if (!kind.isSquare || shape.rows === shape.cols) return;
  throw new LanewiseError('SHAPE', caller, `expected a square matrix, but got ${formatShape(shape)}.`);
}

/** A matrix that stores zeros. */
export function zeroed(
  caller: string,
  kind: Kind,
  shape: Shape,
  given: Given,
  fallback: DType = 'float64',
): Formatted {
  const options = readKindOptions(caller, kind, given);
  const format = { ...statedStructure(caller, kind, options), order: options.order ?? 'row-major' };
  return { format, matrix: newBand(caller, format, shape, options.dtype ?? fallback, options.shared) };
}

/** A caller's TypedArray as a matrix. */
export function wrapped(caller: string, kind: Kind, data: unknown, shape: Shape, given: Given): Formatted {
  const options = readKindOptions(caller, kind, given, ['dtype', 'order']);
  const format = { ...statedStructure(caller, kind, options), order: options.order ?? 'row-major' };
  const { dtype, memory } = borrow(caller, data, options.dtype);
  const slots = slotCount(format, shape);
  if (memory.size === slots) return { format, matrix: laidOut(format, shape, dtype, memory) };
  const detail = `expected ${slots} elements for ${formatShape(shape)} in this layout, but got ${memory.size}.`;
  throw new LanewiseError('SHAPE', caller, detail);
}

/** A copy of any matrix, or of a list of rows, that has the structure. */
export function copied(caller: string, kind: Kind, source: unknown, given: Given): Formatted {
  const options = readKindOptions(caller, kind, given);
  const node = toMatrixSourceNode(caller, source, options.dtype);
  const storage = readSparsely(caller, cast(caller, node, options.dtype ?? node.dtype));
  requireShapeOf(caller, kind, storage);
  const entries = (): Strided | Compressed => (isNonDense(storage) ? toCompressed(caller, storage) : storage);
  const structure = kind.structure(caller, options, () => occupiedBy(caller, entries()));
  const format = { ...structure, order: options.order ?? 'row-major' };
  const matrix = newBand(caller, format, storage, storage.dtype, options.shared);
  if (isNonDense(storage) && storage.kind === 'structured' && holdsAllOf(matrix, storage))
    expandBand(matrix, storage);
  else writeWindow(caller, matrix, wholeWindow(matrix), entries());
  return { format, matrix };
}
