import { toNode, toSourceNode } from '../containers/operand.ts';
import type { Fits, Operand, ShapeOf } from '../containers/operand-types.ts';
import { present } from '../containers/present.ts';
import type { Promotable, SameRank } from '../containers/results/operand-checks.ts';
import type { Applied, CommonShape, Formula, ResultType } from '../containers/results/result-types.ts';
import type { Following } from '../containers/stored-types.ts';
import { refuseExtra } from '../core/arguments.ts';
import { type DType, type RealDType, requireDType } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { where as whereNode } from '../graph/apply.ts';
import { cast as castNode, toBool } from '../graph/conversion.ts';
import * as formulas from '../graph/formulas.ts';
import type { Node } from '../graph/node.ts';

/** `yes` where `condition` is true, and `no` elsewhere. Anything but zero is true. */
export function where<C extends Operand, A extends Operand, B extends Operand>(
  condition: C,
  yes: A & SameRank<C, A> & Fits<C>,
  no: B & SameRank<C, B> & SameRank<A, B> & Fits<C> & Fits<A> & Promotable<[A, B]>,
  ...extra: []
): Following<Formula<ResultType<'closed', [A, B]>, CommonShape<[C, A, B]>>, [C, A, B]> {
  refuseExtra('where', no, extra);
  if (yes === undefined && no === undefined) {
    const detail =
      'expected a condition and two values. To select by a mask use filter, and for an index findIndex.';
    throw new LanewiseError('ARGUMENT', 'where', detail);
  }
  return build('where', (...nodes) => whereNode('where', nodes[0], nodes[1], nodes[2]), condition, yes, no);
}

/** Each element converted to `dtype` as a TypedArray store converts. As a bool, anything but zero is true. */
export function cast<X extends Operand, D extends DType>(
  x: X,
  dtype: D,
  ...extra: []
): Following<Formula<D, ShapeOf<X>, D>, [X], 'all'> {
  refuseExtra('cast', dtype, extra);
  const to = requireDType('cast', dtype);
  const node = toSourceNode('cast', x, to);
  return present('cast', to === 'bool' ? toBool('cast', node) : castNode('cast', node, to));
}

/** Each element clamped to `low` and `high`. NaN stays NaN, and `high` wins if it is below `low`. */
export function clamp<
  X extends Operand<RealDType>,
  L extends Operand<RealDType>,
  H extends Operand<RealDType>,
>(
  x: X,
  low: L & SameRank<X, L> & Fits<X>,
  high: H & SameRank<X, H> & Fits<X> & Fits<L> & Promotable<[X, L, H]>,
  ...extra: []
): Applied<'closed', [X, L, H]> {
  refuseExtra('clamp', high, extra);
  if (low == null || high == null) {
    const detail = 'expected two bounds. For one, use maximum(x, low) or minimum(x, high).';
    throw new LanewiseError('ARGUMENT', 'clamp', detail);
  }
  return build('clamp', formulas.clamp, x, low, high);
}

/** `x * x * x` for each element. */
export function cube<X extends Operand>(x: X, ...extra: []): Applied<'numeric', [X], 'all'> {
  refuseExtra('cube', x, extra);
  return build('cube', formulas.cube, x);
}

/** Maps `low` to 0 and `high` to 1, along a straight line. */
export function toUnit<
  X extends Operand<RealDType>,
  L extends Operand<RealDType>,
  H extends Operand<RealDType>,
>(
  x: X,
  low: L & SameRank<X, L> & Fits<X>,
  high: H & SameRank<X, H> & Fits<X> & Fits<L>,
  ...extra: []
): Applied<'floating', [X, L, H]> {
  refuseExtra('toUnit', high, extra);
  return build('toUnit', (...nodes) => formulas.toUnit('toUnit', ...nodes), x, low, high);
}

/** Maps 0 to `low` and 1 to `high`, along a straight line. */
export function fromUnit<
  X extends Operand<RealDType>,
  L extends Operand<RealDType>,
  H extends Operand<RealDType>,
>(
  x: X,
  low: L & SameRank<X, L> & Fits<X>,
  high: H & SameRank<X, H> & Fits<X> & Fits<L>,
  ...extra: []
): Applied<'floating', [X, L, H]> {
  refuseExtra('fromUnit', high, extra);
  return build('fromUnit', (...nodes) => formulas.fromUnit('fromUnit', ...nodes), x, low, high);
}

/** Maps `fromLow` to `toLow` and `fromHigh` to `toHigh`, along a straight line. */
export function remap<
  X extends Operand<RealDType>,
  A extends Operand<RealDType>,
  B extends Operand<RealDType>,
  C extends Operand<RealDType>,
  D extends Operand<RealDType>,
>(
  x: X,
  fromLow: A & SameRank<X, A> & Fits<X>,
  fromHigh: B & SameRank<X, B> & Fits<X> & Fits<A>,
  toLow: C & SameRank<X, C> & Fits<X> & Fits<A> & Fits<B>,
  toHigh: D & SameRank<X, D> & Fits<X> & Fits<A> & Fits<B> & Fits<C>,
  ...extra: []
): Applied<'floating', [X, A, B, C, D]> {
  refuseExtra('remap', toHigh, extra);
  return build('remap', formulas.remap, x, fromLow, fromHigh, toLow, toHigh);
}

/** The angle of each complex element, from -pi to pi. */
export function angle<X extends Operand>(z: X, ...extra: []): Applied<'floatingPart', [X]> {
  refuseExtra('angle', z, extra);
  return build('angle', formulas.angle, z);
}

/** The squared modulus of each element: `re * re + im * im`. */
export function powerSpectrum<X extends Operand>(z: X, ...extra: []): Applied<'floatingPart', [X]> {
  refuseExtra('powerSpectrum', z, extra);
  return build('powerSpectrum', (node) => formulas.squaredModulus('powerSpectrum', node), z);
}

function build<R>(caller: string, formula: (...nodes: Node[]) => Node, ...operands: unknown[]): R {
  return present(caller, formula(...operands.map((operand) => toNode(caller, operand))));
}
