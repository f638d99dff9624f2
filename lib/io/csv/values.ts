import { isBigInt } from '../../core/dtype.ts';
import { partsOf, type Resizable, wholeOf } from '../../core/strided.ts';
import { newValues } from '../../sparse/values.ts';
import type { ReadContext } from '../core/read-context.ts';
import { exactIntegers } from '../text/number-list.ts';
import type { Reading } from './cells.ts';

/** Whether float64 may have rounded `x`, and a 64-bit integer may hold it. */
export function isWideInteger(x: number): boolean {
  return Math.abs(x) >= 2 ** 53 && Math.abs(x) <= 2 ** 64;
}

/** The numbers of a table, row after row, in arrays that grow as they are read. */
export class TableValues {
  reals: Float64Array = new Float64Array(0);
  rows = 0;
  /** The rows that the arrays can hold. */
  capacity = 0;
  private imaginaries: Float64Array | undefined;
  /** Each wide integer minus its float64, or NaN where it is not written as plain digits. */
  private remainders: Float64Array | undefined;
  private readonly complexColumns = new Set<number>();

  /** `expectedRows` is an estimate from the file's size, or 0. */
  constructor(
    private readonly context: ReadContext,
    readonly cols: number,
    private readonly expectedRows: number,
  ) {}

  /** Makes sure of capacity for one more row, within the limits. */
  reserve(line: number): void {
    const { context, rows, cols } = this;
    if (rows < this.capacity) return;
    context.requireSize({ rank: 2, rows: rows + 1, cols }, (rows + 1) * cols, line);
    const most = Math.min(context.limits.maxDimension, Math.floor(context.limits.maxEntries / cols));
    // The estimate comes from the first rows, so it is trusted only so far.
    this.capacity = Math.min(most, Math.max(2 * rows + 1, Math.min(this.expectedRows, 1024 * rows)));
    this.reals = this.grown(this.reals);
    this.imaginaries &&= this.grown(this.imaginaries);
    this.remainders &&= this.grown(this.remainders);
  }

  /** Sets element `k`. */
  set(k: number, [re, im, plain]: Reading): void {
    this.reals[k] = re;
    if (im !== undefined) {
      this.imaginaries ??= this.grown([]);
      this.imaginaries[k] = im;
      this.complexColumns.add(k % this.cols);
    } else if (isWideInteger(re)) {
      this.remainders ??= this.grown([]);
      this.remainders[k] = /^[+-]?\d+$/.test(plain) ? Number(BigInt(plain) - BigInt(re)) : Number.NaN;
    }
  }

  /** Whether column `j` is NaN throughout. */
  isMissing(j: number): boolean {
    for (let i = 0; i < this.rows; i++) if (!Number.isNaN(this.reals[i * this.cols + j])) return false;
    return true;
  }

  /** Some columns, row after row: complex if any cell is, 64-bit if all are integers and need that, and else float64. */
  toVector(context: ReadContext, columns: readonly number[]): Resizable {
    const { caller, dtype } = context;
    const reals = this.gathered(this.reals, columns);
    if (this.imaginaries !== undefined && columns.some((j: number): boolean => this.complexColumns.has(j))) {
      const imaginaries = this.gathered(this.imaginaries, columns);
      const parts = partsOf(newValues(caller, 'complex128', reals.length));
      for (let k = 0; k < reals.length; k++) [parts[2 * k], parts[2 * k + 1]] = [reals[k], imaginaries[k]];
      return wholeOf(caller, parts, 'complex128', true);
    }
    const wantsIntegers = dtype !== undefined && isBigInt(dtype);
    if (this.remainders !== undefined && (dtype === undefined || wantsIntegers)) {
      const remainders = this.gathered(this.remainders, columns);
      const rounded = remainders.findIndex(Number.isNaN);
      if (wantsIntegers && rounded >= 0)
        throw context.error(
          'DTYPE',
          `a real number near ${reals[rounded]} cannot be read exactly as ${dtype}.`,
        );
      const isInteger = (x: number): boolean => Number.isInteger(x) && Math.abs(x) <= 2 ** 64;
      if (rounded < 0 && remainders.some(Boolean) && reals.every(isInteger))
        return exactIntegers(context, reals.length, (k): bigint => BigInt(reals[k]) + BigInt(remainders[k]));
    }
    return wholeOf(caller, reals, 'float64', true);
  }

  /** All columns in order are not copied, unless much of the array would be unused. */
  private gathered(source: Float64Array, columns: readonly number[]): Float64Array {
    const { rows, cols } = this;
    const count = columns.length;
    const isWhole = count === cols && columns.every((column: number, j: number): boolean => column === j);
    if (isWhole && this.capacity <= 1.25 * rows) return source.subarray(0, rows * cols);
    this.context.requireWithin('maxEntries', rows * count, 'entries');
    const out = partsOf(newValues(this.context.caller, 'float64', rows * count));
    if (isWhole) out.set(source.subarray(0, out.length));
    else
      for (let i = 0; i < rows; i++)
        for (let j = 0; j < count; j++) out[i * count + j] = source[i * cols + columns[j]];
    return out;
  }

  private grown(old: ArrayLike<number>): Float64Array {
    const floats = partsOf(newValues(this.context.caller, 'float64', this.capacity * this.cols));
    floats.set(old);
    return floats;
  }
}
