// Sparse triangular substitution, as Sparse BLAS ussm.
import { type Compressed, findEntry, firstAtOrAfter } from '../../core/compressed.ts';
import { isComplex, widthOf } from '../../core/dtype.ts';
import type { Strided } from '../../core/strided.ts';
import { div } from '../../graph/scalar/complex.ts';
import { type Column, columnAt, type Floats, floatsOf } from './sparse-dense.ts';

/** One row or column of a triangle: its entries beside the diagonal, and the entry of its pivot, or -1 for a one. */
interface InnerVector {
  outer: number;
  begin: number;
  end: number;
  pivot: number;
}

/** `Routines.substituteCompressed`. */
export function substituteCompressed(b: Strided, a: Compressed, isUpper: boolean, isUnit: boolean): number {
  const singular = isUnit ? -1 : firstZeroPivot(a);
  if (singular >= 0) return singular;
  const { indptr, indices, rows } = a;
  const endsAtDiagonal = isUpper !== (a.order === 'row-major');
  const solve = isComplex(a.dtype) ? solveComplex : solveReal;
  const columns = Array.from({ length: b.cols }, (_, j) => columnAt(b, j));
  const vector: InnerVector = { outer: 0, begin: 0, end: 0, pivot: -1 };
  for (let done = 0; done < rows; done++) {
    const outer = isUpper ? rows - 1 - done : done;
    const edge = firstAtOrAfter(
      indices,
      indptr[outer],
      indptr[outer + 1],
      endsAtDiagonal ? outer : outer + 1,
    );
    vector.outer = outer;
    vector.begin = endsAtDiagonal ? indptr[outer] : edge;
    vector.end = endsAtDiagonal ? edge : indptr[outer + 1];
    if (!isUnit) vector.pivot = endsAtDiagonal ? edge : edge - 1;
    for (const x of columns) solve(x, a, floatsOf(a.values), vector);
  }
  return -1;
}

function firstZeroPivot(a: Compressed): number {
  const values = floatsOf(a.values);
  const width = widthOf(a.dtype);
  for (let i = 0; i < a.rows; i++) {
    const entry = findEntry(a, i, i);
    if (entry < 0 || (values[width * entry] === 0 && values[width * entry + width - 1] === 0)) return i;
  }
  return -1;
}

/** A row takes the known elements from its own. A column takes its own from those still unknown. */
function solveReal(
  x: Column,
  a: Compressed,
  values: Floats,
  { outer, begin, end, pivot }: InnerVector,
): void {
  const { data, origin, step } = x;
  const { indices } = a;
  const isRow = a.order === 'row-major';
  let own = data[origin + step * outer];
  for (let k = begin; isRow && k < end; k++) own -= values[k] * data[origin + step * indices[k]];
  if (pivot >= 0) own /= values[pivot];
  data[origin + step * outer] = own;
  for (let k = begin; !isRow && k < end; k++) data[origin + step * indices[k]] -= values[k] * own;
}

function solveComplex(
  x: Column,
  a: Compressed,
  values: Floats,
  { outer, begin, end, pivot }: InnerVector,
): void {
  const { data, origin, step } = x;
  const isRow = a.order === 'row-major';
  const at = origin + step * outer;
  let own = { re: data[at], im: data[at + 1] };
  for (let k = begin; isRow && k < end; k++) {
    const from = origin + step * a.indices[k];
    own.re -= values[2 * k] * data[from] - values[2 * k + 1] * data[from + 1];
    own.im -= values[2 * k] * data[from + 1] + values[2 * k + 1] * data[from];
  }
  if (pivot >= 0) own = div(own, { re: values[2 * pivot], im: values[2 * pivot + 1] });
  data[at] = own.re;
  data[at + 1] = own.im;
  for (let k = begin; !isRow && k < end; k++) {
    const to = origin + step * a.indices[k];
    data[to] -= values[2 * k] * own.re - values[2 * k + 1] * own.im;
    data[to + 1] -= values[2 * k] * own.im + values[2 * k + 1] * own.re;
  }
}
