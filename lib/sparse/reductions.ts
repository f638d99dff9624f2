// Reductions of all the elements of a formula over structured or sparse operands.
import type { Pattern } from '../core/compressed.ts';
import { type DType, isFloat } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { partsOf } from '../core/strided.ts';
import { readFused, valueOfFused } from '../fusion/evaluate.ts';
import { applier } from '../graph/apply.ts';
import { cast } from '../graph/conversion.ts';
import { arrayNode, constantNode, makeNode, type Node } from '../graph/node.ts';
import { REDUCERS, type ReducerName } from '../graph/reducers.ts';
import { densify } from './densify.ts';
import { isSparse, type SplitFormula, splitFormula, splitInOrder } from './formula.ts';

/** A reducer of one operand. */
export type UnaryReducer = Exclude<ReducerName, 'dot'>;

/** A reduction as that of one split formula: a dot product is the sum of the products. */
export function asUnary(
  caller: string,
  name: ReducerName,
  operands: readonly Node[],
): [UnaryReducer, SplitFormula] {
  if (name !== 'dot') return [name, splitFormula(caller, operands[0])];
  return ['sum', splitFormula(caller, applier(caller)('mul', ...operands))];
}

/** A reduction of bound operands, as a scalar formula that reads only dense ones. */
export function reduceNonDense(
  caller: string,
  reducer: ReducerName,
  dtype: DType,
  operands: readonly Node[],
): Node {
  const [name, split] = asUnary(caller, reducer, operands);
  const { pattern, values, fill } = split;
  const reduce = (x: Node): Node => makeNode('reduce', name, dtype, undefined, [x]);
  if (fill.shape !== undefined) return reduce(arrayNode(densify(caller, split)));
  const gaps = pattern.rows * pattern.cols - pattern.indices.length;
  const op = applier(caller);
  switch (name) {
    case 'min':
    case 'max':
      // A second operand lets the reduction have no elements: see `Scope.peak`.
      if (gaps === 0) return makeNode('reduce', name, dtype, undefined, [values, ...operands.slice(1)]);
      return pattern.indices.length === 0 ? fill : op(REDUCERS[name].combiner, reduce(values), fill);
    case 'argmin':
    case 'argmax': {
      const best = reduceNonDense(caller, name === 'argmin' ? 'min' : 'max', values.dtype, operands);
      const value = constantNode(valueOfFused(caller, best), values.dtype);
      const hits = { pattern, values: attains(caller, values, value), fill: attains(caller, fill, value) };
      return indexOfTrue(caller, hits, 1);
    }
    case 'first':
    case 'last':
      return indexOfTrue(caller, split, name === 'first' ? 1 : -1);
    case 'sum':
    case 'compensatedSum':
    case 'count':
      if (gaps === 0 || isSparse(split)) return reduce(values);
      return op('add', reduce(values), sumOfGaps(caller, fill, constantNode(gaps), dtype));
  }
}

/** What `gaps` elements of `fill` add to a sum or a count of `dtype`. */
export function sumOfGaps(caller: string, fill: Node, gaps: Node, dtype: DType): Node {
  const wide = isFloat(dtype) ? 'float64' : dtype;
  return cast(caller, applier(caller)('mul', cast(caller, fill, wide), cast(caller, gaps, wide)), dtype);
}

/** Where `x` is the extreme `best`, which is NaN if any element is. */
export function attains(caller: string, x: Node, best: Node): Node {
  const op = applier(caller);
  return op('or', op('eq', x, best), op('isNaN', x));
}

/** The first (`direction` 1) or last (-1) inner index whose element is true, or -1. `hits` has a byte for each entry. */
export function scanInnerVector(
  { indptr, indices, cols }: Pattern,
  outer: number,
  hits: ArrayLike<number>,
  isGapTrue: boolean,
  direction: 1 | -1,
): number {
  let entry = direction === 1 ? indptr[outer] : indptr[outer + 1] - 1;
  let next = direction === 1 ? 0 : cols - 1;
  for (
    let left = indptr[outer + 1] - indptr[outer];
    left > 0;
    left--, entry += direction, next += direction
  ) {
    if (isGapTrue && indices[entry] !== next) return next;
    if (hits[entry] !== 0) return indices[entry];
  }
  return isGapTrue && next < cols ? next : -1;
}

/** Counts row after row, as an index into a dense matrix does. */
function indexOfTrue(caller: string, bools: SplitFormula, direction: 1 | -1): Node {
  const { pattern, values, fill } = splitInOrder(caller, bools, 'row-major');
  const hits = partsOf(readFused(caller, values));
  const isGapTrue = valueOfFused(caller, fill) === true;
  for (let row = direction === 1 ? 0 : pattern.rows - 1; row >= 0 && row < pattern.rows; row += direction) {
    const col = scanInnerVector(pattern, row, hits, isGapTrue, direction);
    if (col < 0) continue;
    const index = row * pattern.cols + col;
    if (Number.isSafeInteger(index)) return constantNode(index, 'float64');
    const detail = `the flat index of element (${row}, ${col}) exceeds 2^53. Search one row or a smaller view.`;
    throw new LanewiseError('LIMIT', caller, detail);
  }
  return constantNode(-1, 'float64');
}
