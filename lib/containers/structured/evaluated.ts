// The container that a formula over structured matrices evaluates to.

import { newBand } from '../../backend/new-band.ts';
import { expandBand } from '../../core/bands.ts';
import { isTriangle, type StorageFormat } from '../../core/storage-format.ts';
import type { Structured } from '../../core/structured.ts';
import { wholeWindow } from '../../core/window.ts';
import { asNonDense } from '../../dispatch/read.ts';
import type { Node } from '../../graph/node.ts';
import { fuseStructured } from '../../structured/formulas.ts';
import { formatOfSum, nearestFormat, ownFormat } from '../../structured/result-formats.ts';
import { writeWindow } from '../../structured/writes.ts';
import { BandedMatrix } from './banded.ts';
import type { StructuredMatrix } from './structured-matrix.ts';
import { HermitianMatrix, SymmetricMatrix, TriangularMatrix } from './triangles.ts';

const TRIANGLES = {
  zero: TriangularMatrix,
  unit: TriangularMatrix,
  symmetric: SymmetricMatrix,
  hermitian: HermitianMatrix,
};

/**
 * A bound formula that reads only `inputs` in a new container, or undefined if it is dense. `isNew` says that the
 * formula is the result of a product, which nothing else holds.
 */
export function evaluatedStructured(
  caller: string,
  formula: Node,
  inputs: readonly Structured[],
  isNew: boolean,
): StructuredMatrix | undefined {
  const fused = formula.kind === 'nonDense' ? inputs[0] : fuseStructured(caller, formula);
  const format = fused ? nearestFormat(fused) : formatOfSum(inputs);
  if (format === undefined || (format.low === -Infinity && format.high === Infinity)) return undefined;
  const result = fused ?? asNonDense(caller, formula);
  if (result === undefined) return undefined;
  const isOwn =
    result.kind === 'structured' && (isNew || formula.kind !== 'nonDense') && ownFormat(result) !== undefined;
  if (isOwn) return containerOf(result, format);
  const matrix = newBand(caller, format, result, result.dtype);
  if (result.kind === 'structured') expandBand(matrix, result);
  else writeWindow(caller, matrix, wholeWindow(matrix), result);
  return containerOf(matrix, format);
}

/** The container that owns `matrix`, which fills the layout `format`. */
export function containerOf(matrix: Structured, format: StorageFormat): StructuredMatrix {
  return new (isTriangle(format) ? TRIANGLES[format.rest] : BandedMatrix)({ matrix, format });
}
