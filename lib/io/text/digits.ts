// Numbers as they are usually written, straight from bytes. Each function stores what it reads in `out[k]` and returns
// where it ends, or -1 for anything unusual. A byte that is no part of a number must follow within the block.
// `| 0` removes the engine's overflow checks.
import { HEAD_LIMIT, nearestFloat } from './decimal.ts';

/** The bytes of "-" and "0". */
export const MINUS = 45;
export const ZERO = 48;

const PLUS = 43;
const POINT = 46;
const LOWER_D = 100;
const LOWER_E = 101;
const LOWER_CASE_BIT = 32;

/** Reads up to nine digits. */
export function readDigits(bytes: Uint8Array, start: number, out: Int32Array, k: number): number {
  let at = start;
  let value = 0;
  for (let digit = bytes[at] - ZERO; digit >>> 0 < 10; digit = bytes[at] - ZERO) {
    value = (Math.imul(value, 10) + digit) | 0;
    at = (at + 1) | 0;
  }
  out[k] = value;
  return at === start || at - start > 9 ? -1 : at;
}

/** Reads a sign, digits around the byte `point` and an exponent, correctly rounded. `view` is over the same bytes. */
export function readDecimal(
  bytes: Uint8Array,
  view: DataView,
  start: number,
  out: Float64Array,
  k: number,
  point = POINT,
): number {
  // Half of all numbers are negative, so a branch on the sign would be mispredicted.
  const minuses = +(bytes[start] === MINUS);
  const first = (start + (minuses | +(bytes[start] === PLUS))) | 0;
  let at = first;
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  let power = 0;
  for (let digit = bytes[at] - ZERO; digit >>> 0 < 10; digit = bytes[at] - ZERO) {
    head = 10 * head + digit;
    at = (at + 1) | 0;
  }
  if (head >= 2 ** 53) return -1;
  const hasWholePart = at > first;
  if (bytes[at] === point) {
    const fraction = ++at;
    for (; head < HEAD_LIMIT && at + 4 <= bytes.length; at = (at + 4) | 0) {
      const digits = fourDigits(view.getInt32(at, true));
      if (digits < 0) break;
      head = 10000 * head + digits;
    }
    for (let digit = bytes[at] - ZERO; digit >>> 0 < 10; digit = bytes[at] - ZERO) {
      if (head < HEAD_LIMIT) {
        head = 10 * head + digit;
      } else {
        tail = 10 * tail + digit;
        tailDigits++;
      }
      at = (at + 1) | 0;
    }
    power = fraction - at;
  }
  if (!hasWholePart && power === 0) return -1;

  const letter = bytes[at] | LOWER_CASE_BIT;
  if (letter === LOWER_E || letter === LOWER_D) {
    const isNegative = +(bytes[++at] === MINUS);
    at += isNegative | +(bytes[at] === PLUS);
    const exponentStart = at;
    let exponent = 0;
    for (let digit = bytes[at] - ZERO; digit >>> 0 < 10; digit = bytes[++at] - ZERO)
      exponent = (Math.imul(exponent, 10) + digit) | 0;
    if (at === exponentStart || at - exponentStart > 4) return -1;
    power += Math.imul(1 - 2 * isNegative, exponent);
  }

  const value = nearestFloat(head, tail, tailDigits, power);
  out[k] = (1 - 2 * minuses) * value;
  return Number.isNaN(value) ? -1 : at;
}

/** The number that four bytes spell, the first of them in the low bits; or -1 unless all are digits. */
function fourDigits(word: number): number {
  const digits = (word - 0x30303030) | 0;
  // A byte below "0" borrows into its top bit, and one above "9" carries into it.
  if (((digits | (word + 0x46464646)) & 0x80808080) !== 0) return -1;
  const pairs = (Math.imul(digits, 10) + (digits >> 8)) & 0x00ff00ff;
  return 100 * (pairs & 0xff) + (pairs >> 16);
}
