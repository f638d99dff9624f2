// Arrays that stay in the module's memory from call to call, where routines use them in place.
import { DTYPES, type DType, type TypedArray, widthOf } from '../../core/dtype.ts';
import { positionOf, runsDownColumns, transposed } from '../../core/matrix-views.ts';
import { layout, type Memory, type Strided } from '../../core/strided.ts';
import type { Resident } from '../common/backend.ts';
import type { Engine, Instance } from './instance.ts';

/** How many bytes may be resident at once. Tests lower it. */
export const residentLimit = { bytes: 64 * 2 ** 20 };

/** A block of the module's memory, which JavaScript reads and writes like any other. */
class ResidentMemory implements Memory {
  readonly growable = false;
  private view: TypedArray = new Uint8Array(0);

  constructor(
    readonly instance: Instance,
    readonly block: number,
    private readonly address: number,
    private readonly dtype: DType,
    readonly size: number,
  ) {}

  /** The view is made again after the module's memory has grown, which detaches it. */
  get data(): TypedArray {
    if (this.view.length > 0) return this.view;
    const { buffer } = this.instance.exports.memory;
    this.view = new DTYPES[this.dtype].array(buffer, this.address, widthOf(this.dtype) * this.size);
    return this.view;
  }
}

/** Whether `x` is resident. An instance that has failed keeps its arrays, but they must be staged in its successor. */
export function isResident({ memory }: Strided): boolean {
  return memory instanceof ResidentMemory && !memory.instance.isBusy;
}

/** The block of `instance` in which `x` lies; or 0, the staging area, if it must be staged. */
export function blockOf({ memory }: Strided, instance: Instance): number {
  return memory instanceof ResidentMemory && memory.instance === instance ? memory.block : 0;
}

/** As `Backend.makeResident`. */
export function makeResident(engine: Engine, x: Strided): Resident | undefined {
  const isByColumns = runsDownColumns(x);
  const source = isByColumns ? transposed(x) : x;
  const { dtype, rows, cols } = source;
  const { bytes } = DTYPES[dtype];
  // An odd number of cache lines between rows spreads them over the cache.
  const pitch = rows > 1 && cols > 64 ? ((Math.ceil((cols * bytes) / 64) | 1) * 64) / bytes : cols;
  const reserved = rows * cols > 0 ? engine.reserve(rows * pitch * bytes, residentLimit.bytes) : undefined;
  if (reserved === undefined) return undefined;
  const { instance, block, address } = reserved;
  const step = pitch === cols ? rows : 1;
  const copy = (way: 'in' | 'out'): void => {
    for (let i = 0; i < rows; i += step)
      instance.heap.move(way, address + i * pitch * bytes, source, positionOf(source, i, 0), step, cols);
  };
  copy('in');
  const memory = new ResidentMemory(instance, block, address, dtype, rows * pitch);
  return {
    storage: layout({ dtype, memory }, x, 0, isByColumns ? 1 : pitch, isByColumns ? pitch : 1),
    copyBack: (): void => copy('out'),
    release: (): void => instance.release(block),
  };
}
