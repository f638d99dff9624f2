import type { Strided } from '../../core/strided.ts';
import type { Executable } from '../common/backend.ts';
import type { Program } from '../common/program.ts';
import { encode } from '../compiled/encode.ts';
import { jsBackend } from '../js/backend.ts';
import type { Engine, Instance } from './instance.ts';

/** An array's rows, its columns and their strides. */
const ARRAY_WORDS = 4;

/** The module counts elements in 32 bits, and must be able to count a tile more. */
const MOST_ELEMENTS = 2 ** 32 - 2 ** 16;

const NO_ARRAYS: readonly Strided[] = [];

/** A program on the module's evaluator, which calls back for each tile of each array as it needs it. */
export class WasmExecutable implements Executable {
  private readonly words: Int32Array;
  private entry = 0;

  constructor(
    private readonly engine: Engine,
    private readonly program: Program,
  ) {
    this.words = encode(program);
  }

  run(arrays: readonly Strided[], slots: Float64Array): void {
    if (arrays.some(isUncountable)) {
      jsBackend.prepare(this.program).run(arrays, slots);
      return;
    }
    const instance = this.engine.begin();
    if (instance.cache.entries[this.entry] !== this.words) this.load(instance);
    const slotWords = 2 * this.program.inputSlots;
    const start = instance.stage(8 * (2 + slotWords + ARRAY_WORDS * arrays.length)) / 8;
    const frame = instance.heap.current().doubles;
    for (let i = 0; i < slotWords; i++) frame[start + i] = slots[i];
    for (let i = 0, at = start + slotWords; i < arrays.length; i++, at += ARRAY_WORDS) {
      frame[at] = arrays[i].rows;
      frame[at + 1] = arrays[i].cols;
      frame[at + 2] = arrays[i].rowStride;
      frame[at + 3] = arrays[i].colStride;
    }
    instance.arrays = arrays;
    instance.exports.run(this.entry);
    instance.arrays = NO_ARRAYS;
    const { doubles } = instance.heap.current();
    slots[0] = doubles[start];
    slots[1] = doubles[start + 1];
    instance.isBusy = false;
  }

  runWhole(): undefined {
    return undefined;
  }

  private load(instance: Instance): void {
    const { words } = this;
    const address = instance.stage(words.byteLength);
    instance.heap.current().ints.set(words, address / 4);
    this.entry = instance.cache.insert(words, (entry) => instance.exports.load(entry, words.length));
  }
}

function isUncountable({ rows, cols }: Strided): boolean {
  return Math.max(rows, cols, rows * cols) > MOST_ELEMENTS;
}
