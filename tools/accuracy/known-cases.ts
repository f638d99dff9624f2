// Inputs that random samples would not find.
import { existsSync, readFileSync } from 'node:fs';
import { snakeCase } from '../operations/names.ts';
import type { Format } from './formats.ts';

/**
 * Floats that are unusually close to a multiple of pi / 2, from the continued fractions of 2^e / pi: the closest of
 * all, and the closest within each tier of the reduction.
 */
const NEAR_QUARTER_TURNS = {
  float64: [45.553093477052, 3397346.5699258847, 14461176.67027838, 563416747700.2246, 5.319372648326541e255],
  float32: [252.89820861816406, 21999384576, 703980306432, 7.729178919452902e28],
};

/** The inputs of the worst errors that the comment in a function's header records. */
function recordedCalls(name: string, format: Format): number[][] {
  const header = new URL(`../../src/math/${snakeCase(name)}.h`, import.meta.url);
  if (!existsSync(header)) return [];
  const records = readFileSync(header, 'utf8').matchAll(new RegExp(`${format.name}: \\S+ ULP at (.+)`, 'g'));
  // dbToMag, through which exp10 is measured, divides by 20.
  const factor = name === 'exp10' ? 20 : 1;
  return [...records].map(([, call]) => call.split(', ').map((x) => factor * Number(x)));
}

/** The calls of a function that are known to be hard. */
export function knownCalls(name: string, format: Format): number[][] {
  const angles = ['sin', 'cos', 'tan'].includes(name) ? NEAR_QUARTER_TURNS[format.name] : [];
  return [...angles.map((x) => [x]), ...recordedCalls(name, format)];
}
