// Views of part of a matrix as a structured one. They copy nothing, and neither read nor write the other part.

import { MatrixSpan } from '../containers/matrix-span.ts';
import { requireShapeOf } from '../containers/structured/making.ts';
import {
  type AnyOptions,
  BANDED,
  type Bandwidths,
  HERMITIAN,
  type Kind,
  SYMMETRIC,
  type SymmetricOptions,
  statedStructure,
  TRIANGULAR,
  type TriangularOptions,
} from '../containers/structured/options.ts';
import { StructuredMatrix } from '../containers/structured/structured-matrix.ts';
import { requireOptions } from '../core/arguments.ts';
import { bandOf, isStoredAt, within } from '../core/bands.ts';
import type { DType } from '../core/dtype.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { repeatsElements } from '../core/overlap.ts';
import { bounded } from '../core/storage-format.ts';
import { requireLive } from '../core/strided.ts';
import type { Structured } from '../core/structured.ts';

/** What an adaptor can view: a dense matrix or a view of one, a band, or a triangle that stores its diagonal. */
export type Adaptable<D extends DType = DType> = MatrixSpan<D> | StructuredMatrix<D>;

/**
 * One triangle of a square matrix, with zeros in place of the other.
 * @example matmul(asTriangular(A, { triangle: 'upper' }), x)
 */
export function asTriangular<D extends DType>(
  matrix: Adaptable<D>,
  options?: TriangularOptions,
): StructuredMatrix<D> {
  return adapted('asTriangular', TRIANGULAR, matrix, options);
}

/**
 * One triangle of a square matrix, with its mirror image in place of the other.
 * @example addAssign(asSymmetric(C), matmul(A, transpose(A))) // updates the lower triangle of C
 */
export function asSymmetric<D extends DType>(
  matrix: Adaptable<D>,
  options?: SymmetricOptions,
): StructuredMatrix<D> {
  return adapted('asSymmetric', SYMMETRIC, matrix, options);
}

/** As {@link asSymmetric}, with the mirror image conjugated and the diagonal taken as real. */
export function asHermitian<D extends DType>(
  matrix: Adaptable<D>,
  options?: SymmetricOptions,
): StructuredMatrix<D> {
  return adapted('asHermitian', HERMITIAN, matrix, options);
}

/** The main diagonal of a matrix and as many beside it as are stated, with zeros in place of the rest. */
export function asBanded<D extends DType>(matrix: Adaptable<D>, options?: Bandwidths): StructuredMatrix<D> {
  return adapted('asBanded', BANDED, matrix, options);
}

function adapted<D extends DType>(
  caller: string,
  kind: Kind,
  matrix: unknown,
  options?: AnyOptions,
): StructuredMatrix<D> {
  const structure = statedStructure(caller, kind, requireOptions(caller, options, kind.keys));
  const whole = storedPartOf(caller, matrix);
  requireShapeOf(caller, kind, whole);
  return new StructuredMatrix(within(whole, bounded(structure, whole)));
}

function storedPartOf(caller: string, matrix: unknown): Structured {
  if (matrix instanceof MatrixSpan) {
    const dense = matrix.node.detail;
    requireLive(caller, dense);
    if (dense.rows * dense.cols === 0 || !repeatsElements(dense)) return bandOf(dense);
    const detail = 'the view repeats an element. Copy it with Matrix.from.';
    throw new LanewiseError('STRUCTURE', caller, detail);
  }
  if (!(matrix instanceof StructuredMatrix))
    throw unexpected('ARGUMENT', caller, 'a dense or banded container', matrix, 'Copy it with Matrix.from.');
  const band = matrix.store.read(caller);
  if (band.rest === 'zero' && isStoredAt(band, 0, 0)) return band;
  const detail = 'a symmetric, hermitian, unit or strict matrix cannot be adapted. Copy it with Matrix.from.';
  throw new LanewiseError('STRUCTURE', caller, detail);
}
