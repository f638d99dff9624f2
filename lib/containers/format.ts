import type { DType, Value } from '../core/dtype.ts';
import { realOf } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';

const SHOWN_AT_EACH_END = 4;

/** `count` things in brackets, with the middle of a long run left out. */
function formatRun(count: number, format: (index: number) => string, separator = ', '): string {
  const shown = (start: number, length: number): string[] =>
    Array.from({ length }, (_, i) => format(start + i));
  const isLong = count > 2 * SHOWN_AT_EACH_END + 2;
  const parts = isLong
    ? [...shown(0, SHOWN_AT_EACH_END), '...', ...shown(count - SHOWN_AT_EACH_END, SHOWN_AT_EACH_END)]
    : shown(0, count);
  return `[${parts.join(separator)}]`;
}

/** An element, in the fewest digits that tell it from its neighbours in `dtype`. */
function formatValue(value: Value, dtype: DType): string {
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

/** A matrix container under its class name, a row to a line. */
export function formatMatrix(matrix: {
  readonly rows: number;
  readonly cols: number;
  readonly dtype: DType;
  get(i: number, j: number): Value;
}): string {
  const { rows, cols, dtype } = matrix;
  const title = `${matrix.constructor.name}<${dtype}>(${rows}x${cols})`;
  const row = (i: number): string => formatRun(cols, (j) => formatValue(matrix.get(i, j), dtype));
  return orErrorCode(title, () => `${title}\n${formatRun(rows, row, ',\n ')}`);
}

/** A vector container under its class name. */
export function formatVector(vector: {
  readonly length: number;
  readonly dtype: DType;
  get(index: number): Value;
}): string {
  const { length, dtype } = vector;
  const title = `${vector.constructor.name}<${dtype}>(${length})`;
  return orErrorCode(title, () => `${title} ${formatRun(length, (i) => formatValue(vector.get(i), dtype))}`);
}

/** Printing does not throw: a container whose memory has gone shows the error's code for its elements. */
function orErrorCode(title: string, format: () => string): string {
  try {
    return format();
  } catch (error) {
    if (!(error instanceof LanewiseError)) throw error;
    return `${title} <${error.code}>`;
  }
}
