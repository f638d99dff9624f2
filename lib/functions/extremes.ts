import type { ArrayOperand, TypeOf } from '../containers/operand-types.ts';
import { type AxisOption, type NoAxis, reduce, refuseBareAxis } from '../containers/reducing.ts';
import type {
  MagnitudesType,
  MagnitudeType,
  ReducedWith,
  ValueType,
} from '../containers/results/result-types.ts';
import type { RealDType } from '../core/dtype.ts';
import { describe, LanewiseError } from '../core/errors.ts';

/** The smallest element, or NaN if there is one. For the smaller of two operands, see `minimum`. */
export function min<X extends ArrayOperand<RealDType>, O extends AxisOption = NoAxis>(
  x: X,
  options?: O,
): ReducedWith<X, O, TypeOf<X>, ValueType<TypeOf<X>>> {
  refuseSecondOperand('min', 'minimum', x, options);
  return reduce('min', x, options, [], (reduction, node) => reduction.extreme('min', node));
}

/** The largest element, or NaN if there is one. For the larger of two operands, see `maximum`. */
export function max<X extends ArrayOperand<RealDType>, O extends AxisOption = NoAxis>(
  x: X,
  options?: O,
): ReducedWith<X, O, TypeOf<X>, ValueType<TypeOf<X>>> {
  refuseSecondOperand('max', 'maximum', x, options);
  return reduce('max', x, options, [], (reduction, node) => reduction.extreme('max', node));
}

/** The smallest magnitude of any element. */
export function minAbs<X extends ArrayOperand, O extends AxisOption = NoAxis>(
  x: X,
  options?: O,
): ReducedWith<X, O, MagnitudesType<TypeOf<X>>, MagnitudeType<TypeOf<X>>> {
  return reduce('minAbs', x, options, [], (reduction, node) =>
    reduction.extreme('min', reduction.magnitudes(node)),
  );
}

/** The largest magnitude of any element: the peak of a signal. */
export function maxAbs<X extends ArrayOperand, O extends AxisOption = NoAxis>(
  x: X,
  options?: O,
): ReducedWith<X, O, MagnitudesType<TypeOf<X>>, MagnitudeType<TypeOf<X>>> {
  return reduce('maxAbs', x, options, [], (reduction, node) =>
    reduction.extreme('max', reduction.magnitudes(node)),
  );
}

/** The index of the first smallest element, or of the first NaN. In a matrix it counts row after row. */
export function argmin<X extends ArrayOperand<RealDType>, O extends AxisOption = NoAxis>(
  x: X,
  options?: O,
): ReducedWith<X, O, 'float64', 'number'> {
  return reduce('argmin', x, options, [], (reduction, node) => reduction.indexOfExtreme('argmin', node));
}

/** The index of the first largest element, or of the first NaN. In a matrix it counts row after row. */
export function argmax<X extends ArrayOperand<RealDType>, O extends AxisOption = NoAxis>(
  x: X,
  options?: O,
): ReducedWith<X, O, 'float64', 'number'> {
  return reduce('argmax', x, options, [], (reduction, node) => reduction.indexOfExtreme('argmax', node));
}

function refuseSecondOperand(caller: string, pairwise: string, first: unknown, second: unknown): void {
  const isOptions =
    typeof second === 'object' && second !== null && !(Symbol.iterator in second || 'dtype' in second);
  if (second === undefined || isOptions) return;
  const hint = ` To compare each element with ${describe(second)}, use ${pairwise}(a, b).`;
  if (typeof first === 'object') refuseBareAxis(caller, second, hint);
  const detail = `this reduces one operand to a single value. To compare two, use ${pairwise}(a, b).`;
  throw new LanewiseError('ARGUMENT', caller, detail);
}
