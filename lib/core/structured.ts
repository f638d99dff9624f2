import type { DType } from './dtype.ts';
import type { Shape } from './shape.ts';
import type { Memory } from './strided.ts';

/**
 * A matrix of which one band of diagonals is stored: the elements with `low <= j - i <= high`. One formula finds them
 * in the BLAS packed layouts, in the BLAS band layout and in a dense matrix under an adaptor; see {@link storedAt}.
 */
export interface Structured extends Shape {
  readonly kind: 'structured';
  readonly dtype: DType;
  readonly memory: Memory;
  readonly low: number;
  readonly high: number;
  /**
   * What the other elements are: zeros; zeros with ones on the diagonal; or the mirror image of the band, conjugated
   * if hermitian. The imaginary parts on a hermitian diagonal count as zero, whatever is stored.
   */
  readonly rest: 'zero' | 'unit' | 'symmetric' | 'hermitian';
  readonly offset: number;
  readonly rowStride: number;
  readonly colStride: number;
  /** 1 where each row or column is one longer than the last, -1 where it is one shorter, and otherwise 0. */
  readonly rowBend: number;
  readonly colBend: number;
}

/** Where the stored element (i, j) is, counted in elements. */
export function storedAt(a: Structured, i: number, j: number): number {
  const bends = (a.rowBend * i * (i + 1) + a.colBend * j * (j + 1)) / 2;
  return a.offset + i * a.rowStride + j * a.colStride + bends;
}

/** Whether the band stands for its mirror image too. */
export function isMirrored({ rest }: Structured): boolean {
  return rest === 'symmetric' || rest === 'hermitian';
}

/** The lowest and the highest diagonal that hold anything but structural zeros. */
export function nonzeroDiagonals(a: Structured): readonly [low: number, high: number] {
  if (isMirrored(a)) return [Math.min(a.low, -a.high), Math.max(a.high, -a.low)];
  return a.rest === 'unit' ? [Math.min(a.low, 0), Math.max(a.high, 0)] : [a.low, a.high];
}

/** The transpose, over the same memory. */
export function transposedStructured(a: Structured): Structured {
  return {
    ...a,
    rows: a.cols,
    cols: a.rows,
    low: 0 - a.high,
    high: 0 - a.low,
    rowStride: a.colStride,
    colStride: a.rowStride,
    rowBend: a.colBend,
    colBend: a.rowBend,
  };
}
