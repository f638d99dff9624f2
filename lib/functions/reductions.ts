import { toArrayNode } from '../containers/operand.ts';
import type { ArrayOperand, Fits, TypeOf } from '../containers/operand-types.ts';
import { present } from '../containers/present.ts';
import type {
  Applied,
  CommonType,
  MagnitudeType,
  MeanType,
  Reduced,
  SumType,
  ValueType,
} from '../containers/result-types.ts';
import { requireCount, requireFlag, requireOptions } from '../core/arguments.ts';
import type { RealDType } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { stepsOf } from '../graph/apply.ts';
import { toFloating } from '../graph/conversion.ts';
import type { Node } from '../graph/node.ts';
import { Reduction } from '../graph/reductions.ts';

/** Options of the reductions that add. */
export interface SumOptions {
  /** Accumulates float32 in float64, and carries the rounding errors of float64 along. */
  readonly precise?: boolean;
}

/** Options of `variance` and `std`. */
export interface VarianceOptions extends SumOptions {
  /** The divisor is the number of elements less this: 0, the default, for a population and 1 for a sample. */
  readonly ddof?: number;
}

/** The sum of the elements, or 0 if there are none. Integers accumulate in 64 bits. */
export function sum<X extends ArrayOperand>(x: X, options?: SumOptions): Reduced<X, SumType<TypeOf<X>>> {
  return reduce('sum', x, options, (reduction, node) => reduction.sum(node));
}

/** The mean of the elements, or NaN if there are none. */
export function mean<X extends ArrayOperand>(x: X, options?: SumOptions): Reduced<X, MeanType<TypeOf<X>>> {
  return reduce('mean', x, options, (reduction, node) => reduction.mean(node));
}

/** The mean of the elements' squared magnitudes. */
export function meanSquare<X extends ArrayOperand>(x: X, options?: SumOptions): Reduced<X, 'number'> {
  return reduce('meanSquare', x, options, (reduction, node) => reduction.meanSquare(node));
}

/** The root of the mean of the elements' squared magnitudes. */
export function rms<X extends ArrayOperand>(x: X, options?: SumOptions): Reduced<X, 'number'> {
  return reduce('rms', x, options, (reduction, node) => reduction.rms(node));
}

/** The variance of the elements. A large mean does it no harm. */
export function variance<X extends ArrayOperand>(x: X, options?: VarianceOptions): Reduced<X, 'number'> {
  const { ddof, rest } = splitDdof('variance', options);
  return reduce('variance', x, rest, (reduction, node) => reduction.variance(node, ddof));
}

/** The standard deviation of the elements. */
export function std<X extends ArrayOperand>(x: X, options?: VarianceOptions): Reduced<X, 'number'> {
  const { ddof, rest } = splitDdof('std', options);
  return reduce('std', x, rest, (reduction, node) => reduction.std(node, ddof));
}

/** The sum of the products of paired elements. Neither operand is conjugated. */
export function dot<A extends ArrayOperand, B extends ArrayOperand>(
  a: A,
  b: B & Fits<A>,
  options?: SumOptions,
): Reduced<A, SumType<CommonType<[A, B]>>, B> {
  return reduce('dot', a, options, (reduction, node) => reduction.dot(node, toArrayNode('dot', b)));
}

/** The cosine of the angle between two vectors, from -1 to 1; NaN if one is all zeros. */
export function cosineSimilarity<A extends ArrayOperand<RealDType>, B extends ArrayOperand<RealDType>>(
  a: A,
  b: B & Fits<A>,
  options?: SumOptions,
): Reduced<A, 'number', B> {
  const other = toArrayNode('cosineSimilarity', b);
  return reduce('cosineSimilarity', a, options, (reduction, node) => reduction.cosineSimilarity(node, other));
}

/** Each element divided by the sum of all, which is taken at evaluation. */
export function normalizeSum<X extends ArrayOperand>(x: X): Applied<'floating', [X]> {
  const caller = 'normalizeSum';
  const values = toFloating(caller, toArrayNode(caller, x));
  return present(caller, stepsOf(caller)('div', values, new Reduction(caller).sum(values)));
}

/** The smallest element, or NaN if there is one. For the smaller of two operands, see `minimum`. */
export function min<X extends ArrayOperand<RealDType>>(
  x: X,
  options?: never,
): Reduced<X, ValueType<TypeOf<X>>> {
  refuseSecondOperand('min', 'minimum', options);
  return reduce('min', x, undefined, (reduction, node) => reduction.extreme('min', node));
}

/** The largest element, or NaN if there is one. For the larger of two operands, see `maximum`. */
export function max<X extends ArrayOperand<RealDType>>(
  x: X,
  options?: never,
): Reduced<X, ValueType<TypeOf<X>>> {
  refuseSecondOperand('max', 'maximum', options);
  return reduce('max', x, undefined, (reduction, node) => reduction.extreme('max', node));
}

/** The smallest magnitude of any element. */
export function minAbs<X extends ArrayOperand>(x: X): Reduced<X, MagnitudeType<TypeOf<X>>> {
  return reduce('minAbs', x, undefined, (reduction, node) =>
    reduction.extreme('min', reduction.magnitudes(node)),
  );
}

/** The largest magnitude of any element: the peak of a signal. */
export function maxAbs<X extends ArrayOperand>(x: X): Reduced<X, MagnitudeType<TypeOf<X>>> {
  return reduce('maxAbs', x, undefined, (reduction, node) =>
    reduction.extreme('max', reduction.magnitudes(node)),
  );
}

/** The index of the first smallest element, or of the first NaN. */
export function argmin<X extends ArrayOperand<RealDType>>(x: X): Reduced<X, 'number'> {
  return reduce('argmin', x, undefined, (reduction, node) => reduction.indexOfExtreme('argmin', node));
}

/** The index of the first largest element, or of the first NaN. */
export function argmax<X extends ArrayOperand<RealDType>>(x: X): Reduced<X, 'number'> {
  return reduce('argmax', x, undefined, (reduction, node) => reduction.indexOfExtreme('argmax', node));
}

function reduce<R>(
  caller: string,
  x: unknown,
  options: SumOptions | undefined,
  formula: (reduction: Reduction, node: Node) => Node,
): R {
  const { precise } = requireOptions(caller, options, ['precise']);
  const reduction = new Reduction(caller, requireFlag(caller, 'precise', precise));
  return present(caller, reduction.asValue(formula(reduction, toArrayNode(caller, x))));
}

function splitDdof(caller: string, options: VarianceOptions | undefined): { ddof: number; rest: SumOptions } {
  const { ddof = 0, ...rest } = requireOptions(caller, options, ['ddof', 'precise']);
  return { ddof: requireCount(caller, 'ddof', ddof), rest };
}

function refuseSecondOperand(caller: string, pairwise: string, second: unknown): void {
  if (second === undefined) return;
  const detail = `this reduces one operand to a single value. To compare two, use ${pairwise}(a, b).`;
  throw new LanewiseError('ARGUMENT', caller, detail);
}
