import { allocate } from '../../backend/allocate.ts';
import { DTYPES, type DType, realOf, type TypedArray } from '../../core/dtype.ts';
import { matrixShape, vectorShape } from '../../core/shape.ts';
import { contiguousLayout, partsOf, type Resizable, readElement, wholeOf } from '../../core/strided.ts';
import { type ByteStream, CHUNK_BYTES } from '../core/byte-stream.ts';
import { type Content, capacityFor, type ReadContext } from '../core/read-context.ts';
import { type ElementType, elementTypeOf } from './descr.ts';
import { type NpyHeader, readHeader } from './npy-header.ts';

/** An array of three dimensions, which is how SciPy keeps the blocks of a sparse matrix. */
export interface Blocks {
  readonly count: number;
  readonly height: number;
  readonly width: number;
  readonly values: Resizable;
  /** The distances in `values` to the next block, row and column. */
  readonly steps: readonly number[];
}

/** Reads the header of an .npy file, which must be that of a scalar, a vector or a matrix of numbers. */
export async function readArrayHeader(
  context: ReadContext,
  stream: ByteStream,
): Promise<[NpyHeader, ElementType]> {
  const header = await readHeader(context, stream);
  const { descr, extents } = header;
  const type = elementTypeOf(context, descr);
  if (extents.length > 2) {
    const shape = `${extents.length} dimensions (${extents.slice(0, 8).join('x')})`;
    throw context.broken(
      `this array has ${shape}, and only vectors and matrices are read. Reshape it first.`,
    );
  }
  return [header, type];
}

/** Reads an .npy file. An array of no dimensions is a scalar. */
export async function readNpy(context: ReadContext, stream: ByteStream): Promise<Content> {
  const [{ isFortran, extents }, type] = await readArrayHeader(context, stream);
  const shape = extents.length === 2 ? matrixShape(extents[0], extents[1]) : vectorShape(extents[0] ?? 1);
  const count = shape.rows * shape.cols;
  context.requireSize(shape, count);
  const elements = await readElements(context, type, count, stream);
  if (extents.length === 0) return readElement(elements, 0);
  return contiguousLayout(elements.dtype, elements.memory, shape, isFortran ? 'column-major' : 'row-major');
}

/** Reads an .npy file of three dimensions. */
export async function readBlocks(context: ReadContext, stream: ByteStream): Promise<Blocks> {
  const { descr, isFortran, extents } = await readHeader(context, stream);
  if (extents.length !== 3) throw context.broken(`blocks have 3 dimensions, but this has ${extents.length}.`);
  const [count, height, width] = extents;
  const total = count * height * width;
  context.requireSize(matrixShape(height, width), total);
  const values = await readElements(context, elementTypeOf(context, descr), total, stream);
  const steps = isFortran ? [1, count, count * height] : [height * width, width, 1];
  return { count, height, width, values, steps };
}

async function readElements(
  context: ReadContext,
  { dtype: wide, bytes, isBigEndian, narrower }: ElementType,
  count: number,
  stream: ByteStream,
): Promise<Resizable> {
  // The length of the data shows the size of a long on the writer's system.
  const isNarrow =
    narrower !== undefined && count > 0 && (await stream.peek(4 * count + 1)).length === 4 * count;
  const dtype = isNarrow ? narrower : wide;
  const isHalf = bytes < DTYPES[dtype].bytes;
  const data = await readRaw(context, isHalf ? 'uint16' : dtype, count, stream);
  if (isBigEndian) swapBytes(data, isHalf ? 2 : DTYPES[realOf(dtype)].bytes);
  if (dtype === 'bool') for (let k = 0; k < count; k++) if (data[k] > 1) data[k] = 1;
  if (!isHalf) return wholeOf(context.caller, data, dtype, true);
  const widened = allocate(context.caller, dtype, count);
  for (let k = 0; k < count; k++) widened[k] = halfToNumber(Number(data[k]));
  return wholeOf(context.caller, widened, dtype, true);
}

/** The rest of the stream, which must be exactly `count` elements. */
async function readRaw(
  context: ReadContext,
  dtype: DType,
  count: number,
  stream: ByteStream,
): Promise<TypedArray> {
  const { bytes } = DTYPES[dtype];
  const declared = count * bytes;
  let data = allocate(context.caller, dtype, capacityFor((stream.size ?? 0) / bytes, count));
  let filled = 0;
  for await (const chunk of stream.rest()) {
    const end = filled + chunk.length;
    if (end > declared)
      throw context.broken(`more follows the ${declared} bytes of data that the header declares.`);
    if (end > data.byteLength) {
      const full = wholeOf(context.caller, data, dtype);
      data = allocate(context.caller, dtype, capacityFor(end / bytes, count));
      partsOf(wholeOf(context.caller, data, dtype)).set(partsOf(full));
    }
    new Uint8Array(data.buffer, data.byteOffset + filled, chunk.length).set(chunk);
    filled = end;
  }
  if (filled < declared)
    throw context.broken(`the data ends after ${filled} of the ${declared} bytes that the header declares.`);
  return data;
}

function swapBytes({ buffer, byteOffset, byteLength }: TypedArray, width: number): void {
  for (let start = 0; start < byteLength; start += CHUNK_BYTES) {
    const bytes = Buffer.from(buffer, byteOffset + start, Math.min(CHUNK_BYTES, byteLength - start));
    if (width === 2) bytes.swap16();
    if (width === 4) bytes.swap32();
    if (width === 8) bytes.swap64();
  }
}

/** A float16 has a sign, 5 bits of exponent with a bias of 15, and 10 bits of fraction. */
function halfToNumber(bits: number): number {
  const sign = bits >> 15 === 0 ? 1 : -1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction === 0 ? sign * Infinity : Number.NaN;
  return (sign * (exponent === 0 ? 2 * fraction : (1024 + fraction) * (1 << exponent))) / (1 << 25);
}
