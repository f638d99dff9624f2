// Every way in which a number may be written. The scanner reads the usual ones itself, and calls these for the rest.
import type { TypedArray } from '../../core/dtype.ts';

/** Fortran marks an exponent with D or Q too, and drops the letter when the exponent has three digits. */
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[edq]([+-]?\d+)|(?=[+-])(?<=\.\d*)([+-]\d{3}))?$/i;
const INFINITY = /^[+-]?inf(inity)?$/i;
const NOT_A_NUMBER = /^[+-]?nan(\(\w*\))?$/i;

/** The float64 nearest to `word`, if it is a number. */
export function parseReal(word: string): number | undefined {
  const match = DECIMAL.exec(word);
  if (match !== null) {
    const [, sign, whole, fraction = '', exponent, bareExponent] = match;
    return Number(`${sign}${whole}.${fraction}e${exponent ?? bareExponent ?? 0}`);
  }
  if (INFINITY.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
  return NOT_A_NUMBER.test(word) ? Number.NaN : undefined;
}

/** The value of `word`, if it is exactly an integer of at most 40 digits. `3.0` and `1e3` are. */
export function parseInteger(word: string): bigint | undefined {
  const match = DECIMAL.exec(word);
  if (match === null) return undefined;
  const [, sign, whole, fraction = '', exponent, bareExponent] = match;
  const digits = `${whole}${fraction}`.replace(/^0+/, '');
  if (digits === '') return 0n;
  const length = digits.length - fraction.length + Number(exponent ?? bareExponent ?? 0);
  if (length < 1 || length > 40 || /[1-9]/.test(digits.slice(length))) return undefined;
  return BigInt(`${sign}${digits.slice(0, length).padEnd(length, '0')}`);
}

/** The shortest text that reads back as the same float64 or integer, in C, C++ and Python too. */
export function formatNumber(value: TypedArray[number]): string {
  if (typeof value === 'bigint') return String(value);
  if (Number.isFinite(value)) return Object.is(value, -0) ? '-0' : String(value);
  if (Number.isNaN(value)) return 'nan';
  return value > 0 ? 'inf' : '-inf';
}

/** A piece of a file for a message: short, in quotes, and with whatever is not plain ASCII made visible. */
export function quote(text: string): string {
  const escaped = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}...` : text).replace(/[^ -~]/g, escaped);
}
