// Reductions along the rows of a formula over structured or sparse operands.

import { newStorage } from '../backend/storage.ts';
import { compressed } from '../core/compressed.ts';
import { type DType, isFloat } from '../core/dtype.ts';
import { columnOf } from '../core/matrix-views.ts';
import { vectorShape } from '../core/shape.ts';
import { partsOf, type Strided, wholeOf } from '../core/strided.ts';
import { evaluateFused, readFused, storeFused } from '../fusion/evaluate.ts';
import { reduceRows, requireElements } from '../fusion/reduce-rows.ts';
import { applier, where } from '../graph/apply.ts';
import { arrayNode, type Node } from '../graph/node.ts';
import { REDUCERS, type ReducerName } from '../graph/reducers.ts';
import { mapInputs } from '../graph/rewrite.ts';
import { densify } from './densify.ts';
import { isSparse, type SplitFormula, splitInOrder, valuesOf } from './formula.ts';
import { asUnary, attains, scanInnerVector, sumOfGaps, type UnaryReducer } from './reductions.ts';
import { outerIndicesOf } from './reorder.ts';
import { reduceSegments } from './segments.ts';
import { sumRows } from './sums.ts';
import { gathered, newValues } from './values.ts';

/** The reduction of each row of bound operands, in new storage. */
export function reduceNonDenseRows(
  caller: string,
  reducer: ReducerName,
  dtype: DType,
  operands: readonly Node[],
): Strided {
  const [name, split] = asUnary(caller, reducer, operands);
  requireElements(caller, name, split.pattern.cols);
  if (split.pattern.cols === 0) return newStorage(caller, dtype, vectorShape(split.pattern.rows));
  if ((name === 'sum' || name === 'compensatedSum') && isFloat(dtype) && isSparse(split)) {
    return sumRows(caller, compressed(split.pattern, valuesOf(caller, split)));
  }
  const fill = fillOfEachRow(caller, split.fill);
  if (fill === undefined) return reduceRows(caller, name, dtype, [arrayNode(densify(caller, split))]);
  const byRows = { ...splitInOrder(caller, split, 'row-major'), fill };
  return evaluateFused(caller, reduceWithGaps(caller, name, dtype, byRows));
}

/** Here the fill is a constant, or a vector with an element for each row. */
function reduceWithGaps(caller: string, name: UnaryReducer, dtype: DType, split: SplitFormula): Node {
  const { pattern, values, fill } = split;
  const op = applier(caller);
  const ofEntries = (): Node => arrayNode(reduceSegments(caller, name, dtype, [values], pattern.indptr));
  const bounds = (indptr: Int32Array): Node => arrayNode(wholeOf(caller, indptr, 'int32'));
  const entries = op('sub', bounds(pattern.indptr.subarray(1)), bounds(pattern.indptr.subarray(0, -1)));
  const gaps = op('sub', pattern.cols, entries);
  switch (name) {
    case 'sum':
    case 'compensatedSum':
    case 'count': {
      const sums = ofEntries();
      return isSparse(split)
        ? sums
        : where(caller, gaps, op('add', sums, sumOfGaps(caller, fill, gaps, dtype)), sums);
    }
    case 'min':
    case 'max': {
      const extremes = ofEntries();
      const withFill = where(caller, entries, op(REDUCERS[name].combiner, extremes, fill), fill);
      return where(caller, gaps, withFill, extremes);
    }
    case 'argmin':
    case 'argmax': {
      const extreme = name === 'argmin' ? 'min' : 'max';
      const best = readFused(caller, reduceWithGaps(caller, extreme, values.dtype, split));
      const bestOfEntries = arrayNode(gathered(caller, best, outerIndicesOf(caller, pattern)));
      const hits = attains(caller, values, bestOfEntries);
      const gapHits = attains(caller, fill, arrayNode(best));
      return indicesOfTrue(caller, { pattern, values: hits, fill: gapHits }, 1);
    }
    case 'first':
    case 'last':
      return indicesOfTrue(caller, split, name === 'first' ? 1 : -1);
  }
}

function indicesOfTrue(caller: string, { pattern, values, fill }: SplitFormula, direction: 1 | -1): Node {
  const hits = partsOf(readFused(caller, values));
  const gapHits = newValues(caller, 'bool', pattern.rows);
  storeFused(caller, gapHits, fill);
  const out = newValues(caller, 'float64', pattern.rows);
  const [indices, isGapHit] = [partsOf(out), partsOf(gapHits)];
  for (let row = 0; row < pattern.rows; row++)
    indices[row] = scanInnerVector(pattern, row, hits, isGapHit[row] !== 0, direction);
  return arrayNode(out);
}

/** A fill that does not change along a row, as that of deviations from each row's mean. Any other gives undefined. */
function fillOfEachRow(caller: string, fill: Node): Node | undefined {
  let isConstant = true;
  const firstColumn = mapInputs(caller, fill, (input) => {
    isConstant &&= input.kind === 'array' && input.detail.colStride === 0;
    return input.kind === 'array' ? arrayNode(columnOf(caller, input.detail, 0)) : input;
  });
  return isConstant ? firstColumn : undefined;
}
