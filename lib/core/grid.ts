import { isComplex } from './dtype.ts';
import type { Strided } from './strided.ts';

/** Unchecked access to the parts of live float or complex storage, for loops that treat both alike. */
export class Grid {
  readonly data: Float32Array | Float64Array;
  readonly isComplex: boolean;
  readonly rows: number;
  readonly cols: number;
  /** The distances in `data` to the next row and the next column. */
  readonly down: number;
  readonly across: number;
  private readonly origin: number;

  constructor(storage: Strided) {
    // Float and complex dtypes are held in no other arrays.
    this.data = storage.memory.data as Float32Array | Float64Array;
    this.isComplex = isComplex(storage.dtype);
    this.rows = storage.rows;
    this.cols = storage.cols;
    const parts = this.isComplex ? 2 : 1;
    this.down = parts * storage.rowStride;
    this.across = parts * storage.colStride;
    this.origin = parts * storage.offset;
  }

  /** The index in `data` of an element's real part. */
  at(i: number, j: number): number {
    return this.origin + i * this.down + j * this.across;
  }

  re(i: number, j: number): number {
    return this.data[this.at(i, j)];
  }

  im(i: number, j: number): number {
    return this.isComplex ? this.data[this.at(i, j) + 1] : 0;
  }

  /** The magnitude of an element, which neither overflows nor underflows early. */
  abs(i: number, j: number): number {
    const re = Math.abs(this.re(i, j));
    const im = Math.abs(this.im(i, j));
    if (im === 0) return re;
    const squares = re * re + im * im;
    return squares < 1e-290 || squares === Infinity ? Math.hypot(re, im) : Math.sqrt(squares);
  }

  /** Real storage ignores `im`. */
  set(i: number, j: number, re: number, im = 0): void {
    const at = this.at(i, j);
    this.data[at] = re;
    if (this.isComplex) this.data[at + 1] = im;
  }
}
