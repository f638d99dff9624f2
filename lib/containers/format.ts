import type { DType, Value } from '../core/dtype.ts';
import { realOf } from '../core/dtype.ts';

const SHOWN_AT_EACH_END = 4;

/** `count` things in brackets, with the middle of a long run left out. */
export function formatRun(count: number, format: (index: number) => string, separator = ', '): string {
  const shown = (start: number, length: number): string[] =>
    Array.from({ length }, (_, i) => format(start + i));
  const isLong = count > 2 * SHOWN_AT_EACH_END + 2;
  const parts = isLong
    ? [...shown(0, SHOWN_AT_EACH_END), '...', ...shown(count - SHOWN_AT_EACH_END, SHOWN_AT_EACH_END)]
    : shown(0, count);
  return `[${parts.join(separator)}]`;
}

/** An element, in the fewest digits that tell it from its neighbours in `dtype`. */
export function formatValue(value: Value, dtype: DType): string {
  if (typeof value === 'object') {
    const im = formatValue(value.im, realOf(dtype));
    return `${formatValue(value.re, realOf(dtype))}${im.startsWith('-') ? '' : '+'}${im}i`;
  }
  if (Object.is(value, -0)) return '-0';
  if (typeof value === 'number' && dtype === 'float32') {
    for (let digits = 1; digits <= 9; digits++) {
      const short = Number(value.toPrecision(digits));
      if (Math.fround(short) === value) return String(short);
    }
  }
  return String(value);
}
