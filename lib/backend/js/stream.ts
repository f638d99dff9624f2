import {
  type Complex,
  DTYPES,
  type DType,
  holdsNumbers,
  isBigInt,
  isComplex,
  type Value,
} from '../../core/dtype.ts';
import { readElement, type Strided, writeElement } from '../../core/strided.ts';

/** The most elements that one instruction works on. It is a multiple of the block of the fixed order of summation. */
export const TILE = 2048;

/** Below this many elements, a loop is quicker than making a subarray. */
const BULK = 24;

/** An element as the operations' bodies take it: a bool is a number. */
export type Element = number | bigint | Complex;

/** Whether the elements of `dtype` are objects or bigints, which a Float64Array cannot hold. */
export function isBoxed(dtype: DType): boolean {
  return isBigInt(dtype) || isComplex(dtype);
}

/**
 * A run of elements, side by side from the start of `numbers` or of `boxed`. Every dtype that fits is held as float64.
 * So each loop meets one kind of array and needs one index, which makes it more than twice as fast.
 */
export class Stream {
  numbers: Float64Array;
  readonly boxed: Element[] = [];
  isBoxed = false;
  /** Whether it holds just one element, which stands for all. */
  readonly isScalar: boolean;
  private readonly own: Float64Array;

  constructor(capacity: number) {
    this.isScalar = capacity === 1;
    this.own = new Float64Array(capacity);
    this.numbers = this.own;
  }

  get(i: number): Element {
    return (this.isBoxed ? this.boxed : this.numbers)[i];
  }

  set(i: number, value: Value): void {
    if (this.isBoxed && typeof value !== 'boolean') this.boxed[i] = value;
    else this.numbers[i] = Number(value);
  }

  /** Points the stream at its own memory. */
  reset(dtype: DType): this {
    this.numbers = this.own;
    this.isBoxed = isBoxed(dtype);
    return this;
  }

  /** Gives the stream `count` copies of the first element of `slot`. */
  repeat(slot: Stream, count: number): this {
    this.numbers = this.own;
    this.isBoxed = slot.isBoxed;
    if (this.isBoxed || count < BULK) for (let i = 0; i < count; i++) this.set(i, slot.get(0));
    else this.own.fill(slot.numbers[0], 0, count);
    return this;
  }

  /** Points the stream straight at a run of a float64 array, if that is possible and worth it, and says whether. */
  borrow(array: Strided, position: number, count: number): boolean {
    if (array.dtype !== 'float64' || array.colStride !== 1 || count < BULK) return false;
    const { buffer, byteOffset } = array.memory.data;
    this.numbers = new Float64Array(buffer, byteOffset + 8 * position, count);
    this.isBoxed = false;
    return true;
  }

  /** Gives the stream `count` elements of a row of `array`. */
  load(array: Strided, position: number, count: number): this {
    if (this.borrow(array, position, count)) return this;
    this.reset(array.dtype);
    if (array.dtype === 'float64') {
      copyNumbers(this.own, 0, 1, numbersOf(array), position, array.colStride, count);
    } else if (!isBulk(array, count)) {
      for (let i = 0; i < count; i++) this.set(i, readElement(array, position + i * array.colStride));
    } else {
      this.own.set(numbersOf(array).subarray(position, position + count));
    }
    return this;
  }

  /** Copies the stream's own elements into a row of `array`. */
  store(array: Strided, position: number, count: number): void {
    if (array.dtype === 'float64') {
      copyNumbers(numbersOf(array), position, array.colStride, this.own, 0, 1, count);
    } else if (!isBulk(array, count)) {
      for (let i = 0; i < count; i++)
        writeElement('assign', array, position + i * array.colStride, this.get(i));
    } else {
      numbersOf(array).set(this.own.subarray(0, count), position);
    }
  }

  /** Rounds or wraps the stream's own numbers to what `dtype` holds. */
  narrow(dtype: DType, count: number): void {
    const { own } = this;
    const { kind, bytes, round } = DTYPES[dtype];
    const unusedBits = 32 - 8 * bytes;
    // The first three are `round` written out, since a call that varies is not inlined.
    if (round === Math.fround) for (let i = 0; i < count; i++) own[i] = Math.fround(own[i]);
    else if (kind === 'signed') for (let i = 0; i < count; i++) own[i] = (own[i] << unusedBits) >> unusedBits;
    else if (kind === 'unsigned')
      for (let i = 0; i < count; i++) own[i] = (own[i] << unusedBits) >>> unusedBits;
    else for (let i = 0; i < count; i++) own[i] = round(own[i]);
  }
}

/** Computes `count` elements of `out` from up to three sources. */
export type Loop = (out: Stream, a: Stream, b: Stream, c: Stream, count: number) => void;

const repeats = [new Stream(TILE), new Stream(TILE), new Stream(TILE)];

/** Source number `which` of an instruction with `count` elements: a slot's one element is repeated. */
export function spread(source: Stream, which: number, count: number): Stream {
  return source.isScalar && count > 1 ? repeats[which].repeat(source, count) : source;
}

/** Whether a TypedArray's own `set` can convert a run of `array`, and is quicker than a loop. */
function isBulk({ dtype, colStride }: Strided, count: number): boolean {
  return colStride === 1 && count >= BULK && (holdsNumbers(dtype) || dtype === 'bool');
}

function copyNumbers(
  to: Float64Array,
  toOffset: number,
  toStep: number,
  from: Float64Array,
  fromOffset: number,
  fromStep: number,
  count: number,
): void {
  for (let i = 0; i < count; i++) to[toOffset + i * toStep] = from[fromOffset + i * fromStep];
}

/** The data of an array that is not boxed. All such TypedArrays have the methods used here. */
function numbersOf(array: Strided): Float64Array {
  return array.memory.data as Float64Array;
}
