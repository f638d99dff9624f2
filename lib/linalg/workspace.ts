// The solvers' workspace. Allocation costs a small system more than its arithmetic, and a large one a tenth of its
// time in page faults, so temporary memory is reused by the next call.
import { allocate } from '../backend/allocate.ts';
import { newStorage } from '../backend/storage.ts';
import { DTYPES, type DType, isComplex } from '../core/dtype.ts';
import { Grid } from '../core/grid.ts';
import { part } from '../core/matrix-views.ts';
import { matrixShape } from '../core/shape.ts';
import { layout, type Memory, type Strided } from '../core/strided.ts';
import { copyInto } from './matrices.ts';

const CACHE_LINE = 64;
const SHORT_ROW = 64;
const LEAST_ARENA_BYTES = 2 ** 14;
const MOST_ARENA_BYTES = 2 ** 26;

/** One block of memory, and its views by dtype. */
interface Arena {
  readonly bytes: Memory['data'];
  readonly views: Map<DType, Memory>;
}

/** It is held weakly, so that a program which has stopped solving gets the memory back. */
let keptArena: WeakRef<Arena> | undefined;
/** The bytes that the last temporary workspace used. The arena grows to that when the next is made. */
let lastDemand = 0;

/** A source of row-major working matrices for the operation `caller`. */
export class Workspace {
  private used = 0;

  private constructor(
    readonly caller: string,
    private readonly isTemporary: boolean,
    private readonly arena?: Arena,
  ) {}

  /** For matrices that outlive the call. */
  static persistent(caller: string): Workspace {
    return new Workspace(caller, false);
  }

  /** For matrices that are valid until the next temporary workspace is made. No callback may run meanwhile. */
  static temporary(caller: string): Workspace {
    let arena = keptArena?.deref();
    if (lastDemand > (arena?.bytes.length ?? 0) && lastDemand <= MOST_ARENA_BYTES) {
      const size = Math.max(LEAST_ARENA_BYTES, 2 ** Math.ceil(Math.log2(lastDemand)));
      arena = { bytes: allocate(caller, 'uint8', size), views: new Map() };
      keptArena = new WeakRef(arena);
    }
    lastDemand = 0;
    return new Workspace(caller, true, arena);
  }

  /** An uninitialized matrix. Long rows lie an odd number of cache lines apart, to avoid conflict misses. */
  uninitialized(dtype: DType, rows: number, cols: number): Strided {
    const { bytes } = DTYPES[dtype];
    const perLine = CACHE_LINE / bytes;
    const pitch = cols <= SHORT_ROW ? cols : (Math.ceil(cols / perLine) | 1) * perLine;
    const start = this.used;
    this.used += Math.ceil((rows * pitch) / perLine) * CACHE_LINE;
    if (this.isTemporary) lastDemand = this.used;
    if (this.arena === undefined || this.used > this.arena.bytes.length) {
      return part(newStorage(this.caller, dtype, matrixShape(rows, pitch)), 0, 0, rows, cols);
    }
    return layout(
      { dtype, memory: viewOf(this.arena, dtype) },
      matrixShape(rows, cols),
      start / bytes,
      pitch,
      1,
    );
  }

  /** A matrix of zeros, of a float or complex dtype. */
  zeros(dtype: DType, rows: number, cols: number): Strided {
    const matrix = this.uninitialized(dtype, rows, cols);
    if (matrix.memory === this.arena?.views.get(dtype)) {
      const grid = new Grid(matrix);
      grid.data.fill(0, grid.at(0, 0), grid.at(rows, 0));
    }
    return matrix;
  }

  /** A copy of a matrix, in `dtype`. */
  copyOf(source: Strided, dtype: DType): Strided {
    const copy = this.uninitialized(dtype, source.rows, source.cols);
    copyInto(this.caller, copy, source);
    return copy;
  }

  /** A matrix in `dtype`, for reading. It is copied only if it must be. */
  converted(source: Strided, dtype: DType): Strided {
    return source.dtype === dtype ? source : this.copyOf(source, dtype);
  }
}

function viewOf({ bytes, views }: Arena, dtype: DType): Memory {
  let memory = views.get(dtype);
  if (memory === undefined) {
    const size = bytes.length / DTYPES[dtype].bytes;
    const data = new DTYPES[dtype].array(bytes.buffer, bytes.byteOffset, isComplex(dtype) ? 2 * size : size);
    memory = { data, size, growable: false };
    views.set(dtype, memory);
  }
  return memory;
}
