import { currentBackend } from '../backend/registry.ts';
import { requireIndex } from '../core/arguments.ts';
import { isComplex, isInteger, widestOf } from '../core/dtype.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { overlaps } from '../core/overlap.ts';
import { UNKNOWN, vectorShape } from '../core/shape.ts';
import { isContiguous, readElement, type Strided } from '../core/strided.ts';
import { readContiguous, readFused, valueOfFused } from '../fusion/evaluate.ts';
import { applier, commonShape } from '../graph/apply.ts';
import { cast, toBool } from '../graph/conversion.ts';
import { arrayNode, type Node, routineNode } from '../graph/node.ts';
import { Reduction } from '../graph/reductions.ts';
import { type Placement, type Routine, serializable } from '../graph/routine.ts';
import { TYPINGS } from '../graph/typing.ts';
import { asOneRow } from './views.ts';

const UNKNOWN_LENGTH = vectorShape(UNKNOWN);

/** The elements of `x` at which `mask` is true. */
export function filterNode(caller: string, x: Node, mask: Node): Node {
  commonShape(caller, [x, mask]);
  return routineNode(filterRoutine(caller), x.dtype, UNKNOWN_LENGTH, [x, toBool(caller, mask)]);
}

const filterRoutine = serializable(
  'filter',
  (caller: string): Routine => ({
    name: 'filter',
    canWrite,
    run(operands: readonly Node[], place: Placement): Strided {
      commonShape(caller, operands);
      const [values, tests] = operands.map((operand) =>
        readContiguous(caller, arrayNode(asOneRow(caller, operand))),
      );
      const kept = valueOfFused(caller, new Reduction(caller).count(arrayNode(tests)));
      const out = place(vectorShape(Number(kept)));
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
    throw new LanewiseError('DTYPE', caller, `expected integer indices, but got ${indices.dtype}.${hint}`);
  }
  return routineNode(takeRoutine(caller), x.dtype, indices.shape ?? UNKNOWN_LENGTH, [x, indices]);
}

const takeRoutine = serializable(
  'take',
  (caller: string): Routine => ({
    name: caller,
    canWrite,
    run(operands: readonly Node[], place: Placement): Strided {
      const values = readContiguous(caller, operands[0]);
      const given = readFused(caller, operands[1]);
      requireIndices(caller, given, values.cols);
      const isWide = given.dtype === 'int64' || values.cols > 2 ** 31;
      const indices = readContiguous(caller, cast(caller, arrayNode(given), isWide ? 'int64' : 'int32'));
      const out = place(vectorShape(indices.cols));
      currentBackend().routines.take(out, values, indices);
      return out;
    },
  }),
);

/** The running sums of `x`. */
export function cumsumNode(x: Node): Node {
  const caller = 'cumsum';
  const terms = cast(caller, x, TYPINGS.numeric.compute(x.dtype));
  const dtype = isInteger(terms.dtype) ? widestOf(terms.dtype) : terms.dtype;
  return routineNode(cumsumRoutine(caller), dtype, x.shape ?? UNKNOWN_LENGTH, [terms]);
}

const cumsumRoutine = serializable(
  'cumsum',
  (caller: string): Routine => ({
    name: caller,
    canWrite,
    run([operand]: readonly Node[], place: Placement): Strided {
      const values = readContiguous(caller, operand);
      const out = place(vectorShape(values.cols));
      currentBackend().routines.cumsum(out, values);
      return out;
    },
  }),
);

/** The back ends' routines write contiguous memory that overlaps no operand. */
function canWrite(target: Strided, operands: readonly Node[]): boolean {
  return (
    isContiguous(target) &&
    operands.every(({ kind, detail }) => kind === 'array' && !overlaps(target, detail))
  );
}

/** The back end checks all the indices at once. Only after a failure are they scanned, to name the first bad one. */
function requireIndices(caller: string, indices: Strided, length: number): void {
  if (indices.cols === 0) return;
  const op = applier(caller);
  const reduction = new Reduction(caller);
  const node = arrayNode(indices);
  const extreme = (name: 'min' | 'max'): Node => cast(caller, reduction.extreme(name, node), 'float64');
  let areValid = op('and', op('ge', extreme('min'), 0), op('lt', extreme('max'), length));
  if (!isInteger(indices.dtype)) {
    areValid = op('and', areValid, op('not', reduction.count(op('ne', node, op('trunc', node)))));
  }
  if (valueOfFused(caller, areValid)) return;
  for (let i = 0; i < indices.cols; i++) {
    const index = readElement(indices, indices.offset + i * indices.colStride);
    // As a number, a huge bigint would be named with other digits.
    if (typeof index === 'bigint' && !Number.isSafeInteger(Number(index))) {
      throw unexpected('BOUNDS', caller, `an index below ${length}`, index);
    }
    requireIndex(caller, Number(index), length);
  }
}
