/** Programs longer than this share entry 0, which bounds the memory that compiled code holds. */
const LONG_PROGRAM_WORDS = 16_384;

/**
 * Compiled code's fixed table of programs, with round-robin replacement. Nothing in it waits for a finalizer, which
 * would not run during a long synchronous loop.
 */
export class ProgramCache {
  /** The encoded program in each entry. */
  readonly entries: (Int32Array | undefined)[];
  private next = 1;

  constructor(size: number) {
    this.entries = new Array(size).fill(undefined);
  }

  /** Chooses an entry for a program, has `load` put it there, and gives the entry. */
  insert(words: Int32Array, load: (entry: number) => void): number {
    const entry = words.length > LONG_PROGRAM_WORDS ? 0 : this.next;
    this.next = (this.next % (this.entries.length - 1)) + 1;
    load(entry);
    this.entries[entry] = words;
    return entry;
  }
}
