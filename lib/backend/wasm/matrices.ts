// The routines that apply one matrix to the columns of another, for any number of columns.
import { diagonalCount } from '../../core/bands.ts';
import { type Compressed, compressed, patternOf } from '../../core/compressed.ts';
import { widthOf } from '../../core/dtype.ts';
import { part } from '../../core/matrix-views.ts';
import { matrixShape } from '../../core/shape.ts';
import type { NonDense } from '../../core/store.ts';
import { type Strided, wholeOf } from '../../core/strided.ts';
import type { Structured } from '../../core/structured.ts';
import { isShared } from '../../core/typed-array.ts';
import type { CompiledRoutines } from '../compiled/routines.ts';
import { jsRoutines } from '../js/routines.ts';
import type { StoredProduct } from '../stored-products.ts';
import { stagedBytes, stageLimit } from './routine-call.ts';

/** A band is copied with all the memory that it lies in, unless that is this many times what it stores. */
const MOST_SLACK = 8;

/** From routines that take only what fits the stage. */
export function matricesInPanels(staged: CompiledRoutines): Partial<CompiledRoutines> {
  const forBand = (a: Structured): CompiledRoutines =>
    a.memory.size > MOST_SLACK * Math.min(a.rows, a.cols) * diagonalCount(a) ? jsRoutines : staged;

  function multiplyRows(job: StoredProduct<Compressed>): void {
    const { out, a, b, addend } = job;
    // Halving helps while the dense factor, which every row may need whole, leaves room.
    const isTooLarge = stagedBytes(out, addend, a.values, a.values) + 4 * a.rows > stageLimit.bytes / 2;
    if (!isTooLarge || a.order !== 'row-major' || a.rows === 1 || stagedBytes(b) > stageLimit.bytes / 2) {
      staged.multiplyCompressed(job);
      return;
    }
    const half = Math.floor(a.rows / 2);
    for (const [top, rows] of [
      [0, half],
      [half, a.rows - half],
    ]) {
      const own = (whole: Strided): Strided => part(whole, top, 0, rows);
      multiplyRows({ ...job, out: own(out), a: rowsOf(a, top, rows), addend: addend && own(addend) });
    }
  }

  return {
    substitute(b, ...rest): void {
      for (const panel of panelsOf(b)) staged.substitute(panel(b), ...rest);
    },
    substituteBand(b, a, isConjugated): void {
      for (const panel of panelsOf(b)) forBand(a).substituteBand(panel(b), a, isConjugated);
    },
    eliminateBand(b, ...rest): void {
      for (const panel of panelsOf(b)) staged.eliminateBand(panel(b), ...rest);
    },
    substituteCompressed(b, ...rest): number {
      for (const panel of panelsOf(b)) {
        const singular = staged.substituteCompressed(panel(b), ...rest);
        if (singular >= 0) return singular;
      }
      return -1;
    },
    norm1(a, isHermitian): number {
      if (isHermitian) return staged.norm1(a, true);
      return panelsOf(a).reduce((peak, panel) => Math.max(peak, staged.norm1(panel(a), false)), 0);
    },
    multiplyBand(job): void {
      for (const panel of productsOf(job)) forBand(job.a).multiplyBand(panel);
    },
    multiplyCompressed(job): void {
      for (const panel of productsOf(job)) multiplyRows(panel);
    },
    updateBand(a, ...rest): void {
      // All of the memory is copied back, which would undo another thread's writes beside the band.
      (isShared(a.memory.data.buffer) ? jsRoutines : forBand(a)).updateBand(a, ...rest);
    },
  };
}

/** Takes the same columns of whichever matrix it is given. */
type Panel = (matrix: Strided) => Strided;

/** Cuts matrices of one width into panels that together fill at most half of the stage, or are one column wide. */
function panelsOf(first: Strided, ...others: readonly (Strided | undefined)[]): Panel[] {
  const share = stageLimit.bytes / 2 / stagedBytes(first, ...others);
  if (share >= 1 || first.cols <= 1) return [(matrix): Strided => matrix];
  const width = Math.max(1, Math.floor(share * first.cols));
  return Array.from({ length: Math.ceil(first.cols / width) }, (_, k): Panel => {
    const left = k * width;
    return (matrix) => part(matrix, 0, left, matrix.rows, Math.min(width, matrix.cols - left));
  });
}

function productsOf<A extends NonDense>(job: StoredProduct<A>): StoredProduct<A>[] {
  const { out, b, addend } = job;
  return panelsOf(out, b, addend).map((panel) => ({
    ...job,
    out: panel(out),
    b: panel(b),
    addend: addend && panel(addend),
  }));
}

/** Some rows of a matrix that is stored by rows, over the same indices and values. */
function rowsOf(a: Compressed, top: number, rows: number): Compressed {
  const [first, end] = [a.starts[top], a.starts[top + rows]];
  const starts = a.starts.slice(top, top + rows + 1);
  for (let i = 0; i <= rows; i++) starts[i] -= first;
  const width = widthOf(a.dtype);
  const values = wholeOf('matmul', a.values.memory.data.subarray(width * first, width * end), a.dtype);
  return compressed(
    patternOf(matrixShape(rows, a.cols), a.order, starts, a.indices.subarray(first, end)),
    values,
  );
}
