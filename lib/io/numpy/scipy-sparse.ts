// The arrays that scipy.sparse.save_npz writes, checked and turned into compressed storage.
import {
  type Compressed,
  compressed,
  newIndices,
  outerSizeOf,
  type Pattern,
  patternOf,
  requireIndexable,
} from '../../core/compressed.ts';
import { isInteger, widthOf } from '../../core/dtype.ts';
import { rowOf } from '../../core/matrix-views.ts';
import { matrixShape, type Order, type Shape, vectorShape } from '../../core/shape.ts';
import { partsOf, type Strided, wholeOf } from '../../core/strided.ts';
import { outerIndicesOf } from '../../sparse/reorder.ts';
import { compressTriplets, coordinatesOf } from '../../sparse/triplets.ts';
import { gathered } from '../../sparse/values.ts';
import type { ByteStream } from '../core/byte-stream.ts';
import { isElements, type ReadContext } from '../core/read-context.ts';
import { quote } from '../core/spelling.ts';
import { type Blocks, readBlocks, readNpy } from './read-npy.ts';

/** The arrays of one archive, and the shape that it declares. */
interface Parts {
  readonly context: ReadContext;
  readonly shape: Shape;
  array(key: string, rank: 1 | 2): Promise<Strided>;
}

/** Runs `read` on the member `key` of an archive. */
export type Open = <R>(key: string, read: (own: ReadContext, stream: ByteStream) => Promise<R>) => Promise<R>;

/** Reads a matrix, or a vector, in SciPy's `format`. If it `hasCoords`, one member holds the rows and the columns. */
export async function readScipySparse(
  context: ReadContext,
  format: string,
  open: Open,
  hasCoords: boolean,
): Promise<Compressed> {
  const array = async (key: string, rank: 1 | 2): Promise<Strided> => {
    const content = await open(key, readNpy);
    if (isElements(content) && 'memory' in content && content.rank === rank) return content;
    throw context.member(key).broken(`in a sparse matrix this is a ${rank === 1 ? 'vector' : 'matrix'}.`);
  };
  const shape = shapeFrom(context, await array('shape', 1));
  const parts = { context, shape, array };
  if (format === 'coo') return readCoordinates(parts, hasCoords);
  if (format === 'csr') return readCompressed(parts, 'row-major');
  if (format === 'csc' && shape.rank === 2) return readCompressed(parts, 'column-major');
  if (format === 'dia' && shape.rank === 2) return readDiagonals(parts);
  if (format === 'bsr' && shape.rank === 2) return readBlockRows(parts, await open('data', readBlocks));
  throw context.broken(
    `${quote(format)} is not a known format of a sparse ${shape.rank === 1 ? 'vector' : 'matrix'}.`,
  );
}

function shapeFrom(context: ReadContext, { dtype, memory, cols: rank }: Strided): Shape {
  if (rank !== 1 && rank !== 2)
    throw context.broken(`this sparse array has ${rank} dimensions, and only vectors and matrices are read.`);
  const [first, last] = [Number(memory.data[0]), Number(memory.data[rank - 1])];
  if (!isInteger(dtype) || first < 0 || last < 0)
    throw context.member('shape').broken('expected whole numbers, 0 or more.');
  const shape = rank === 1 ? vectorShape(first) : matrixShape(first, last);
  context.requireSize(shape, 0);
  requireIndexable(context.caller, shape);
  return shape;
}

/** The `count` integers of the member `key`, each from `least` to `most`. */
function integersOf(
  context: ReadContext,
  key: string,
  { dtype, memory: { data }, offset, colStride, cols }: Strided,
  count: number,
  [least, most]: readonly [number, number],
): Int32Array {
  const own = context.member(key);
  if (!isInteger(dtype) || cols !== count)
    throw own.broken(`expected ${count} integers, but got ${cols} elements of ${dtype}.`);
  const integers = newIndices(context.caller, count);
  for (let k = 0; k < count; k++) {
    const integer = Number(data[offset + k * colStride]);
    if (integer < least || integer > most)
      throw own.broken(`element ${k} is ${integer}, which is out of the range ${least} to ${most}.`);
    integers[k] = integer;
  }
  return integers;
}

/** The index pointers and inner indices of `count` entries. The indices may be unsorted and repeated. */
async function readPattern(
  { context, array }: Parts,
  shape: Shape,
  order: Order,
  count: number,
): Promise<Pattern> {
  const outerSize = outerSizeOf(shape, order);
  const indptr = integersOf(context, 'indptr', await array('indptr', 1), outerSize + 1, [0, count]);
  const isRising = indptr.every((start: number, k: number): boolean => k === 0 || start >= indptr[k - 1]);
  if (!isRising || indptr[0] !== 0 || indptr[outerSize] !== count)
    throw context.member('indptr').broken(`expected it to rise from 0 to ${count}, the number of entries.`);
  const last = (order === 'row-major' ? shape.cols : shape.rows) - 1;
  const indices = integersOf(context, 'indices', await array('indices', 1), count, [0, last]);
  return patternOf(shape, order, indptr, indices);
}

