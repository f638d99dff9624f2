import { newIndices } from '../../core/compressed.ts';
import type { DType } from '../../core/dtype.ts';
import { matrixShape } from '../../core/shape.ts';
import { packed, type Strided } from '../../core/strided.ts';
import { arrayNode, type Node } from '../../graph/node.ts';
import type { ReducerName } from '../../graph/opcodes.ts';
import { gathered, newValues, partsOf } from '../../sparse/values.ts';
import { materialize } from '../evaluate.ts';
import { foldRows } from '../fold-rows.ts';

/**
 * The fold of each segment of vector formulas, from `starts[k]` to below `starts[k + 1]`, or 0 for an empty one.
 * Segments of one length are gathered into a matrix and folded along its rows, so the dense kernels do the arithmetic.
 * There are at most the root of twice as many lengths as elements.
 */
export function foldSegments(
  caller: string,
  name: ReducerName,
  dtype: DType,
  operands: readonly Node[],
  starts: Int32Array,
): Strided {
  const inputs = operands.map((operand) => materialize(caller, operand));
  const out = newValues(caller, dtype, starts.length - 1);
  const results = partsOf(out);
  for (const [length, segments] of segmentsByLength(starts)) {
    const positions = newIndices(caller, length * segments.length);
    for (let row = 0, place = 0; row < segments.length; row++) {
      for (let k = 0; k < length; k++) positions[place++] = starts[segments[row]] + k;
    }
    const matrices = inputs.map((input) => {
      const { memory } = gathered(caller, input, positions);
      return arrayNode(packed(input.dtype, memory, matrixShape(segments.length, length), 'row-major'));
    });
    const folded = partsOf(foldRows(caller, name, dtype, matrices));
    for (let row = 0; row < segments.length; row++) results[segments[row]] = folded[row];
  }
  return out;
}

function segmentsByLength(starts: Int32Array): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  for (let segment = 0; segment < starts.length - 1; segment++) {
    const length = starts[segment + 1] - starts[segment];
    const group = groups.get(length);
    if (group !== undefined) group.push(segment);
    else if (length > 0) groups.set(length, [segment]);
  }
  return groups;
}
