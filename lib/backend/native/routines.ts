import { jsSparse } from '../js/sparse.ts';
import type { Routines, Searches } from '../routines.ts';
import type { Addon } from './addon.ts';
import { nativeMultiply } from './products.ts';
import { bindRoutine } from './routine-call.ts';
import { nativeSolvers } from './solvers.ts';

/** The routines on the kernels of `addon.targets[target]`. */
export function nativeRoutines(addon: Addon, target: number): Routines {
  return {
    filter: bindRoutine(addon, target, 'filter'),
    take: bindRoutine(addon, target, 'take'),
    cumsum: bindRoutine(addon, target, 'cumsum'),
    multiply: nativeMultiply(bindRoutine(addon, target, 'multiply')),
    ...nativeSolvers(addon, target),
    ...jsSparse,
  };
}

/** The searches on the kernels of `addon.targets[target]`. */
export function nativeSearches(addon: Addon, target: number): Searches {
  return {
    firstEqual: bindRoutine(addon, target, 'firstEqual'),
    lastEqual: bindRoutine(addon, target, 'lastEqual'),
    countEqual: bindRoutine(addon, target, 'countEqual'),
    firstDescent: bindRoutine(addon, target, 'firstDescent'),
    firstNaN: bindRoutine(addon, target, 'firstNaN'),
    firstNonFinite: bindRoutine(addon, target, 'firstNonFinite'),
  };
}
