/** Programs longer than this share slot 0, which bounds the memory that compiled code holds. */
const LONG_PROGRAM_WORDS = 16_384;

/**
 * Compiled code's fixed table of programs, reused in turn. Nothing in it waits for a finalizer, which would not run
 * during a long synchronous loop.
 */
export class Slots {
  /** The encoded program in each slot. */
  readonly tenants: (Int32Array | undefined)[];
  private next = 1;

  constructor(count: number) {
    this.tenants = new Array(count).fill(undefined);
  }

  /** Chooses a slot for a program, has `load` put it there, and gives the slot. */
  admit(words: Int32Array, load: (slot: number) => void): number {
    const slot = words.length > LONG_PROGRAM_WORDS ? 0 : this.next;
    this.next = (this.next % (this.tenants.length - 1)) + 1;
    load(slot);
    this.tenants[slot] = words;
    return slot;
  }
}
