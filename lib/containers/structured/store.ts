import { isStoredAt, requireLiveBand, slotsOf } from '../../core/bands.ts';
import type { Compressed } from '../../core/compressed.ts';
import type { DType, Value } from '../../core/dtype.ts';
import type { Store } from '../../core/store.ts';
import { readElement, type Strided, wholeOf, writeElement } from '../../core/strided.ts';
import { isMirrored, type Structured, storedAt } from '../../core/structured.ts';
import { isClamped } from '../../core/typed-array.ts';
import { convertValue } from '../../core/value.ts';
import type { Window } from '../../core/window.ts';
import { newValues } from '../../sparse/values.ts';
import { writeOne, writeWindow } from '../../structured/writes.ts';

/** The elements of every structured container and adaptor. */
export class StructuredStore implements Store {
  readonly kind = 'structured';
  readonly rank = 2;
  /** A container replaces it when it is resized. */
  matrix: Structured;
  /** Where `set` converts a value before it is checked. */
  private scratch: Strided | undefined;

  constructor(matrix: Structured) {
    this.matrix = matrix;
  }

  get dtype(): DType {
    return this.matrix.dtype;
  }

  get rows(): number {
    return this.matrix.rows;
  }

  get cols(): number {
    return this.matrix.cols;
  }

  read(caller: string): Structured {
    requireLiveBand(caller, this.matrix);
    return this.matrix;
  }

  get(caller: string, i: number, j: number): Value {
    const a = this.read(caller);
    const isDirect = isStoredAt(a, i, j);
    if (!isDirect && !(isMirrored(a) && isStoredAt(a, j, i))) {
      return convertValue(caller, Number(i === j && a.rest === 'unit'), a.dtype);
    }
    const value = readElement(slotsOf(a), isDirect ? storedAt(a, i, j) : storedAt(a, j, i));
    if (a.rest !== 'hermitian' || typeof value !== 'object') return value;
    return { re: value.re, im: i === j ? 0 : isDirect ? value.im : -value.im };
  }

  set(caller: string, i: number, j: number, value: unknown): void {
    this.scratch ??= isClamped(this.matrix.memory.data)
      ? wholeOf(caller, new Uint8ClampedArray(1), this.dtype)
      : newValues(caller, this.dtype, 1);
    writeElement(caller, this.scratch, 0, value);
    writeOne(caller, this.read(caller), i, j, this.scratch);
  }

  erase(caller: string, i: number, j: number): void {
    this.set(caller, i, j, 0);
  }

  write(caller: string, window: Window, source: Strided | Compressed): void {
    writeWindow(caller, this.read(caller), window, source);
  }
}
