import { type DType, isComplex, isFloat } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { asMatrix, asRows, rowOf, transposed } from '../core/matrix-views.ts';
import { defaultDType } from '../core/promotion.ts';
import { DerivedShape, formatShape, isKnown, type Shape } from '../core/shape.ts';
import { requireWalkable } from '../core/sizes.ts';
import { isStored } from '../core/store.ts';
import type { Strided } from '../core/strided.ts';
import { commonType, stepsOf } from '../graph/apply.ts';
import { cast } from '../graph/conversion.ts';
import { arrayNode, type Node, type Stage, shapeOf, stageNode } from '../graph/node.ts';
import { portable } from '../graph/recipe.ts';
import { Reduction } from '../graph/reductions.ts';
import { alongAxis } from './axis.ts';
import { multiplied, productOfTerms, termOf, transposedTerm } from './combination.ts';
import { materialize, store } from './evaluate.ts';
import { combinationNode, plainProductNode } from './product-stage.ts';
import { newStorage } from './storage.ts';
import { readAny } from './stored/evaluate.ts';
import { isLean } from './stored/lean.ts';
import { sparseProductNode } from './stored/products.ts';
import { snapshotNode } from './stored/stages.ts';
import { broadcast, transposeOf } from './views.ts';

/** The product of two matrices, or of a matrix and a vector on either side. */
export function matmulNode(left: Node, right: Node, precise: boolean): Node {
  const caller = 'matmul';
  const shape = shapeOfProduct(shapeOf(left), shapeOf(right));
  const dtype = defaultDType(commonType(caller, [left, right]));
  const operands = [cast(caller, left, dtype), cast(caller, right, dtype)];
  if (operands.every(isLean)) return sparseProductNode(caller, operands, dtype, shape, precise);
  if (precise || !hasKernel(dtype)) return stageNode(dotProductsStage(precise), dtype, shape, operands);
  if (operands[0].kind !== 'apply' && operands[1].kind !== 'apply')
    return plainProductNode(operands, dtype, shape);
  const product = productOfTerms(termOf(operands[0]), termOf(operands[1]), shapeOf(right).rank === 1);
  return combinationNode(caller, { products: [product], addend: undefined }, dtype, shape);
}

/** The matrix of the products of each element of `left` with each of `right`. */
export function outerNode(left: Node, right: Node): Node {
  const caller = 'outer';
  const dtype = defaultDType(commonType(caller, [left, right]));
  const shape = new DerivedShape([shapeOf(right), 'cols'], [shapeOf(left), 'cols']);
  const operands = [cast(caller, left, dtype), cast(caller, right, dtype)];
  if (operands.every(isLean)) return sparseProductNode(caller, operands, dtype, shape, false);
  if (hasKernel(dtype)) {
    const [a, b] = operands.map((operand) => termOf(operand));
    return combinationNode(
      caller,
      { products: [multiplied(transposedTerm(a), b)], addend: undefined },
      dtype,
      shape,
    );
  }
  return stageNode(outerStage(caller), dtype, shape, operands);
}

const dotProductsStage = portable(
  'dot products',
  (precise: boolean): Stage => ({
    name: 'matmul by dot products',
    evaluate: ([a, b]: readonly Node[]): Strided => multiplyByRows(a, b, precise),
  }),
);

const outerStage = portable(
  'outer',
  (caller: string): Stage => ({
    name: caller,
    evaluate([a, b]: readonly Node[]): Strided {
      const columns = broadcast(caller, a, 1, shapeOf(b).cols);
      const rows = broadcast(caller, b, 0, shapeOf(a).cols);
      return materialize(caller, stepsOf(caller)('mul', columns, rows));
    },
  }),
);

function hasKernel(dtype: DType): boolean {
  return isFloat(dtype) || isComplex(dtype);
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

/** For integers and for precise products: each row of the result is a set of dot products along an axis. */
function multiplyByRows(left: Node, right: Node, precise: boolean): Strided {
  const caller = 'matmul';
  const [x, y] = [left, right].map((operand) => {
    const storage = readAny(caller, operand);
    return isStored(storage) ? snapshotNode(storage) : arrayNode(storage);
  });
  const result = newStorage(caller, left.dtype, shapeOfProduct(shapeOf(x), shapeOf(y)));
  // A call for each row costs more than its arithmetic when rows are short, so they are made the longer side.
  const isTurned =
    result.rank === 1 ? shapeOf(y).rank === 1 : x.stored || (!y.stored && result.rows > result.cols);
  const out = isTurned && result.rank === 2 ? transposed(result) : asMatrix(result);
  const a = asMatrix(materialize(caller, isTurned ? transposeOf(y) : x));
  requireWalkable(caller, a);
  const b = isTurned ? transposeOf(x) : y;
  const reduction = new Reduction(caller, precise, alongAxis(caller, 0));
  for (let i = 0; i < out.rows; i++) {
    const weights = transposed(asRows(rowOf(caller, a, i), out.cols));
    store(caller, rowOf(caller, out, i), reduction.dot(arrayNode(weights), b));
  }
  return result;
}
