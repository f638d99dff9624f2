import { LanewiseError } from '../core/errors.ts';
import { defaultDType } from '../core/promotion.ts';
import { DerivedShape, formatShape, isKnown, type Shape } from '../core/shape.ts';
import { commonType } from './apply.ts';
import { cast } from './conversion.ts';
import { makeNode, type Node, shapeOf } from './node.ts';
import {
  alone,
  hasKernel,
  multiplied,
  type Product,
  plainTerm,
  productNode,
  productOfTerms,
  termOf,
  transposedTerm,
} from './product.ts';
import { isStructurallySparse } from './sparsity.ts';

/** The usual cases, with nothing around the factors: the right one is a matrix, or a vector. */
const [BY_MATRIX, BY_VECTOR] = [false, true].map(
  (isRightVector): Product => ({
    name: 'matmul',
    combination: alone(productOfTerms(plainTerm(0), plainTerm(1), isRightVector)),
    isPrecise: false,
  }),
);

/** The product of two matrices, or of a matrix and a vector on either side. */
export function matmulNode(left: Node, right: Node, isPrecise: boolean): Node {
  const name = 'matmul';
  const shape = shapeOfProduct(shapeOf(left), shapeOf(right));
  const dtype = defaultDType(commonType(name, [left, right]));
  const operands = [cast(name, left, dtype), cast(name, right, dtype)];
  const isRightVector = shapeOf(right).rank === 1;
  if (operands.every(isStructurallySparse)) {
    // A sparse vector stays a column on the right, so that the matrix is read in its own order.
    const [a, b] = operands.map(plainTerm);
    const term = multiplied(a, isRightVector ? transposedTerm(b) : b);
    return productNode({ name, isPrecise }, alone(term), dtype, shape, true);
  }
  if (!isPrecise && operands[0].kind !== 'apply' && operands[1].kind !== 'apply')
    return makeNode('product', isRightVector ? BY_VECTOR : BY_MATRIX, dtype, shape, operands);
  const [a, b] = operands.map((x) => (hasKernel(dtype, isPrecise) ? termOf(x) : plainTerm(x)));
  return productNode({ name, isPrecise }, alone(productOfTerms(a, b, isRightVector)), dtype, shape);
}

/** The matrix of the products of each element of `left` with each of `right`. */
export function outerNode(left: Node, right: Node): Node {
  const name = 'outer';
  const dtype = defaultDType(commonType(name, [left, right]));
  const shape = new DerivedShape([shapeOf(right), 'cols'], [shapeOf(left), 'cols']);
  const operands = [cast(name, left, dtype), cast(name, right, dtype)];
  const isSparse = operands.every(isStructurallySparse);
  const [a, b] = operands.map((x) => (hasKernel(dtype, false) && !isSparse ? termOf(x) : plainTerm(x)));
  return productNode(
    { name, isPrecise: false },
    alone(multiplied(transposedTerm(a), b)),
    dtype,
    shape,
    isSparse,
  );
}

function shapeOfProduct(left: Shape, right: Shape): Shape {
  const inner = right.rank === 1 ? right.cols : right.rows;
  if (isKnown(left) && isKnown(right) && left.cols !== inner) {
    const needs = `${left.cols} ${right.rank === 1 ? 'elements' : 'rows'}`;
    const turned =
      left.rank === 2 && left.rows === inner
        ? 'left'
        : right.rank === 2 && right.cols === left.cols
          ? 'right'
          : undefined;
    const hint = turned === undefined ? '' : ` Did you mean transpose(${turned})?`;
    const detail = `the left operand is ${formatShape(left)}, so the right needs ${needs}, but it is ${formatShape(right)}.`;
    throw new LanewiseError('SHAPE', 'matmul', detail + hint);
  }
  if (right.rank === 1) return new DerivedShape([left, 'rows']);
  return new DerivedShape([right, 'cols'], left.rank === 1 ? undefined : [left, 'rows']);
}
