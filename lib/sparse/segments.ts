import { newIndices } from '../core/compressed.ts';
import type { DType } from '../core/dtype.ts';
import { matrixShape } from '../core/shape.ts';
import { layout, partsOf, type Strided } from '../core/strided.ts';
import { readFused } from '../fusion/evaluate.ts';
import { reduceRows } from '../fusion/reduce-rows.ts';
import { arrayNode, type Node } from '../graph/node.ts';
import type { ReducerName } from '../graph/reducers.ts';
import { groupByOuterIndex } from './reorder.ts';
import { gathered, newValues } from './values.ts';

/**
 * The reduction of each segment of vector formulas, from `indptr[k]` to below `indptr[k + 1]`, or 0 for an empty one.
 * Segments of one length are gathered into a matrix and reduced along its rows, so the dense kernels do the arithmetic.
 * There are at most the root of twice as many lengths as elements.
 */
export function reduceSegments(
  caller: string,
  name: ReducerName,
  dtype: DType,
  operands: readonly Node[],
  indptr: Int32Array,
): Strided {
  const inputs = operands.map((operand) => readFused(caller, operand));
  const out = newValues(caller, dtype, indptr.length - 1);
  const results = partsOf(out);
  for (const [length, segments] of segmentsByLength(caller, indptr)) {
    const positions = positionsIn(caller, indptr, segments, length);
    const shape = matrixShape(segments.length, length);
    const matrices = inputs.map((input) =>
      arrayNode(layout(gathered(caller, input, positions), shape, 0, length, 1)),
    );
    const reduced = partsOf(reduceRows(caller, name, dtype, matrices));
    for (let row = 0; row < segments.length; row++) results[segments[row]] = reduced[row];
  }
  return out;
}

function positionsIn(caller: string, indptr: Int32Array, segments: Int32Array, length: number): Int32Array {
  const positions = newIndices(caller, length * segments.length);
  for (let row = 0; row < segments.length; row++) {
    const start = indptr[segments[row]];
    for (let k = 0; k < length; k++) positions[row * length + k] = start + k;
  }
  return positions;
}

/** The segments of each length above 0. */
function* segmentsByLength(
  caller: string,
  indptr: Int32Array,
): Generator<[length: number, segments: Int32Array]> {
  const lengths = newIndices(caller, indptr.length - 1);
  let longest = 0;
  for (let k = 0; k < lengths.length; k++) {
    lengths[k] = indptr[k + 1] - indptr[k];
    longest = Math.max(longest, lengths[k]);
  }
  const rowForEachLength = matrixShape(longest + 1, 0);
  const { pattern, sources } = groupByOuterIndex(caller, rowForEachLength, 'row-major', lengths, lengths);
  for (let length = 1; length <= longest; length++) {
    const [first, end] = [pattern.indptr[length], pattern.indptr[length + 1]];
    if (first < end) yield [length, sources.subarray(first, end)];
  }
}
