import type { SolverRoutines } from '../solvers.ts';
import { type Bind, routineNumbers } from './routine-call.ts';

/** The solvers' routines, on compiled code. */
export function compiledSolvers(bind: Bind): SolverRoutines {
  const substitute = bind('substitute');
  const swapRows = bind('swapRows');
  const norm1 = bind('norm1');
  const rotate = bind('rotate');
  return {
    substitute(b, lower, isUnit, isConjugated): void {
      routineNumbers[0] = Number(isUnit);
      routineNumbers[1] = Number(isConjugated);
      substitute(b, lower);
    },
    swapRows(a, swaps, isBackwards): void {
      routineNumbers[0] = Number(isBackwards);
      swapRows(a, swaps);
    },
    luPanel: bind('luPanel'),
    choleskyBlock: bind('choleskyBlock'),
    householderPanel: bind('householderPanel'),
    norm1(a, isHermitian): number {
      routineNumbers[0] = Number(isHermitian);
      return norm1(a);
    },
    rotate(x, y, c, s): void {
      routineNumbers[0] = c;
      routineNumbers[1] = s.re;
      routineNumbers[2] = s.im;
      rotate(x, y);
    },
  };
}
