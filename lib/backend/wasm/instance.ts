import { LanewiseError } from '../../core/errors.ts';
import { positionOf } from '../../core/matrix-views.ts';
import type { Strided } from '../../core/strided.ts';
import { ProgramCache } from '../compiled/program-cache.ts';
import { Heap } from './heap.ts';
import type { Exports, Instantiate, MoveTile } from './module.ts';

const LEAST_STAGING_BYTES = 2 ** 16;

/** An instance of the module, and what JavaScript knows of its state. */
export class Instance {
  readonly exports: Exports;
  readonly heap: Heap;
  readonly cache: ProgramCache;
  /** The arrays of the program that is running. */
  arrays: readonly Strided[] = [];
  /** Whether a call has begun and not ended. */
  isBusy = false;
  /** The size of each block that holds a resident array, and otherwise 0. */
  readonly residentBytes = [0];
  private stagingAddress = 0;
  private stagingBytes = 0;

  constructor(instantiate: Instantiate) {
    this.exports = instantiate({
      fetchTile: this.mover('in'),
      storeTile: this.mover('out'),
      refuse: (complaint: number): never => {
        throw new LanewiseError('ARGUMENT', 'wasm', this.heap.text(complaint));
      },
      outOfMemory(): never {
        throw outOfMemory();
      },
    });
    this.exports._initialize();
    this.heap = new Heap(this.exports.memory);
    this.cache = new ProgramCache(this.exports.cacheSize());
  }

  /** The address of the staging area, where a call's arguments go. */
  stage(bytes: number): number {
    if (bytes > this.stagingBytes) {
      this.stagingBytes = Math.max(LEAST_STAGING_BYTES, 2 ** Math.ceil(Math.log2(bytes)));
      this.stagingAddress = this.exports.reserveBlock(0, this.stagingBytes);
    }
    return this.stagingAddress;
  }

  /** Frees the block of a resident array. A failed instance is never called again. */
  release(block: number): void {
    if (!this.isBusy) this.exports.reserveBlock(block, 0);
    this.residentBytes[block] = 0;
  }

  private mover(way: 'in' | 'out'): MoveTile {
    return (address, index, row, col, rows, cols) => {
      const array = this.arrays[index];
      // WebAssembly hands its integers over as signed.
      this.heap.move(way, address, array, positionOf(array, row >>> 0, col >>> 0), rows, cols);
    };
  }
}

/**
 * Keeps a sound instance. An exception passes through the module without unwinding its stack or running its
 * destructors, so an instance whose call never ended is replaced.
 */
export class Engine {
  instance: Instance;

  constructor(private readonly instantiate: Instantiate) {
    this.instance = new Instance(instantiate);
  }

  /** Begins a call, which the caller ends by clearing `isBusy`. */
  begin(): Instance {
    if (this.instance.isBusy) this.replace();
    this.instance.isBusy = true;
    return this.instance;
  }

  /** A block for a resident array, or undefined if all of those would pass `limit` or the memory cannot grow. */
  reserve(bytes: number, limit: number): { instance: Instance; block: number; address: number } | undefined {
    try {
      const instance = this.begin();
      const sizes = instance.residentBytes;
      const fits = sizes.reduce((total, size) => total + size, bytes) <= limit;
      const block = sizes.includes(0, 1) ? sizes.indexOf(0, 1) : sizes.length;
      const address = fits ? instance.exports.reserveBlock(block, bytes) : 0;
      instance.isBusy = false;
      if (fits) sizes[block] = bytes;
      return fits ? { instance, block, address } : undefined;
    } catch (error) {
      ignoreOutOfMemory(error);
      return undefined;
    }
  }

  private replace(): void {
    try {
      this.instance = new Instance(this.instantiate);
    } catch (cause) {
      throw outOfMemory({ cause });
    }
  }
}

/** Throws `error` again unless the module ran out of memory, which it does before it writes anything. */
export function ignoreOutOfMemory(error: unknown): void {
  if (!(error instanceof LanewiseError && error.code === 'LIMIT')) throw error;
}

function outOfMemory(options?: ErrorOptions): LanewiseError {
  return new LanewiseError('LIMIT', 'wasm', 'out of memory', options);
}
