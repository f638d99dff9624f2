import { type Complex, DTYPES, type DType, isBigInt, isComplex, type Value } from '../../core/dtype.ts';
import { readElement, type Strided, writeElement } from '../../core/strided.ts';

/** The most elements that one step works on. It is also the block of the fixed order of summation. */
export const TILE = 1024;

/** Below this many elements, a loop is quicker than making a subarray. */
const BULK = 24;

/** An element as the operations' bodies take it: a bool is a number. */
export type Element = number | bigint | Complex;

/** Whether the elements of `dtype` are objects or bigints, which a Float64Array cannot hold. */
export function isBoxed(dtype: DType): boolean {
  return isBigInt(dtype) || isComplex(dtype);
}

/**
 * A run of elements. Every dtype that fits is held as float64, so that each loop meets one kind of array and
 * stays fast. Element i is at `offset + i * step`, of `numbers` or of `boxed`.
 */
export class Stream {
  numbers: Float64Array;
  readonly boxed: Element[] = [];
  isBoxed = false;
  offset = 0;
  step = 1;
  private readonly own: Float64Array;

  constructor(capacity: number) {
    this.own = new Float64Array(capacity);
    this.numbers = this.own;
  }

  get(i: number): Element {
    return (this.isBoxed ? this.boxed : this.numbers)[this.offset + i * this.step];
  }

  set(i: number, value: Value): void {
    if (this.isBoxed && typeof value !== 'boolean') this.boxed[this.offset + i * this.step] = value;
    else this.numbers[this.offset + i * this.step] = Number(value);
  }

  /** Points the stream at its own memory. A step of 0 repeats one element. */
  reset(dtype: DType, step: number): this {
    this.numbers = this.own;
    this.isBoxed = isBoxed(dtype);
    this.offset = 0;
    this.step = step;
    return this;
  }

  /** Points the stream straight at a float64 array, and says whether `array` is one. */
  borrow(array: Strided, position: number): boolean {
    if (array.dtype !== 'float64') return false;
    // The dtype says so; instanceof would turn away an array from another realm.
    this.numbers = array.memory.data as Float64Array;
    this.isBoxed = false;
    this.offset = position;
    this.step = array.colStride;
    return true;
  }

  /** Gives the stream `count` elements of a row of `array`. */
  load(array: Strided, position: number, count: number): this {
    if (this.borrow(array, position)) return this;
    this.reset(array.dtype, 1);
    if (this.isBoxed || array.colStride !== 1 || count < BULK) {
      for (let i = 0; i < count; i++) this.set(i, readElement(array, position + i * array.colStride));
    } else {
      this.own.set(numbersOf(array).subarray(position, position + count));
    }
    return this;
  }

  /** Copies the stream's own elements into a row of `array`. */
  store(array: Strided, position: number, count: number): void {
    if (this.isBoxed || array.colStride !== 1 || count < BULK) {
      for (let i = 0; i < count; i++)
        writeElement('assign', array, position + i * array.colStride, this.get(i));
    } else {
      numbersOf(array).set(this.own.subarray(0, count), position);
    }
  }

  /** Rounds or wraps the stream's own numbers to what `dtype` holds. */
  narrow(dtype: DType, count: number): void {
    const { own } = this;
    const { kind, bytes } = DTYPES[dtype];
    const spare = 32 - 8 * bytes;
    if (dtype === 'float32') for (let i = 0; i < count; i++) own[i] = Math.fround(own[i]);
    else if (kind === 'signed') for (let i = 0; i < count; i++) own[i] = (own[i] << spare) >> spare;
    else if (kind === 'unsigned') for (let i = 0; i < count; i++) own[i] = (own[i] << spare) >>> spare;
  }
}

/** Computes `count` elements of `out` from up to three sources. */
export type Loop = (out: Stream, a: Stream, b: Stream, c: Stream, count: number) => void;

/** The data of an array that is not boxed. All such TypedArrays have the methods used here. */
function numbersOf(array: Strided): Float64Array {
  return array.memory.data as Float64Array;
}
