import type { Strided } from '../../core/strided.ts';
import type { Backend, Executable, WholeOperand } from '../common/backend.ts';
import type { Program } from '../common/program.ts';
import { MAX_THREADS, threadCount } from '../common/threads.ts';
import { encode } from '../compiled/encode.ts';
import { ProgramCache } from '../compiled/program-cache.ts';
import type { Addon } from './addon.ts';
import { callWhole, callWithFrame } from './calls.ts';
import { translate } from './refusal.ts';
import { nativeRoutines } from './routines.generated.ts';

/** A frame is the cache entry and the thread count, then the input slots, then a layout for each array. */
const HEADER_WORDS = 2;
const LAYOUT_WORDS = 5;

/** One back end for each instruction set that runs here. */
export function nativeBackends(addon: Addon): Backend[] {
  addon.cache ??= new ProgramCache(addon.cacheSize);
  const { cache } = addon;
  return addon.targets.map((name, target) => ({
    name,
    native: true,
    routines: nativeRoutines(addon, target),
    prepare: (program: Program): Executable => new NativeExecutable(addon, cache, target, program),
  }));
}

class NativeExecutable implements Executable {
  private readonly words: Int32Array;
  private readonly slotWords: number;
  private readonly frame: Float64Array;
  private entry = 0;

  constructor(
    private readonly addon: Addon,
    private readonly cache: ProgramCache,
    private readonly target: number,
    program: Program,
  ) {
    this.words = encode(program);
    this.slotWords = 2 * program.inputSlots;
    this.frame = new Float64Array(HEADER_WORDS + this.slotWords + LAYOUT_WORDS * program.arrays.length);
  }

  run(arrays: readonly Strided[], slots: Float64Array): void {
    const { frame, slotWords } = this;
    frame[1] = threadCount();
    for (let i = 0; i < slotWords; i++) frame[HEADER_WORDS + i] = slots[i];
    for (let i = 0, at = HEADER_WORDS + slotWords; i < arrays.length; i++, at += LAYOUT_WORDS) {
      const array = arrays[i];
      frame[at] = array.offset;
      frame[at + 1] = array.rows;
      frame[at + 2] = array.cols;
      frame[at + 3] = array.rowStride;
      frame[at + 4] = array.colStride;
    }
    try {
      frame[0] = this.loadedEntry();
      callWithFrame(this.addon, frame, arrays);
    } catch (error) {
      throw translate(error);
    }
    slots[0] = frame[0];
    slots[1] = frame[1];
  }

  runWhole(operands: readonly WholeOperand[]): number | undefined {
    try {
      return callWhole(this.addon, this.loadedEntry() * MAX_THREADS + threadCount() - 1, operands);
    } catch (error) {
      throw translate(error);
    }
  }

  private loadedEntry(): number {
    if (this.cache.entries[this.entry] !== this.words) this.load();
    return this.entry;
  }

  private load(): void {
    this.entry = this.cache.insert(this.words, (entry) => this.addon.load(entry, this.target, this.words));
  }
}
