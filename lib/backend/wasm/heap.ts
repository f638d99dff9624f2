// Moves rectangles of elements between the caller's arrays and an instance's memory.
import { DTYPES, isComplex, isFloat, type TypedArray } from '../../core/dtype.ts';
import type { Strided } from '../../core/strided.ts';

type Floats = Float64Array | Float32Array;
type Integers = Int32Array | Int16Array | Uint8Array;

/** What elements are moved as. A complex number and a 64-bit integer are two lanes each. */
type Lanes = Floats | Integers;

/** Below this many lanes, a loop is quicker than `set`. */
const BULK = 20;

/** An instance's memory. */
export class Heap {
  private views: Views;
  /** The last stretch that was copied out, since the next is most often the same. */
  private stretch: Lanes = new Uint8Array(0);
  private stretchSource: Lanes = this.stretch;
  private stretchStart = 0;

  constructor(private readonly memory: { readonly buffer: ArrayBuffer }) {
    this.views = viewsOf(memory.buffer);
  }

  /** The memory as each kind of lane. The views last until the module next runs, since growth detaches them. */
  current(): Views {
    if (this.views.bytes.length === 0) this.views = viewsOf(this.memory.buffer);
    return this.views;
  }

  /** The C string at an address. */
  text(address: number): string {
    const { bytes } = this.current();
    return String.fromCharCode(...bytes.subarray(address, bytes.indexOf(0, address)));
  }

  /** Moves `rows` by `cols` elements of `array`, from `position` on, to or from an address where they are contiguous. */
  move(
    way: 'in' | 'out',
    address: number,
    array: Strided,
    position: number,
    rows: number,
    cols: number,
  ): void {
    const { kind, bytes } = DTYPES[array.dtype];
    const isFloating = isFloat(array.dtype) || isComplex(array.dtype);
    // Float and complex dtypes are held in no other arrays.
    const theirs = isFloating ? (array.memory.data as Floats) : integersOf(array.memory.data);
    const size = isFloating ? (kind === 'float' ? bytes : bytes / 2) : Math.min(bytes, 4);
    const ours = this.lanesOf(isFloating, size);
    const width = bytes / size;
    const copy = isFloating ? copyFloats : copyIntegers;

    // A run is a row, or all rows if they follow on from one another. Where the columns are contiguous it is a
    // column, so that the long strides fall on the contiguous side, which is in the cache.
    const { rowStride, colStride } = array;
    const isOneRun = rows === 1 || cols === 1 || rowStride === cols * colStride;
    const isByColumns = !isOneRun && rowStride === 1 && Math.abs(colStride) >= rows && rows >= cols / 2;
    const runs = isOneRun ? 1 : isByColumns ? cols : rows;
    const length = isOneRun ? rows * cols : isByColumns ? rows : cols;
    const step = width * (isByColumns || cols === 1 ? rowStride : colStride);
    const ourStep = isByColumns ? width * cols : width;
    const count = width * length;
    for (let run = 0; run < runs; run++) {
      const first = width * (position + run * (isByColumns ? colStride : rowStride));
      const at = address / size + run * (isByColumns ? width : count);
      if (step === width && ourStep === width && count >= BULK) {
        if (way === 'out') theirs.set(this.stretchOf(ours, at, count), first);
        else ours.set(count === theirs.length ? theirs : theirs.subarray(first, first + count), at);
        continue;
      }
      for (let part = 0; part < width; part++) {
        if (way === 'out') copy(theirs, first + part, step, ours, at + part, ourStep, length);
        else copy(ours, at + part, ourStep, theirs, first + part, step, length);
      }
    }
  }

  private lanesOf(isFloating: boolean, size: number): Lanes {
    const views = this.current();
    if (isFloating) return size === 8 ? views.doubles : views.singles;
    return size === 4 ? views.ints : size === 2 ? views.shorts : views.bytes;
  }

  private stretchOf(lanes: Lanes, start: number, count: number): Lanes {
    if (lanes !== this.stretchSource || start !== this.stretchStart || count !== this.stretch.length) {
      this.stretch = lanes.subarray(start, start + count);
      this.stretchSource = lanes;
      this.stretchStart = start;
    }
    return this.stretch;
  }
}

interface Views {
  readonly doubles: Float64Array;
  readonly singles: Float32Array;
  readonly ints: Int32Array;
  readonly shorts: Int16Array;
  readonly bytes: Uint8Array;
}

function viewsOf(buffer: ArrayBuffer): Views {
  return {
    doubles: new Float64Array(buffer),
    singles: new Float32Array(buffer),
    ints: new Int32Array(buffer),
    shorts: new Int16Array(buffer),
    bytes: new Uint8Array(buffer),
  };
}

/** Nine kinds of array as three. */
function integersOf({ buffer, byteOffset, byteLength, BYTES_PER_ELEMENT }: TypedArray): Integers {
  if (BYTES_PER_ELEMENT === 1) return new Uint8Array(buffer, byteOffset, byteLength);
  if (BYTES_PER_ELEMENT === 2) return new Int16Array(buffer, byteOffset, byteLength / 2);
  return new Int32Array(buffer, byteOffset, byteLength / 4);
}

// The loop is written twice, because one that meets more than four kinds of array is ten times slower.

function copyFloats(
  to: Lanes,
  at: number,
  toStep: number,
  from: Lanes,
  first: number,
  step: number,
  count: number,
): void {
  for (let i = 0; i < count; i++) to[at + i * toStep] = from[first + i * step];
}

function copyIntegers(
  to: Lanes,
  at: number,
  toStep: number,
  from: Lanes,
  first: number,
  step: number,
  count: number,
): void {
  for (let i = 0; i < count; i++) to[at + i * toStep] = from[first + i * step];
}
