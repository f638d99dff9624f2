import { toArrayNode, toMatrixNode } from '../containers/operand.ts';
import type { ArrayOperand, ShapeOf, TypeOf } from '../containers/operand-types.ts';
import { isTracing, present } from '../containers/present.ts';
import { type Along, type AxisOption, type NoAxis, reduce, refuseBareAxis } from '../containers/reducing.ts';
import type { Reduced, ReducedWith, ResultType, SumType } from '../containers/results/result-types.ts';
import { refuseExtra, requireOptions } from '../core/arguments.ts';
import { floatingOf, realOf } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { UNKNOWN, vectorShape } from '../core/shape.ts';
import { applier } from '../graph/apply.ts';
import { toFloating } from '../graph/conversion.ts';
import { constantNode, isNonDenseLeaf, type Node, shapeOf } from '../graph/node.ts';
import { Reduction, SAFE_SQUARES } from '../graph/reductions.ts';
import { evaluateScalar, shaped } from '../plan/evaluate.ts';
import { alongAxis } from '../routines/axis-reductions.ts';
import { viewOf } from '../routines/views.ts';

/** The sum of a vector's magnitudes; of a matrix, the largest such sum of a column. */
export function norm1<X extends ArrayOperand, O extends AxisOption = NoAxis>(
  x: X,
  options?: O,
): ReducedWith<X, O, ResultType<'floatingPart', [X]>, 'number'> {
  return reduce('norm1', x, options, [], (reduction, node) =>
    isWholeMatrix(node, options) ? largestSum('norm1', node, 0) : reduction.sum(magnitudes('norm1', node)),
  );
}

/** The largest of a vector's magnitudes, or 0 if it has none; of a matrix, the largest sum of them in a row. */
export function normInf<X extends ArrayOperand, O extends AxisOption = NoAxis>(
  x: X,
  options?: O,
): ReducedWith<X, O, ResultType<'floatingPart', [X]>, 'number'> {
  return reduce('normInf', x, options, [], (reduction, node) =>
    isWholeMatrix(node, options)
      ? largestSum('normInf', node, 1)
      : reduction.peak(magnitudes('normInf', node)),
  );
}

/** The Euclidean length of a vector, or of each along an axis. It neither overflows nor underflows on the way. */
export function norm2<X extends ArrayOperand, O extends AxisOption = NoAxis>(
  x: X,
  options?: O,
): ReducedWith<X, O, ResultType<'floatingPart', [X]>, 'number'> {
  return reduce('norm2', x, options, [], (reduction, node) => {
    if (!isWholeMatrix(node, options))
      return options?.axis === undefined ? length('norm2', node) : reduction.norm2(node);
    const detail =
      "a matrix's 2-norm is its largest singular value. For the root of its sum of squares use normFrobenius.";
    throw new LanewiseError('SHAPE', 'norm2', detail);
  });
}

/** The root of the sum of all the squared magnitudes. It neither overflows nor underflows on the way. */
export function normFrobenius<X extends ArrayOperand>(x: X, ...extra: []): Reduced<X, 'number'> {
  refuseExtra('normFrobenius', x, extra, 'Along an axis, use norm2({ axis }).');
  return reduce('normFrobenius', x, undefined, [], (_, node) => length('normFrobenius', node));
}

/**
 * Where the first element of the largest magnitude is, or the first NaN: an index, or in a matrix `[i, j]`. Along an
 * axis, it is the index in each column or row.
 */
export function argmaxAbs<X extends ArrayOperand>(
  x: X,
  options: Along,
): ReducedWith<X, Along, 'float64', 'number'>;
export function argmaxAbs<X extends ArrayOperand>(
  x: X,
): ShapeOf<X> extends readonly [number, number] ? [i: number, j: number] : Reduced<X, 'number'>;
export function argmaxAbs(x: ArrayOperand, options?: AxisOption): unknown {
  const caller = 'argmaxAbs';
  refuseBareAxis(caller, options);
  const indexIn = (reduction: Reduction, node: Node): Node =>
    reduction.indexOfExtreme('argmax', reduction.magnitudes(node));
  const node = toArrayNode(caller, x);
  if (!isWholeMatrix(node, requireOptions(caller, options, ['axis'])))
    return reduce(caller, x, options, [], indexIn);
  const matrix = !node.fusible ? shaped(caller, node) : node;
  const index = Number(evaluateScalar(caller, indexIn(new Reduction(caller), matrix)));
  const { cols } = shapeOf(matrix);
  return [Math.floor(index / cols), index % cols];
}

/** The sum of a matrix's main diagonal. */
export function trace<X extends ArrayOperand>(x: X, ...extra: []): Reduced<X, SumType<TypeOf<X>>> {
  refuseExtra('trace', x, extra);
  const caller = 'trace';
  const diagonal = viewOf(caller, toMatrixNode(caller, x), vectorShape(UNKNOWN), {
    kind: 'diagonal',
    index: 0,
  });
  const reduction = new Reduction(caller);
  return present(caller, reduction.asValue(reduction.sum(diagonal)));
}

function isWholeMatrix(node: Node, options: AxisOption | undefined): boolean {
  return shapeOf(node).rank === 2 && options?.axis === undefined;
}

function magnitudes(caller: string, x: Node): Node {
  return applier(caller)('abs', toFloating(caller, x));
}

function largestSum(caller: string, matrix: Node, axis: 0 | 1): Node {
  const sums = new Reduction(caller, false, alongAxis(caller, axis)).sum(magnitudes(caller, matrix));
  return new Reduction(caller).peak(sums);
}

/** Where the first sum of squares can be evaluated now, it nearly always makes the second pass unnecessary. */
function length(caller: string, x: Node): Node {
  const reduction = new Reduction(caller);
  if (
    x.symbolic ||
    (!x.fusible && !isNonDenseLeaf(x)) ||
    isTracing() ||
    realOf(floatingOf(x.dtype)) !== 'float64'
  )
    return reduction.norm2(x);
  const squares = Number(evaluateScalar(caller, reduction.sumOfSquares(x)));
  const isSafe = squares >= SAFE_SQUARES.low && squares <= SAFE_SQUARES.high;
  return isSafe ? constantNode(Math.sqrt(squares)) : reduction.norm2(x);
}
