import type { LanewiseError } from '../../core/errors.ts';
import type { ReadContext } from '../core/read-context.ts';
import { parseInteger, parseReal, quote } from '../core/spelling.ts';
import { MINUS, readDecimal, ZERO } from './digits.ts';

/** The bytes that end a line. */
export const LF = 10;
export const CR = 13;

const SCRATCH = new Float64Array(1);

/** Space, tab, vertical tab, form feed, and the mark with which DOS ends a file. */
const BLANKS = ' \t\v\f\x1a';
const IS_BLANK = byteSet(BLANKS);

/** A table that is 1 at each byte that ends a word: white space, and a format's own `punctuation`. */
export function wordEnds(punctuation: string): Uint8Array {
  return byteSet(`${BLANKS}\r\n${punctuation}`);
}

/** A table that is 1 at the byte of each of `characters`. */
export function byteSet(characters: string): Uint8Array {
  const set = new Uint8Array(256);
  for (const byte of Buffer.from(characters, 'latin1')) set[byte] = 1;
  return set;
}

/** Reads words and numbers from blocks of text. A block ends in a byte that ends a word, so no loop reads past its end. */
export class Scanner {
  bytes: Buffer = Buffer.alloc(0);
  at = 0;
  line = 1;
  /** The exact value of the last `integer`, minus its float64. It is 0 up to 2^53. */
  remainder = 0;
  view: DataView = new DataView(new ArrayBuffer(0));

  constructor(
    private readonly context: ReadContext,
    private readonly endsWord: Uint8Array,
  ) {}

  /** Goes on to the next block. */
  start(block: Buffer): void {
    const isAmidLineEnd = this.bytes[this.bytes.length - 1] === CR && block[0] === LF;
    this.bytes = block;
    this.view = new DataView(block.buffer, block.byteOffset, block.length);
    this.at = isAmidLineEnd ? 1 : 0;
  }

  /** The error for a fault on this line. */
  broken(detail: string): LanewiseError {
    return this.context.broken(detail, this.line);
  }

  /** Moves past blanks, and gives the byte that follows them, or -1 at the end of the block. */
  peek(): number {
    const { bytes } = this;
    for (let { at } = this; at < bytes.length; at++) {
      if (IS_BLANK[bytes[at]] === 1) continue;
      this.at = at;
      return bytes[at];
    }
    this.at = bytes.length;
    return -1;
  }

  /** Moves to the start of the next line. This one must end within the block. */
  skipLine(): void {
    const { bytes } = this;
    let { at } = this;
    while (bytes[at] !== LF && bytes[at] !== CR) at++;
    this.at = bytes[at] === CR && at + 1 < bytes.length && bytes[at + 1] === LF ? at + 2 : at + 1;
    this.line++;
  }

  /** Reads the word that starts here, which may be empty. */
  word(): string {
    const start = this.at;
    while (this.endsWord[this.bytes[this.at]] === 0) this.at++;
    return this.bytes.toString('utf8', start, this.at);
  }

  /** Reads an integer, as the nearest float64 and a `remainder`. An error calls it `role`. */
  integer(role: string): number {
    const { bytes, at: start } = this;
    const first = bytes[start] === MINUS ? start + 1 : start;
    let at = first;
    let value = 0;
    for (let digit = bytes[at] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO)
      value = 10 * value + digit;
    if (at === first || at - first > 15 || this.endsWord[bytes[at]] === 0) return this.unusualInteger(role);
    this.at = at;
    this.remainder = 0;
    return first === start ? value : 0 - value;
  }

  /** Reads a real number, correctly rounded. */
  real(): number {
    const end = readDecimal(this.bytes, this.view, this.at, SCRATCH, 0);
    if (end < 0 || this.endsWord[this.bytes[end]] === 0) return this.unusualReal();
    this.at = end;
    return SCRATCH[0];
  }

  private unusualInteger(role: string): number {
    const word = this.word();
    const exact = parseInteger(word);
    if (exact === undefined) throw this.unexpected(`an integer for ${role}`, word);
    if (exact < -(2n ** 63n) || exact >= 2n ** 64n)
      throw this.broken(`${role} ${word} needs more than 64 bits.`);
    const value = Number(exact);
    this.remainder = Number(exact - BigInt(value));
    return value;
  }

  private unusualReal(): number {
    const word = this.word();
    const value = parseReal(word);
    if (value === undefined) throw this.unexpected('a number', word);
    return value;
  }

  private unexpected(expectation: string, word: string): LanewiseError {
    const got = word === '' ? String.fromCharCode(this.bytes[this.at]) : word;
    const advice = /\d[,;]/.test(word)
      ? ' Fields are separated by blanks, and numbers have a decimal point and no thousands separator.'
      : '';
    return this.broken(`expected ${expectation}, but got ${quote(got)}.${advice}`);
  }
}
