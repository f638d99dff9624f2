// The ways of splitting a call that a record cannot state by an extent alone. Records name these under `split.by`.
import { type Compressed, compressed, patternOf } from '../../core/compressed.ts';
import { type DType, widthOf } from '../../core/dtype.ts';
import { matrixShape } from '../../core/shape.ts';
import { readElement, wholeOf } from '../../core/strided.ts';
import type { Location, Program } from '../common/program.ts';
import type { Routines } from '../common/routines.generated.ts';
import { writeSlot } from '../common/scalar-slots.ts';
import { WasmExecutable } from './executable.ts';
import type { Engine } from './instance.ts';
import { cachedLength, inPieces, someColumns, someRows } from './pieces.ts';
import { stagedBytes, stagingLimit } from './staging.ts';

/** What a split is built on. `whole` is the routine for operands that fit the staging area. */
export interface Staged<Name extends keyof Routines> {
  readonly whole: Routines[Name];
  readonly engine: Engine;
}

/** Each piece writes on from where the last stopped. */
export function splitFilter({ whole }: Staged<'filter'>): Routines['filter'] {
  return (out, x, mask) => {
    let kept = 0;
    return inPieces(x.cols, cachedLength(x), (start, length) => {
      const rest = someColumns(out, kept, Math.min(length, out.cols - kept));
      const count =
        rest.cols > 0 ? whole(rest, someColumns(x, start, length), someColumns(mask, start, length)) : 0;
      kept += count;
      return count;
    });
  };
}

/** The last sum of each piece is added to the next piece. */
export function splitCumsum({ whole, engine }: Staged<'cumsum'>): Routines['cumsum'] {
  return (out, x) => {
    const most = cachedLength(out);
    if (out.cols <= most) return whole(out, x);
    const [carry, total] = [new WasmExecutable(engine, addition(out.dtype)), new Float64Array(2)];
    for (let start = 0; start < out.cols; start += most) {
      const sums = someColumns(out, start, Math.min(most, out.cols - start));
      whole(sums, someColumns(x, start, sums.cols));
      if (start === 0) continue;
      writeSlot(total, 0, readElement(out, sums.offset - 1));
      carry.run([sums, sums], total);
    }
  };
}

/** The program that adds a scalar to an array. */
function addition(dtype: DType): Program {
  const at = (space: Location['space'], index: number): Location => ({ space, index, dtype });
  const add = { name: 'add', destination: at('array', 1), sources: [at('array', 0), at('slot', 0)] } as const;
  const passes = [{ firstArray: 0, arrayCount: 2, instructions: [add] }];
  return { arrays: [dtype, dtype], slots: [dtype], inputSlots: 1, resultSlot: -1, registers: 0, passes };
}

/** Halves the rows of a CSR matrix. That helps only if the dense factor, which any row may need whole, fits. */
export function splitCsrRows({ whole }: Staged<'multiplyCompressed'>): Routines['multiplyCompressed'] {
  return function multiply(job): void {
    const { out, a, b, addend } = job;
    const most = stagingLimit.bytes / 2;
    const fits = stagedBytes([out, addend, a.values, a.values]) + 4 * a.rows <= most;
    if (fits || a.order !== 'row-major' || a.rows === 1 || stagedBytes([b]) > most) {
      whole(job);
      return;
    }
    for (let top = 0, rows = Math.floor(a.rows / 2); top < a.rows; top += rows, rows = a.rows - top) {
      const own = { out: someRows(out, top, rows), addend: addend && someRows(addend, top, rows) };
      multiply({ ...job, ...own, a: rowsOf(a, top, rows) });
    }
  };
}

/** Some rows of a matrix that is stored by rows, over the same indices and values. */
function rowsOf(a: Compressed, top: number, rows: number): Compressed {
  const [first, end] = [a.indptr[top], a.indptr[top + rows]];
  const indptr = a.indptr.slice(top, top + rows + 1);
  for (let i = 0; i <= rows; i++) indptr[i] -= first;
  const width = widthOf(a.dtype);
  const values = wholeOf('matmul', a.values.memory.data.subarray(width * first, width * end), a.dtype);
  return compressed(
    patternOf(matrixShape(rows, a.cols), a.order, indptr, a.indices.subarray(first, end)),
    values,
  );
}
