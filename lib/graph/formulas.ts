import { floatingOf, isComplex } from '../core/dtype.ts';
import { defaultDType, isWeak } from '../core/promotion.ts';
import type { Strided } from '../core/strided.ts';
import { isClamped } from '../core/typed-array.ts';
import { commonType, stepsOf, unsupportedDType } from './apply.ts';
import { adopt, cast, toFloating } from './conversion.ts';
import type { Node } from './node.ts';

/** `minimum(maximum(x, low), high)`. */
export function clamp(x: Node, low: Node, high: Node): Node {
  const step = stepsOf('clamp');
  // All three promote together, so that the result's dtype does not depend on the order of the steps.
  const type = commonType('clamp', [x, low, high]);
  return step('minimum', step('maximum', isWeak(type) ? x : adopt('clamp', x, type), low), high);
}

/** `x * x * x`. */
export function cube(x: Node): Node {
  const step = stepsOf('cube');
  return step('mul', step('square', x), x);
}

/** `(x - low) / (high - low)`. */
export function toUnit(caller: string, ...operands: Node[]): Node {
  const step = stepsOf(caller);
  const [x, low, high] = inFloatingPoint(caller, operands);
  return step('div', step('sub', x, low), step('sub', high, low));
}

/** `x * (high - low) + low`. */
export function fromUnit(caller: string, ...operands: Node[]): Node {
  const step = stepsOf(caller);
  const [x, low, high] = inFloatingPoint(caller, operands);
  return step('add', step('mul', x, step('sub', high, low)), low);
}

/** `fromUnit(toUnit(x, fromLow, fromHigh), toLow, toHigh)`. */
export function remap(...operands: Node[]): Node {
  const [x, fromLow, fromHigh, toLow, toHigh] = inFloatingPoint('remap', operands);
  return fromUnit('remap', toUnit('remap', x, fromLow, fromHigh), toLow, toHigh);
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
  // Adding 2^52 rounds to the nearest integer with ties to even, as a Uint8ClampedArray does.
  return cast(caller, step('sub', step('add', saturated, 2 ** 52), 2 ** 52), 'uint8');
}

/** The operands in their common float dtype, where differences cannot wrap. JavaScript scalars become numbers. */
function inFloatingPoint(caller: string, operands: readonly Node[]): Node[] {
  const dtype = floatingOf(defaultDType(commonType(caller, operands, 'floating')));
  if (isComplex(dtype)) throw unsupportedDType(caller, dtype);
  return operands.map((x) => {
    if (x.type === 'bigint') return stepsOf(caller)('mul', x, 1);
    return x.type === 'number' ? x : cast(caller, x, dtype);
  });
}
