import type { Strided } from '../../core/strided.ts';
import type { Backend, Executable, WholeOperand } from '../backend.ts';
import type { Program } from '../program.ts';
import { MAX_THREADS, threadCount } from '../threads.ts';
import type { Addon } from './addon.ts';
import { callWhole, callWithFrame } from './calls.ts';
import { encode } from './encode.ts';
import { translate } from './refusal.ts';
import { nativeRoutines, nativeSearches } from './routines.ts';

/** A frame is the slot and the thread count, then the input cells, then a layout for each array. */
const HEADER_WORDS = 2;
const LAYOUT_WORDS = 5;

/** Programs longer than this share slot 0, which bounds the memory that the addon holds. */
const LONG_PROGRAM_WORDS = 16_384;

/** One back end for each instruction set that runs here. */
export function nativeBackends(addon: Addon): Backend[] {
  const slots = new Slots(addon);
  return addon.targets.map((name, target) => ({
    name,
    native: true,
    routines: nativeRoutines(addon, target),
    searches: nativeSearches(addon, target),
    prepare: (program: Program): Executable => new NativeExecutable(slots, target, program),
  }));
}

/**
 * The addon's fixed table of programs, reused in turn. Nothing in it waits for a finalizer, which would not run
 * during a long synchronous loop.
 */
class Slots {
  readonly addon: Addon;
  /** The encoded program in each slot. */
  readonly tenants: (Int32Array | undefined)[];
  private next = 1;

  constructor(addon: Addon) {
    this.addon = addon;
    this.tenants = new Array(addon.slotCount).fill(undefined);
  }

  load(target: number, words: Int32Array): number {
    const slot = words.length > LONG_PROGRAM_WORDS ? 0 : this.next;
    this.next = (this.next % (this.tenants.length - 1)) + 1;
    this.addon.load(slot, target, words);
    this.tenants[slot] = words;
    return slot;
  }
}

class NativeExecutable implements Executable {
  private readonly slots: Slots;
  private readonly target: number;
  private readonly words: Int32Array;
  private readonly cellWords: number;
  private readonly frame: Float64Array;
  private slot = 0;

  constructor(slots: Slots, target: number, program: Program) {
    this.slots = slots;
    this.target = target;
    this.words = encode(program);
    this.cellWords = 2 * program.inputCells;
    this.frame = new Float64Array(HEADER_WORDS + this.cellWords + LAYOUT_WORDS * program.arrays.length);
  }

  run(arrays: readonly Strided[], cells: Float64Array): void {
    const { frame, slots, cellWords } = this;
    frame[1] = threadCount();
    for (let i = 0; i < cellWords; i++) frame[HEADER_WORDS + i] = cells[i];
    for (let i = 0, at = HEADER_WORDS + cellWords; i < arrays.length; i++, at += LAYOUT_WORDS) {
      const array = arrays[i];
      frame[at] = array.offset;
      frame[at + 1] = array.rows;
      frame[at + 2] = array.cols;
      frame[at + 3] = array.rowStride;
      frame[at + 4] = array.colStride;
    }
    try {
      frame[0] = this.loadedSlot();
      callWithFrame(slots.addon, frame, arrays);
    } catch (error) {
      throw translate(error);
    }
    cells[0] = frame[0];
    cells[1] = frame[1];
  }

  runWhole(operands: readonly WholeOperand[]): number | undefined {
    try {
      return callWhole(this.slots.addon, this.loadedSlot() * MAX_THREADS + threadCount() - 1, operands);
    } catch (error) {
      throw translate(error);
    }
  }

  private loadedSlot(): number {
    if (this.slots.tenants[this.slot] !== this.words) this.slot = this.slots.load(this.target, this.words);
    return this.slot;
  }
}
