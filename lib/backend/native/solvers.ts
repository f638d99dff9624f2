import type { SolverRoutines } from '../solvers.ts';
import type { Addon } from './addon.ts';
import { bindRoutine, routineNumbers } from './routine-call.ts';

/** The solvers' routines on the kernels of `addon.targets[target]`. */
export function nativeSolvers(addon: Addon, target: number): SolverRoutines {
  const substitute = bindRoutine(addon, target, 'substitute');
  const swapRows = bindRoutine(addon, target, 'swapRows');
  const norm1 = bindRoutine(addon, target, 'norm1');
  const rotate = bindRoutine(addon, target, 'rotate');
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
    luPanel: bindRoutine(addon, target, 'luPanel'),
    choleskyBlock: bindRoutine(addon, target, 'choleskyBlock'),
    householderPanel: bindRoutine(addon, target, 'householderPanel'),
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
