import { allocate } from '../../backend/allocate.ts';
import { isBigInt } from '../../core/dtype.ts';
import { partsOf, type Resizable, wholeOf } from '../../core/strided.ts';
import { newValues } from '../../sparse/values.ts';
import { capacityFor, type ReadContext } from '../core/read-context.ts';

/** What the numbers of a text are. Those of a pattern are all 1. */
export type NumberKind = 'real' | 'complex' | 'integer' | 'pattern';

/**
 * The numbers of a text, in arrays that grow as they are read. Each has two parts: the real and the imaginary, or an
 * integer's nearest float64 and the remainder. The second parts take no memory while all are +0.
 */
export class NumberList {
  first: Float64Array = new Float64Array(0);
  second: Float64Array | undefined;
  length = 0;

  /** At most `declared` numbers are pushed. `sizeHint` is how many the file's size allows, or 0 if that is unknown. */
  constructor(
    private readonly context: ReadContext,
    private readonly declared: number,
    private readonly sizeHint: number,
  ) {}

  /** Adds a number. */
  push(first: number, second: number): void {
    if (this.length === this.first.length) this.grow();
    if (!Object.is(second, 0)) this.keepSecondParts();
    if (this.second !== undefined) this.second[this.length] = second;
    this.first[this.length++] = first;
  }

  /** Allocates the second parts, even if all are 0. */
  keepSecondParts(): void {
    this.second ??= this.floats(this.first.length);
  }

  /** Whether they are integers of which any sum is exact in float64. */
  addsExactly(): boolean {
    let total = 0;
    for (let k = 0; k < this.length; k++) total += Math.abs(this.first[k]);
    return total <= Number.MAX_SAFE_INTEGER;
  }

  /** Number `k`, which is an integer. */
  integerAt(k: number): bigint {
    return BigInt(this.first[k]) + BigInt(this.second?.[k] ?? 0);
  }

  /** All the declared numbers as a vector, which may take over the list's memory. */
  toVector(kind: NumberKind): Resizable {
    const { context, first, second, length } = this;
    if (kind === 'integer' && !this.addsExactly())
      return exactIntegers(context, length, (k: number): bigint => this.integerAt(k));
    if (kind === 'real' && isBigInt(context.dtype ?? 'float64')) this.requireUnrounded();
    if (kind !== 'complex') return wholeOf(context.caller, first, 'float64', true);
    const values = newValues(context.caller, 'complex128', length);
    const parts = partsOf(values);
    for (let k = 0; k < length; k++) {
      parts[2 * k] = first[k];
      parts[2 * k + 1] = second === undefined ? 0 : second[k];
    }
    return wholeOf(context.caller, parts, 'complex128', true);
  }

  /** From 2^53 on, the float64 that was read need not be the integer that was written. */
  private requireUnrounded(): void {
    const { context, first, length } = this;
    const large = first.subarray(0, length).find((x: number): boolean => Math.abs(x) >= 2 ** 53);
    if (large === undefined) return;
    const detail = `a real number near ${large} cannot be read exactly as ${context.dtype}. Only the integer field can.`;
    throw context.error('DTYPE', detail);
  }

  private grow(): void {
    const capacity = capacityFor(Math.max(this.length + 1, this.sizeHint), this.declared);
    this.first = this.floats(capacity, this.first);
    this.second &&= this.floats(capacity, this.second);
  }

  private floats(count: number, start: ArrayLike<number> = []): Float64Array {
    const floats = partsOf(newValues(this.context.caller, 'float64', count));
    floats.set(start);
    return floats;
  }
}

/** Integers as a vector of the first of float64, int64 and uint64 that holds every one of them. */
export function exactIntegers(
  context: ReadContext,
  count: number,
  integerAt: (k: number) => bigint,
): Resizable {
  const { caller } = context;
  let [least, most, fitsFloat] = [0n, 0n, true];
  for (let k = 0; k < count; k++) {
    const integer = integerAt(k);
    if (integer < least) least = integer;
    if (integer > most) most = integer;
    fitsFloat &&= BigInt(Number(integer)) === integer;
  }
  const fitsSigned = least >= -(2n ** 63n) && most < 2n ** 63n;
  const fitsUnsigned = least >= 0n && most < 2n ** 64n;
  if (!(fitsFloat || fitsSigned || fitsUnsigned || context.dtype === 'float64')) {
    const detail = `no dtype holds integers from ${least} to ${most} exactly. Ask for float64 to have them rounded.`;
    throw context.broken(detail);
  }
  const dtype = fitsFloat || context.dtype === 'float64' ? 'float64' : fitsSigned ? 'int64' : 'uint64';
  const data = allocate(caller, dtype, count);
  for (let k = 0; k < count; k++) data[k] = dtype === 'float64' ? Number(integerAt(k)) : integerAt(k);
  return wholeOf(caller, data, dtype, true);
}
