import { isComplex } from '../core/dtype.ts';
import type { Strided } from '../core/strided.ts';
import { isClamped } from '../core/typed-array.ts';
import { stepsOf } from './apply.ts';
import { cast, toFloating } from './conversion.ts';
import type { Node } from './node.ts';

/** `minimum(maximum(x, low), high)`. */
export function clamp(x: Node, low: Node, high: Node): Node {
  const step = stepsOf('clamp');
  return step('minimum', step('maximum', x, low), high);
}

/** `x * x * x`. */
export function cube(x: Node): Node {
  const step = stepsOf('cube');
  return step('mul', step('square', x), x);
}

/** `(x - low) / (high - low)`. */
export function toUnit(caller: string, x: Node, low: Node, high: Node): Node {
  const step = stepsOf(caller);
  return step('div', difference(caller, x, low), difference(caller, high, low));
}

/** `x * (high - low) + low`. */
export function fromUnit(caller: string, x: Node, low: Node, high: Node): Node {
  const step = stepsOf(caller);
  return step('add', step('mul', toFloating(caller, x), difference(caller, high, low)), low);
}

/** `maximum(factor * log10(x), floor)`. */
export function magToDb(x: Node, factor: number, floor: number): Node {
  const step = stepsOf('magToDb');
  return step('maximum', step('mul', step('log10', x), factor), floor);
}

/** `10 ** (x / factor)`. */
export function dbToMag(x: Node, factor: number): Node {
  const step = stepsOf('dbToMag');
  return step('exp10', step('div', toFloating('dbToMag', x), factor));
}

/** `atan2(imag(z), real(z))`. */
export function angle(z: Node): Node {
  const step = stepsOf('angle');
  return step('atan2', step('imag', z), step('real', z));
}

/** The squared modulus. */
export function squaredModulus(caller: string, z: Node): Node {
  const step = stepsOf(caller);
  if (!isComplex(z.dtype)) return step('square', toFloating(caller, z));
  return step('add', step('square', step('real', z)), step('square', step('imag', z)));
}

/** `x` converted as a store into `target` converts. */
export function storedIn(caller: string, x: Node, target: Strided): Node {
  if (target.dtype !== 'uint8' || x.dtype === 'uint8' || !isClamped(target.memory.data)) {
    return cast(caller, x, target.dtype);
  }
  const step = stepsOf(caller);
  const saturated = step('minimum', step('maximum', cast(caller, x, 'float64'), 0), 255);
  // Adding 2^52 leaves no room for a fraction, so halves go to the even neighbour as a clamped store wants.
  return cast(caller, step('sub', step('add', saturated, 2 ** 52), 2 ** 52), 'uint8');
}

/** `a - b` in floating point, where integers cannot wrap. */
function difference(caller: string, a: Node, b: Node): Node {
  const lifted = a.type === 'bigint' ? a : toFloating(caller, a);
  return stepsOf(caller)('sub', lifted, b);
}
