// Compressed storage crosses as three operands: its values, its starts and its indices.
import { type Compressed, lineLength } from '../../core/compressed.ts';
import { type Strided, wholeOf } from '../../core/strided.ts';
import type { SparseRoutines } from '../sparse.ts';
import { putScale } from './products.ts';
import { type Bind, routineNumbers } from './routine-call.ts';

/** The sparse routines, on compiled code. */
export function compiledSparse(bind: Bind): SparseRoutines {
  const multiply = bind('multiplyCompressed');
  const count = bind('countSparseProduct');
  const fill = bind('fillSparseProduct');
  const substitute = bind('substituteCompressed');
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
  return wholeOf('sparse', array, 'int32');
}
