import { LanewiseError } from '../../core/errors.ts';
import { positionOf } from '../../core/matrix-views.ts';
import type { Strided } from '../../core/strided.ts';
import { Slots } from '../compiled/slots.ts';
import { Heap } from './heap.ts';
import type { Exports, Instantiate, MoveTile } from './module.ts';

const LEAST_STAGE_BYTES = 2 ** 16;

/** An instance of the module, and what JavaScript knows of its state. */
export class Instance {
  readonly exports: Exports;
  readonly heap: Heap;
  readonly slots: Slots;
  /** The arrays of the program that is running. */
  arrays: readonly Strided[] = [];
  /** Whether a call has begun and not ended. */
  isBusy = false;
  private stageAddress = 0;
  private stageBytes = 0;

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
    this.slots = new Slots(this.exports.slotCount());
  }

  /** The address of room for a call's arguments. */
  stage(bytes: number): number {
    if (bytes > this.stageBytes) {
      this.stageBytes = Math.max(LEAST_STAGE_BYTES, 2 ** Math.ceil(Math.log2(bytes)));
      this.stageAddress = this.exports.reserveStage(this.stageBytes);
    }
    return this.stageAddress;
  }

  routineNames(): string[] {
    const { routineName } = this.exports;
    const names: string[] = [];
    while (routineName(names.length) !== 0) names.push(this.heap.text(routineName(names.length)));
    return names;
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
  /** The names of the routines, by their codes. */
  readonly routines: readonly string[];
  private readonly instantiate: Instantiate;

  constructor(instantiate: Instantiate) {
    this.instantiate = instantiate;
    this.instance = new Instance(instantiate);
    this.routines = this.instance.routineNames();
  }

  /** Begins a call, which the caller ends by clearing `isBusy`. */
  begin(): Instance {
    if (this.instance.isBusy) this.replace();
    this.instance.isBusy = true;
    return this.instance;
  }

  private replace(): void {
    try {
      this.instance = new Instance(this.instantiate);
    } catch (cause) {
      throw outOfMemory({ cause });
    }
  }
}

/** The error for a call that the instance has no room for. It has written nothing. */
export function outOfMemory(options?: ErrorOptions): LanewiseError {
  return new LanewiseError('LIMIT', 'wasm', 'out of memory', options);
}
