import { currentBackend } from '../backend/registry.ts';
import { requireIndex } from '../core/arguments.ts';
import { DTYPES, type DType, isComplex, isFloat, isInteger } from '../core/dtype.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { overlaps } from '../core/overlap.ts';
import { UNKNOWN, vectorShape } from '../core/shape.ts';
import { isContiguous, readElement, type Strided } from '../core/strided.ts';
import { commonShape, stepsOf } from '../graph/apply.ts';
import { cast, toBool } from '../graph/conversion.ts';
import { arrayNode, type Node, type Placement, type Stage, stageNode } from '../graph/node.ts';
import { portable } from '../graph/recipe.ts';
import { Reduction } from '../graph/reductions.ts';
import { evaluate, evaluateScalar, materialize } from './evaluate.ts';
import { flattened } from './views.ts';

const UNKNOWN_LENGTH = vectorShape(UNKNOWN);

/** The elements of `x` at which `mask` is true. */
export function filterNode(caller: string, x: Node, mask: Node): Node {
  commonShape(caller, [x, mask]);
  return stageNode(filterStage(caller), x.dtype, UNKNOWN_LENGTH, [x, toBool(caller, mask)]);
}

const filterStage = portable(
  'filter',
  (caller: string): Stage => ({
    name: 'filter',
    evaluate(operands: readonly Node[], place: Placement): Strided {
      commonShape(caller, operands);
      const reads = operands.map((operand) => contiguous(caller, flattened(caller, operand)));
      const [values, tests] = reads;
      const kept = evaluateScalar(caller, new Reduction(caller).count(arrayNode(tests)));
      const out = place(vectorShape(Number(kept)), clearOf(reads));
      currentBackend().routines.filter(out, values, tests);
      return out;
    },
  }),
);

/** The elements of `x` at `indices`. */
export function takeNode(x: Node, indices: Node): Node {
  const caller = 'take';
  if (indices.dtype === 'bool' || isComplex(indices.dtype)) {
    const hint = indices.dtype === 'bool' ? ' To select by a mask, use filter.' : '';
    throw new LanewiseError('DTYPE', caller, `expected whole numbers, but got ${indices.dtype}.${hint}`);
  }
  return stageNode(takeStage(caller), x.dtype, indices.shape ?? UNKNOWN_LENGTH, [x, indices]);
}

const takeStage = portable(
  'take',
  (caller: string): Stage => ({
    name: caller,
    evaluate(operands: readonly Node[], place: Placement): Strided {
      const values = contiguous(caller, operands[0]);
      const given = materialize(caller, operands[1]);
      requireIndices(caller, given, values.cols);
      const isWide = given.dtype === 'int64' || values.cols > 2 ** 31;
      const places = contiguous(caller, cast(caller, arrayNode(given), isWide ? 'int64' : 'int32'));
      const out = place(vectorShape(places.cols), clearOf([values, places]));
      currentBackend().routines.take(out, values, places);
      return out;
    },
  }),
);

/** The running sums of `x`. */
export function cumsumNode(x: Node): Node {
  const caller = 'cumsum';
  const terms = x.dtype === 'bool' ? cast(caller, x, 'int8') : x;
  return stageNode(cumsumStage(caller), dtypeOfSums(terms.dtype), x.shape ?? UNKNOWN_LENGTH, [terms]);
}

const cumsumStage = portable(
  'cumsum',
  (caller: string): Stage => ({
    name: caller,
    evaluate([operand]: readonly Node[], place: Placement): Strided {
      const values = contiguous(caller, operand);
      const out = place(vectorShape(values.cols), clearOf([values]));
      currentBackend().routines.cumsum(out, values);
      return out;
    },
  }),
);

/** The elements of a formula side by side in memory, for reading. They are copied only if they must be. */
export function contiguous(caller: string, source: Node): Strided {
  const storage = materialize(caller, source);
  return isContiguous(storage) ? storage : evaluate(caller, arrayNode(storage));
}

/** Whether a routine that reads `reads` can write a target directly. */
function clearOf(reads: readonly Strided[]): (target: Strided) => boolean {
  return (target) => isContiguous(target) && !reads.some((read) => overlaps(target, read));
}

function dtypeOfSums(dtype: DType): DType {
  if (!isInteger(dtype)) return dtype;
  return DTYPES[dtype].kind === 'signed' ? 'int64' : 'uint64';
}

/** The back end clears all the indices at once. Only a refusal goes through them, to name the first bad one. */
function requireIndices(caller: string, indices: Strided, length: number): void {
  if (indices.cols === 0) return;
  const step = stepsOf(caller);
  const reduction = new Reduction(caller);
  const node = arrayNode(indices);
  const extreme = (name: 'min' | 'max'): Node => cast(caller, reduction.extreme(name, node), 'float64');
  let areValid = step('and', step('ge', extreme('min'), 0), step('lt', extreme('max'), length));
  if (isFloat(indices.dtype)) {
    areValid = step('and', areValid, step('not', reduction.count(step('ne', node, step('trunc', node)))));
  }
  if (evaluateScalar(caller, areValid)) return;
  for (let i = 0; i < indices.cols; i++) {
    const index = readElement(indices, indices.offset + i * indices.colStride);
    // As a number, a huge bigint would be named with other digits.
    if (typeof index === 'bigint' && !Number.isSafeInteger(Number(index))) {
      throw unexpected('BOUNDS', caller, `an index below ${length}`, index);
    }
    requireIndex(caller, Number(index), length);
  }
}
