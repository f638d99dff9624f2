// The routines that make plane rotations.
// biome-ignore-all format: a line for each operand
import type { Floats, Reader } from './reader.ts';

/** The weights of a modified rotation are kept within a factor of `GAMMA ** 2` of 1. */
const GAMMA = 4096;

/** The rotation that takes (a, b) to (r, 0), as [r, z, c, s]. From `z` alone, `c` and `s` can be found again. */
export function rotg(on: Reader, a: number, b: number): Floats {
  return rotgAt(on, a, b, new on.array(4), 1, 0);
}

/** {@link rotg} into `out`. */
export function rotgAt(
  on: Reader, a: number, b: number,
  out: Floats, stride: number, offset: number,
): Floats {
  return write(on, rotation(on.scalar('a', a), on.scalar('b', b)), out, stride, offset);
}

/**
 * The matrix H that zeroes the second element of (√d1 x1, √d2 y1) without a square root. It gives the new d1, d2 and
 * x1, and then [flag, h11, h21, h12, h22] as rotm takes them.
 */
export function rotmg(on: Reader, d1: number, d2: number, x1: number, y1: number): Floats {
  return rotmgAt(on, d1, d2, x1, y1, new on.array(8), 1, 0);
}

/** {@link rotmg} into `out`. */
export function rotmgAt(
  on: Reader, d1: number, d2: number, x1: number, y1: number,
  out: Floats, stride: number, offset: number,
): Floats {
  const m = modified(on.scalar('d1', d1), on.scalar('d2', d2), on.scalar('x1', x1), on.scalar('y1', y1));
  if (m.flag !== -2) rescale(m);
  return write(on, [m.d1, m.d2, m.x1, m.flag, m.h11, m.h21, m.h12, m.h22], out, stride, offset);
}

function rotation(a: number, b: number): number[] {
  if (a === 0 && b === 0) return [0, 0, 1, 0];
  const leadsWithA = Math.abs(a) > Math.abs(b);
  // The larger of the two gives r its sign. Dividing by it first keeps the squares in range.
  const larger = leadsWithA ? a : b;
  const length = Math.sqrt((a / larger) ** 2 + (b / larger) ** 2);
  const c = a / larger / length;
  const s = b / larger / length;
  return [larger * length, leadsWithA ? s : c === 0 ? 1 : 1 / c, c, s];
}

/** A modified rotation with all four elements written out. The flag says which of them rotm assumes. */
interface Modified {
  d1: number;
  d2: number;
  x1: number;
  flag: -2 | -1 | 0 | 1;
  h11: number;
  h21: number;
  h12: number;
  h22: number;
}

function modified(d1: number, d2: number, x1: number, y1: number): Modified {
  const impossible: Modified = { d1: 0, d2: 0, x1: 0, flag: -1, h11: 0, h21: 0, h12: 0, h22: 0 };
  if (d1 < 0) return impossible;
  const p1 = d1 * x1;
  const p2 = d2 * y1;
  if (p2 === 0) return { d1, d2, x1, flag: -2, h11: 1, h21: 0, h12: 0, h22: 1 };
  if (Math.abs(p1 * x1) > Math.abs(p2 * y1)) {
    const [h21, h12] = [-y1 / x1, p2 / p1];
    const u = 1 - h12 * h21;
    return u > 0 ? { d1: d1 / u, d2: d2 / u, x1: x1 * u, flag: 0, h11: 1, h21, h12, h22: 1 } : impossible;
  }
  if (p2 * y1 < 0) return impossible;
  const [h11, h22] = [p1 / p2, x1 / y1];
  const u = 1 + h11 * h22;
  return { d1: d2 / u, d2: d1 / u, x1: y1 * u, flag: 1, h11, h21: -1, h12: 1, h22 };
}

/** Moves powers of GAMMA between each weight and its row of H. */
function rescale(m: Modified): void {
  for (let f = stepFor(m.d1); f !== 1; f = stepFor(m.d1)) {
    m.flag = -1;
    m.d1 /= f * f;
    m.x1 *= f;
    m.h11 *= f;
    m.h12 *= f;
  }
  for (let f = stepFor(m.d2); f !== 1; f = stepFor(m.d2)) {
    m.flag = -1;
    m.d2 /= f * f;
    m.h21 *= f;
    m.h22 *= f;
  }
}

function stepFor(weight: number): number {
  const size = Math.abs(weight);
  if (size > 0 && size <= GAMMA ** -2) return 1 / GAMMA;
  return size >= GAMMA ** 2 && size < Infinity ? GAMMA : 1;
}

function write(on: Reader, values: number[], out: Floats, stride: number, offset: number): Floats {
  on.requireVector('out', values.length, out, stride, offset);
  for (let i = 0; i < values.length; i++) out[offset + i * stride] = values[i];
  return out;
}