async function readCompressed(parts: Parts, order: Order): Promise<Compressed> {
  const { context, shape, array } = parts;
  const values = await array('data', 1);
  const pattern = await readPattern(parts, shape, order, values.cols);
  if (isCanonical(pattern.indptr, pattern.indices)) return compressed(pattern, values);
  return compressTriplets(context.caller, shape, order, coordinatesOf(context.caller, pattern), values);
}

function isCanonical(indptr: Int32Array, indices: Int32Array): boolean {
  for (let outer = 0; outer < indptr.length - 1; outer++)
    for (let k = indptr[outer] + 1; k < indptr[outer + 1]; k++)
      if (indices[k] <= indices[k - 1]) return false;
  return true;
}

async function readCoordinates({ context, shape, array }: Parts, hasCoords: boolean): Promise<Compressed> {
  const { caller } = context;
  const values = await array('data', 1);
  const coords = hasCoords ? await array('coords', 2) : undefined;
  if (coords !== undefined && coords.rows !== shape.rank)
    throw context.member('coords').broken(`expected ${shape.rank} rows, but got ${coords.rows}.`);
  const axis = async (key: string, position: number, extent: number): Promise<Int32Array> => {
    const given = coords === undefined ? await array(key, 1) : rowOf(caller, coords, position);
    return integersOf(context, coords === undefined ? key : 'coords', given, values.cols, [0, extent - 1]);
  };
  const rows = shape.rank === 1 ? newIndices(caller, values.cols) : await axis('row', 0, shape.rows);
  const cols = await axis('col', shape.rank - 1, shape.cols);
  return compressTriplets(caller, shape, 'row-major', { rows, cols }, values);
}

/** Element (d, j) of the data lies in column j of diagonal d. As in SciPy, its zeros are padding and no entries. */
async function readDiagonals({ context, shape, array }: Parts): Promise<Compressed> {
  const { caller } = context;
  const data = await array('data', 2);
  const int32s = [-(2 ** 31), 2 ** 31 - 1] as const;
  const offsets = integersOf(context, 'offsets', await array('offsets', 1), data.rows, int32s);
  const [numbers, width] = [partsOf(data), widthOf(data.dtype)];
  const [rows, cols, sources] = [0, 1, 2].map((): Int32Array => newIndices(caller, data.memory.size));
  let count = 0;
  for (let d = 0; d < data.rows; d++) {
    const end = Math.min(data.cols, shape.cols, shape.rows + offsets[d]);
    for (let j = Math.max(0, offsets[d]); j < end; j++) {
      const at = d * data.rowStride + j * data.colStride;
      if (Number(numbers[width * at]) === 0 && (width === 1 || numbers[2 * at + 1] === 0)) continue;
      rows[count] = j - offsets[d];
      cols[count] = j;
      sources[count++] = at;
    }
  }
  const values = gathered(caller, wholeOf(caller, numbers, data.dtype), sources.subarray(0, count));
  const indices = { rows: rows.subarray(0, count), cols: cols.subarray(0, count) };
  return compressTriplets(caller, shape, 'row-major', indices, values);
}

async function readBlockRows(parts: Parts, blocks: Blocks): Promise<Compressed> {
  const { context, shape } = parts;
  const { caller } = context;
  const { height, width, values, steps } = blocks;
  if (shape.rows % height !== 0 || shape.cols % width !== 0)
    throw context.broken(`blocks of ${height}x${width} do not tile a ${shape.rows}x${shape.cols} matrix.`);
  const grid = matrixShape(shape.rows / height, shape.cols / width);
  const pattern = await readPattern(parts, grid, 'row-major', blocks.count);
  const blockRows = outerIndicesOf(caller, pattern);
  const count = blockRows.length * height * width;
  const [rows, cols, sources] = [0, 1, 2].map((): Int32Array => newIndices(caller, count));
  for (let block = 0, k = 0; k < count; block++) {
    for (let i = 0; i < height; i++) {
      for (let j = 0; j < width; j++, k++) {
        rows[k] = blockRows[block] * height + i;
        cols[k] = pattern.indices[block] * width + j;
        sources[k] = block * steps[0] + i * steps[1] + j * steps[2];
      }
    }
  }
  return compressTriplets(caller, shape, 'row-major', { rows, cols }, gathered(caller, values, sources));
}
