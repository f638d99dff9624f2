import type { Routines, Searches } from '../routines.ts';
import { bandRoutines } from '../structured-product.ts';
import type { Addon } from './addon.ts';
import { nativeBands } from './bands.ts';
import { nativeMultiply } from './products.ts';
import { bindRoutine } from './routine-call.ts';
import { nativeSolvers } from './solvers.ts';
import { nativeSparse } from './sparse.ts';

/** The routines on the kernels of `addon.targets[target]`. */
export function nativeRoutines(addon: Addon, target: number): Routines {
  const multiply = nativeMultiply(bindRoutine(addon, target, 'multiply'));
  return {
    filter: bindRoutine(addon, target, 'filter'),
    take: bindRoutine(addon, target, 'take'),
    cumsum: bindRoutine(addon, target, 'cumsum'),
    multiply,
    ...bandRoutines(nativeBands(addon, target), multiply),
    ...nativeSolvers(addon, target),
    ...nativeSparse(addon, target),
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
