import { allocate } from '../../backend/allocate.ts';
import { isBigInt } from '../../core/dtype.ts';
import { type Resizable, wholeOf } from '../../core/strided.ts';
import { newValues, partsOf } from '../../sparse/values.ts';
import { type Reading, roomFor } from '../reading.ts';

/** What the numbers of a text are. */
export type NumberKind = 'real' | 'complex' | 'integer';

/**
 * The numbers of a text, in room that grows as they come. Each has two parts: the real and the imaginary, or an
 * integer's nearest float64 and what that lacks. The second parts take no memory while all are +0.
 */
export class NumberList {
  first: Float64Array = new Float64Array(0);
  second: Float64Array | undefined;
  length = 0;
  private readonly reading: Reading;
  private readonly promised: number;
  private readonly credible: number;

  /** No more than `promised` numbers are pushed, and the size of the file vouches for `credible` of them. */
  constructor(reading: Reading, promised: number, credible: number) {
    this.reading = reading;
    this.promised = promised;
    this.credible = credible;
  }

  /** Adds a number. */
  push(first: number, second: number): void {
    if (this.length === this.first.length) this.grow();
    if (!Object.is(second, 0)) this.keepSecondParts();
    if (this.second !== undefined) this.second[this.length] = second;
    this.first[this.length++] = first;
  }

  /** Makes room for the second parts, whatever they are. */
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

  /** All the promised numbers as a vector. The list is then done with. */
  toVector(kind: NumberKind): Resizable {
    const { reading, first, second, length } = this;
    if (kind === 'integer' && !this.addsExactly())
      return exactIntegers(reading, length, (k: number): bigint => this.integerAt(k));
    if (kind === 'real' && isBigInt(reading.dtype ?? 'float64')) this.requireUnrounded();
    if (kind !== 'complex') return wholeOf(reading.caller, first, 'float64', true);
    const values = newValues(reading.caller, 'complex128', length);
    const parts = partsOf(values);
    for (let k = 0; k < length; k++) {
      parts[2 * k] = first[k];
      parts[2 * k + 1] = second === undefined ? 0 : second[k];
    }
    return wholeOf(reading.caller, parts, 'complex128', true);
  }

  /** From 2^53 on, the float64 that was read need not be the integer that was written. */
  private requireUnrounded(): void {
    const { reading, first, length } = this;
    const large = first.subarray(0, length).find((x: number): boolean => Math.abs(x) >= 2 ** 53);
    if (large === undefined) return;
    const detail = `a real number near ${large} cannot be read exactly as ${reading.dtype}. Only the integer field can.`;
    throw reading.error('DTYPE', detail);
  }

  private grow(): void {
    const room = roomFor(Math.max(this.length + 1, this.credible), this.promised);
    this.first = this.floats(room, this.first);
    this.second &&= this.floats(room, this.second);
  }

  private floats(count: number, start: ArrayLike<number> = []): Float64Array {
    const floats = partsOf(newValues(this.reading.caller, 'float64', count));
    floats.set(start);
    return floats;
  }
}

/** Integers as a vector of the first of float64, int64 and uint64 that holds every one of them. */
export function exactIntegers(reading: Reading, count: number, integerAt: (k: number) => bigint): Resizable {
  const { caller } = reading;
  let [least, most, fitsFloat] = [0n, 0n, true];
  for (let k = 0; k < count; k++) {
    const integer = integerAt(k);
    if (integer < least) least = integer;
    if (integer > most) most = integer;
    fitsFloat &&= BigInt(Number(integer)) === integer;
  }
  const fitsSigned = least >= -(2n ** 63n) && most < 2n ** 63n;
  const fitsUnsigned = least >= 0n && most < 2n ** 64n;
  if (!(fitsFloat || fitsSigned || fitsUnsigned || reading.dtype === 'float64')) {
    const detail = `no dtype holds integers from ${least} to ${most} exactly. Ask for float64 to have them rounded.`;
    throw reading.broken(detail);
  }
  const dtype = fitsFloat || reading.dtype === 'float64' ? 'float64' : fitsSigned ? 'int64' : 'uint64';
  const data = allocate(caller, dtype, count);
  for (let k = 0; k < count; k++) data[k] = dtype === 'float64' ? Number(integerAt(k)) : integerAt(k);
  return wholeOf(caller, data, dtype, true);
}
