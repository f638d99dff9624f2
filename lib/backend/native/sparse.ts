// Compressed storage crosses as three operands: its values, its starts and its indices.
import { type Compressed, lineLength } from '../../core/compressed.ts';
import { type Strided, wholeOf } from '../../core/strided.ts';
import type { SparseRoutines } from '../sparse.ts';
import type { Addon } from './addon.ts';
import { putScale } from './products.ts';
import { bindRoutine, routineNumbers } from './routine-call.ts';

/** The sparse routines on the kernels of `addon.targets[target]`. */
export function nativeSparse(addon: Addon, target: number): SparseRoutines {
  const multiply = bindRoutine(addon, target, 'multiplyCompressed');
  const count = bindRoutine(addon, target, 'countSparseProduct');
  const fill = bindRoutine(addon, target, 'fillSparseProduct');
  const substitute = bindRoutine(addon, target, 'substituteCompressed');
  return {
    multiplyCompressed({ out, alpha, a, conjugateA, b, addend, beta = 1 }): void {
      putScale(0, alpha);
      putScale(2, beta);
      routineNumbers[4] = Number(conjugateA);
      routineNumbers[5] = Number(a.order === 'row-major');
      multiply(out, a.values, ints(a.starts), ints(a.indices), b, addend);
    },
    countSparseProduct(starts, weights, terms): number {
      routineNumbers[0] = lineLength(terms);
      return count(
        ints(starts),
        ints(weights.starts),
        ints(weights.indices),
        ints(terms.starts),
        ints(terms.indices),
      );
    },
    fillSparseProduct(out, weights, terms): void {
      routineNumbers[0] = lineLength(terms);
      fill(...operandsOf(out), ...operandsOf(weights), operandsOf(terms));
    },
    substituteCompressed(b, a, isUpper, isUnit): number {
      routineNumbers[0] = Number(a.order === 'row-major');
      routineNumbers[1] = Number(isUpper);
      routineNumbers[2] = Number(isUnit);
      return substitute(b, ...operandsOf(a));
    },
  };
}

function operandsOf({ values, starts, indices }: Compressed): readonly [Strided, Strided, Strided] {
  return [values, ints(starts), ints(indices)];
}

function ints(array: Int32Array): Strided {
  return wholeOf('native', array, 'int32');
}
