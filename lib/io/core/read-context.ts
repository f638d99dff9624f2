import type { Compressed } from '../../core/compressed.ts';
import type { DType, Value } from '../../core/dtype.ts';
import { type ErrorCode, LanewiseError } from '../../core/errors.ts';
import type { Shape } from '../../core/shape.ts';
import { limitedShape } from '../../core/sizes.ts';
import type { Resizable } from '../../core/strided.ts';
import type { Limits } from './types.ts';

/** An array as a reader returns it, in memory that it owns. */
export type Elements = Resizable | Compressed;

/** An array or a scalar. */
export type Content = Elements | Value;

/** What a file holds: one array or scalar, or a record of them. */
export type FileContent = Content | Map<string, Content>;

/** The limits that hold unless a caller states others. */
export const DEFAULT_LIMITS: Required<Limits> = {
  maxDimension: 50_000_000,
  maxEntries: 500_000_000,
  maxDecompressedBytes: 2 ** 30,
};

/** One file being read: its name in error messages, its limits and the requested dtype. */
export class ReadContext {
  constructor(
    /** The operation and the file, with which each message begins. */
    readonly caller: string,
    readonly limits: Required<Limits>,
    readonly dtype: DType | undefined,
  ) {}

  /** The context of a member of this archive. */
  member(name: string, dtype: DType | undefined = this.dtype): ReadContext {
    return new ReadContext(`${this.caller}, member ${JSON.stringify(name)}`, this.limits, dtype);
  }

  /** The error for a broken or ambiguous file. */
  broken(detail: string, line?: number, column?: number): LanewiseError {
    return this.error('FORMAT', detail, line, column);
  }

  /** Checks an amount of `unit` against a limit. */
  requireWithin(limit: keyof Limits, amount: number, unit: string, line?: number): void {
    const most = this.limits[limit];
    if (amount <= most) return;
    const detail = `${amount} ${unit} are past the limit of ${most}. Raise the option ${limit} to read them.`;
    throw this.error('LIMIT', detail, line);
  }

  /** Checks a declared shape, and the number of values that are to fill it. */
  requireSize({ rank, rows, cols }: Shape, entries: number, line?: number): void {
    if (!Number.isSafeInteger(Math.max(rows, cols, entries)))
      throw this.error('LIMIT', 'the declared size is more than any array can hold.', line);
    if (rank === 2) {
      this.requireWithin('maxDimension', rows, 'rows', line);
      this.requireWithin('maxDimension', cols, 'columns', line);
      limitedShape(this.caller, rows, cols);
    }
    this.requireWithin('maxEntries', entries, 'entries', line);
  }

  /** Any error about this file. */
  error(code: ErrorCode, detail: string, line?: number, column?: number): LanewiseError {
    const place = `${line === undefined ? '' : `, line ${line}`}${column === undefined ? '' : `, column ${column}`}`;
    return new LanewiseError(code, this.caller + place, detail);
  }
}

/** Whether `content` is an array and no scalar. */
export function isElements(content: Content): content is Elements {
  return typeof content === 'object' && 'dtype' in content;
}

/**
 * The capacity to allocate for `needed` of the values that a header declares, so that memory grows only as data arrives.
 * It is `declared` over a power of 4: the last capacity is exact, and the copy into it is a quarter of it.
 */
export function capacityFor(needed: number, declared: number): number {
  let capacity = declared;
  while (capacity / 4 >= Math.max(needed, 1024)) capacity = Math.ceil(capacity / 4);
  return capacity;
}
