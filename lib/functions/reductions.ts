import { toArrayNode } from '../containers/operand.ts';
import type { ArrayOperand, Fits, TypeOf } from '../containers/operand-types.ts';
import { present } from '../containers/present.ts';
import { type AxisOption, type NoAxis, reduce } from '../containers/reducing.ts';
import type {
  Applied,
  CommonType,
  MeanType,
  ReducedWith,
  ResultType,
  RunningSumType,
  SumType,
} from '../containers/results/result-types.ts';
import { refuseExtra, requireCount } from '../core/arguments.ts';
import type { RealDType } from '../core/dtype.ts';
import { applier } from '../graph/apply.ts';
import { toFloating } from '../graph/conversion.ts';
import { Reduction } from '../graph/reductions.ts';

/** Options of the reductions that add. */
export interface SumOptions extends AxisOption {
  /** Accumulates float32 in float64, and compensates the rounding errors of float64. */
  readonly precise?: boolean;
}

/** Options of `variance` and `std`. */
export interface VarianceOptions extends SumOptions {
  /** The divisor is the number of elements less this: 0, the default, for a population and 1 for a sample. */
  readonly ddof?: number;
}

/** The sum of the elements, or 0 if there are none. Integers accumulate in 64 bits. */
export function sum<X extends ArrayOperand, O extends SumOptions = NoAxis>(
  x: X,
  options?: O,
): ReducedWith<X, O, RunningSumType<TypeOf<X>>, SumType<TypeOf<X>>> {
  return reduce('sum', x, options, ['precise'], (reduction, node) => reduction.sum(node));
}

/** The mean of the elements, or NaN if there are none. */
export function mean<X extends ArrayOperand, O extends SumOptions = NoAxis>(
  x: X,
  options?: O,
): ReducedWith<X, O, ResultType<'floating', [X]>, MeanType<TypeOf<X>>> {
  return reduce('mean', x, options, ['precise'], (reduction, node) => reduction.mean(node));
}

/** The mean of the elements' squared magnitudes. */
export function meanSquare<X extends ArrayOperand, O extends SumOptions = NoAxis>(
  x: X,
  options?: O,
): ReducedWith<X, O, ResultType<'floatingPart', [X]>, 'number'> {
  return reduce('meanSquare', x, options, ['precise'], (reduction, node) => reduction.meanSquare(node));
}

/** The root of the mean of the elements' squared magnitudes. */
export function rms<X extends ArrayOperand, O extends SumOptions = NoAxis>(
  x: X,
  options?: O,
): ReducedWith<X, O, ResultType<'floatingPart', [X]>, 'number'> {
  return reduce('rms', x, options, ['precise'], (reduction, node) => reduction.rms(node));
}

/** The variance of the elements. It stays accurate when the mean is large. */
export function variance<X extends ArrayOperand, O extends VarianceOptions = NoAxis>(
  x: X,
  options?: O,
): ReducedWith<X, O, ResultType<'floatingPart', [X]>, 'number'> {
  return reduce('variance', x, options, ['precise', 'ddof'], (reduction, node) =>
    reduction.variance(node, requireCount('variance', 'ddof', options?.ddof ?? 0)),
  );
}

/** The standard deviation of the elements. */
export function std<X extends ArrayOperand, O extends VarianceOptions = NoAxis>(
  x: X,
  options?: O,
): ReducedWith<X, O, ResultType<'floatingPart', [X]>, 'number'> {
  return reduce('std', x, options, ['precise', 'ddof'], (reduction, node) =>
    reduction.std(node, requireCount('std', 'ddof', options?.ddof ?? 0)),
  );
}

/** The sum of the products of paired elements. Neither operand is conjugated. */
export function dot<A extends ArrayOperand, B extends ArrayOperand, O extends SumOptions = NoAxis>(
  a: A,
  b: B & Fits<A>,
  options?: O,
): ReducedWith<A, O, RunningSumType<CommonType<[A, B]>>, SumType<CommonType<[A, B]>>, B> {
  return reduce('dot', a, options, ['precise'], (reduction, node) =>
    reduction.dot(node, toArrayNode('dot', b)),
  );
}

/** The cosine of the angle between two vectors, from -1 to 1; NaN if one is all zeros. */
export function cosineSimilarity<
  A extends ArrayOperand<RealDType>,
  B extends ArrayOperand<RealDType>,
  O extends SumOptions = NoAxis,
>(a: A, b: B & Fits<A>, options?: O): ReducedWith<A, O, ResultType<'floating', [A, B]>, 'number', B> {
  return reduce('cosineSimilarity', a, options, ['precise'], (reduction, node) =>
    reduction.cosineSimilarity(node, toArrayNode('cosineSimilarity', b)),
  );
}

/** Each element divided by the sum of all, which is taken at evaluation. */
export function normalizeSum<X extends ArrayOperand>(x: X, ...extra: []): Applied<'floating', [X]> {
  refuseExtra('normalizeSum', x, extra);
  const caller = 'normalizeSum';
  const values = toFloating(caller, toArrayNode(caller, x));
  return present(caller, applier(caller)('div', values, new Reduction(caller).sum(values)));
}
