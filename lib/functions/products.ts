import { MatrixSpan } from '../containers/matrix-span.ts';
import { Operable } from '../containers/operable.ts';
import { toArrayNode, toMatrixNode, toVectorNode } from '../containers/operand.ts';
import type { ArrayOperand, LengthOf, ShapeOf, TypeOf } from '../containers/operand-types.ts';
import { present } from '../containers/present.ts';
import type {
  Conformable,
  ProductIn,
  ProductOf,
  Reversed,
  Transposed,
} from '../containers/results/matrix-types.ts';
import type { CommonType, Formula, ShapeUnlessTraced } from '../containers/results/result-types.ts';
import { StoredMatrix, transposedView } from '../containers/stored-matrix.ts';
import type { Following, ProductKind } from '../containers/stored-types.ts';
import { refuseExtra, requireCount, requireFlag, requireOptions } from '../core/arguments.ts';
import { type DType, isComplex, isInteger, requireDType } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { transposed } from '../core/matrix-views.ts';
import { isLesserKind } from '../core/promotion.ts';
import { apply } from '../graph/apply.ts';
import { cast } from '../graph/conversion.ts';
import { matmulNode, outerNode } from '../graph/matmul.ts';
import { type Node, shapeOf } from '../graph/node.ts';
import { Reduction } from '../graph/reductions.ts';
import { broadcast, transposeOf } from '../routines/views.ts';

/**
 * The product of two matrices, or of a matrix and a vector on either side; of two vectors it is their `dot`. It is
 * lazy: scalars, transposes and an addend around it go into the same kernel call, and a chain is ordered by cost.
 * With `precise` each element is a precise `dot`, which is far slower. An integer product wraps in its operands' dtype,
 * as NumPy's does; `dtype` names another to multiply and add in.
 * @example assign(C, matmul(transpose(A), B).mul(2).add(C))
 * @example matmul(Matrix.from([[100, 100]], 'int8'), Int8Array.of(100, 100), { dtype: 'int32' })
 */
export function matmul<A extends ArrayOperand, B extends ArrayOperand, D extends DType>(
  a: A,
  b: B & Conformable<A, B>,
  options: { readonly precise?: boolean; readonly dtype: D },
): ProductIn<D, A, B>;
export function matmul<A extends ArrayOperand, B extends ArrayOperand>(
  a: A,
  b: B & Conformable<A, B>,
  options?: { readonly precise?: boolean; readonly dtype?: undefined },
): ProductOf<A, B>;
export function matmul(
  a: ArrayOperand,
  b: ArrayOperand,
  options?: { readonly precise?: boolean; readonly dtype?: DType },
): unknown {
  const caller = 'matmul';
  const given = options === undefined ? undefined : requireOptions(caller, options, ['precise', 'dtype']);
  const precise = given !== undefined && requireFlag(caller, 'precise', given.precise);
  const dtype = given?.dtype === undefined ? undefined : requireDType(caller, given.dtype);
  const left = factorIn(dtype, toArrayNode(caller, a));
  const right = factorIn(dtype, toArrayNode(caller, b));
  if (shapeOf(left).rank === 2 || shapeOf(right).rank === 2)
    return present(caller, matmulNode(left, right, precise));
  const reduction = new Reduction(caller, precise);
  if (dtype === undefined || !(isInteger(dtype) || dtype === 'bool'))
    return present(caller, reduction.asValue(reduction.dot(left, right)));
  // A 64-bit total keeps the low bits, which a number would lose.
  const total = reduction.dot(cast(caller, left, 'int64'), cast(caller, right, 'int64'));
  return present(caller, reduction.asValue(cast(caller, total, dtype)));
}

/** `factor` in `dtype`, which may be narrower but not of a lesser kind: NumPy's "same kind" rule. */
function factorIn(dtype: DType | undefined, factor: Node): Node {
  if (dtype === undefined) return factor;
  if (!isLesserKind(dtype, factor.dtype)) return cast('matmul', factor, dtype);
  const detail = `${dtype} cannot hold the ${factor.dtype} values of an operand. Name another dtype, or cast the operand first.`;
  throw new LanewiseError('DTYPE', 'matmul', detail);
}

/**
 * The matrix of the products of each element of `a` with each element of `b`. Neither is conjugated.
 * @example addAssign(A, outer(x, y).mul(alpha)) // one rank-1 update
 */
export function outer<A extends ArrayOperand, B extends ArrayOperand>(
  a: A,
  b: B,
  ...extra: []
): ProductKind<
  Formula<CommonType<[A, B]>, ShapeUnlessTraced<A | B, readonly [LengthOf<A>, LengthOf<B>]>>,
  A,
  B
> {
  refuseExtra('outer', b, extra);
  return present('outer', outerNode(toVectorNode('outer', a), toVectorNode('outer', b)));
}

/** A matrix with rows and columns exchanged, without a copy; writable if `x` is. A vector is its own transpose. */
export function transpose<X extends ArrayOperand>(x: X, ...extra: []): Transposed<X>;
export function transpose(x: ArrayOperand, ...extra: []): unknown {
  refuseExtra('transpose', x, extra);
  if (x instanceof MatrixSpan) return new MatrixSpan(transposed(x.node.detail));
  if (x instanceof StoredMatrix) return transposedView(x);
  const node = toArrayNode('transpose', x);
  return shapeOf(node).rank === 1 && x instanceof Operable ? x : present('transpose', transposeOf(node));
}

/** The conjugate of the transpose, without a copy. */
export function adjoint<X extends ArrayOperand>(
  x: X,
  ...extra: []
): Following<Formula<TypeOf<X>, Reversed<ShapeOf<X>>>, [X], 'all'> {
  refuseExtra('adjoint', x, extra);
  const turned = transposeOf(toArrayNode('adjoint', x));
  return present('adjoint', isComplex(turned.dtype) ? apply('conj', [turned]) : turned);
}

/**
 * A matrix in which every row is `vector`, without copies. `rows` is their number, or a matrix that has that many.
 * @example A.sub(broadcastRows(A.mean({ axis: 0 }), A)) // centres each column
 */
export function broadcastRows<X extends ArrayOperand>(
  vector: X,
  rows: number | ArrayOperand,
  ...extra: []
): Formula<TypeOf<X>, ShapeUnlessTraced<X, readonly [number, LengthOf<X>]>> {
  refuseExtra('broadcastRows', rows, extra);
  return present('broadcastRows', repeat('broadcastRows', vector, 0, rows));
}

/**
 * A matrix in which every column is `vector`, without copies. `cols` is their number, or a matrix that has that many.
 * @example A.div(broadcastColumns(A.sum({ axis: 1 }), A)) // makes each row sum to 1
 */
export function broadcastColumns<X extends ArrayOperand>(
  vector: X,
  cols: number | ArrayOperand,
  ...extra: []
): Formula<TypeOf<X>, ShapeUnlessTraced<X, readonly [LengthOf<X>, number]>> {
  refuseExtra('broadcastColumns', cols, extra);
  return present('broadcastColumns', repeat('broadcastColumns', vector, 1, cols));
}

function repeat(caller: string, vector: unknown, axis: 0 | 1, count: unknown): Node {
  const times =
    typeof count === 'object'
      ? toMatrixNode(caller, count)
      : requireCount(caller, axis === 0 ? 'rows' : 'cols', count);
  return broadcast(caller, toVectorNode(caller, vector), axis, times);
}
