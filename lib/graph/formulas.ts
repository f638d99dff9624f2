import { floatingOf, isComplex } from '../core/dtype.ts';
import { defaultDType, isWeak } from '../core/promotion.ts';
import type { Strided } from '../core/strided.ts';
import { isClamped } from '../core/typed-array.ts';
import { applier, commonType, unsupportedDType } from './apply.ts';
import { adopt, cast, toFloating } from './conversion.ts';
import type { Node } from './node.ts';

/** `minimum(maximum(x, low), high)`. */
export function clamp(x: Node, low: Node, high: Node): Node {
  const op = applier('clamp');
  // All three promote together, so that the result's dtype does not depend on the order of the steps.
  const type = commonType('clamp', [x, low, high]);
  return op('minimum', op('maximum', isWeak(type) ? x : adopt('clamp', x, type), low), high);
}

/** `x * x * x`. */
export function cube(x: Node): Node {
  const op = applier('cube');
  return op('mul', op('square', x), x);
}

/** `(x - low) / (high - low)`. */
export function toUnit(caller: string, ...operands: Node[]): Node {
  const op = applier(caller);
  const [x, low, high] = inFloatingPoint(caller, operands);
  return op('div', op('sub', x, low), op('sub', high, low));
}

/** `x * (high - low) + low`. */
export function fromUnit(caller: string, ...operands: Node[]): Node {
  const op = applier(caller);
  const [x, low, high] = inFloatingPoint(caller, operands);
  return op('add', op('mul', x, op('sub', high, low)), low);
}

/** `fromUnit(toUnit(x, fromLow, fromHigh), toLow, toHigh)`. */
export function remap(...operands: Node[]): Node {
  const [x, fromLow, fromHigh, toLow, toHigh] = inFloatingPoint('remap', operands);
  return fromUnit('remap', toUnit('remap', x, fromLow, fromHigh), toLow, toHigh);
}

/** `maximum(factor * log10(x), floor)`. */
export function magToDb(x: Node, factor: number, floor: number): Node {
  const op = applier('magToDb');
  return op('maximum', op('mul', op('log10', x), factor), floor);
}

/** `10 ** (x / factor)`. */
export function dbToMag(x: Node, factor: number): Node {
  const op = applier('dbToMag');
  return op('exp10', op('div', toFloating('dbToMag', x), factor));
}

/** `atan2(imag(z), real(z))`. */
export function angle(z: Node): Node {
  const op = applier('angle');
  return op('atan2', op('imag', z), op('real', z));
}

/** The squared modulus. */
export function squaredModulus(caller: string, z: Node): Node {
  const op = applier(caller);
  if (!isComplex(z.dtype)) return op('square', toFloating(caller, z));
  return op('add', op('square', op('real', z)), op('square', op('imag', z)));
}

/** `x` converted as a store into `target` converts. */
export function storedIn(caller: string, x: Node, target: Strided): Node {
  if (target.dtype !== 'uint8' || x.dtype === 'uint8' || !isClamped(target.memory.data)) {
    return cast(caller, x, target.dtype);
  }
  const op = applier(caller);
  const saturated = op('minimum', op('maximum', cast(caller, x, 'float64'), 0), 255);
  // Adding 2^52 rounds to the nearest integer with ties to even, as a Uint8ClampedArray does.
  return cast(caller, op('sub', op('add', saturated, 2 ** 52), 2 ** 52), 'uint8');
}

/** The operands in their common float dtype, where differences cannot wrap. JavaScript scalars become numbers. */
function inFloatingPoint(caller: string, operands: readonly Node[]): Node[] {
  const dtype = floatingOf(defaultDType(commonType(caller, operands, 'floating')));
  if (isComplex(dtype)) throw unsupportedDType(caller, dtype);
  return operands.map((x) => {
    if (x.type === 'bigint') return applier(caller)('mul', x, 1);
    return x.type === 'number' ? x : cast(caller, x, dtype);
  });
}
