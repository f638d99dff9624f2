// The flags of the BLAS, as @stdlib/blas spells them.
import { unexpected } from '../../core/errors.ts';
import type { Order } from '../../core/shape.ts';
import type { Half } from '../../core/storage-format.ts';
import { asTypeError } from './errors.ts';

/** Whether a matrix is transposed first. The numbers are the same three in CBLAS. */
export type Transpose = 'no-transpose' | 'transpose' | 'conjugate-transpose' | 111 | 112 | 113;
/** The half of a square matrix that is used. */
export type Triangle = Half;
/** A unit diagonal counts as ones, and is not read. */
export type Diagonal = 'unit' | 'non-unit';
/** On which side of the other matrix the symmetric or triangular one is. */
export type Side = 'left' | 'right';

/** Checks `order`, and tells whether it is row-major. */
export function isRowMajor(caller: string, order: Order): boolean {
  return isFirst(caller, 'order', order, 'row-major', 'column-major');
}

/** Checks `uplo`, and tells whether it is the upper half. */
export function isUpper(caller: string, uplo: Triangle): boolean {
  return isFirst(caller, 'uplo', uplo, 'upper', 'lower');
}

/** Checks `diag`, and tells whether the diagonal is a unit one. */
export function isUnit(caller: string, diag: Diagonal): boolean {
  return isFirst(caller, 'diag', diag, 'unit', 'non-unit');
}

/** Checks `side`, and tells whether it is the left. */
export function isLeft(caller: string, side: Side): boolean {
  return isFirst(caller, 'side', side, 'left', 'right');
}

/** Checks `trans`, and tells whether it transposes. */
export function isTransposed(caller: string, trans: Transpose): boolean {
  if (trans === 'no-transpose' || trans === 111) return false;
  if (trans === 'transpose' || trans === 'conjugate-transpose' || trans === 112 || trans === 113) return true;
  throw asTypeError(
    unexpected('ARGUMENT', caller, 'no-transpose, transpose or conjugate-transpose for trans', trans),
  );
}

function isFirst(caller: string, name: string, flag: string, first: string, second: string): boolean {
  if (flag === first) return true;
  if (flag === second) return false;
  throw asTypeError(unexpected('ARGUMENT', caller, `${first} or ${second} for ${name}`, flag));
}
