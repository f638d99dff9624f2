import type { Routines, Searches } from '../routines.ts';
import { compiledBands } from './bands.ts';
import { compiledMultiply } from './products.ts';
import type { Bind } from './routine-call.ts';
import { compiledSolvers } from './solvers.ts';
import { compiledSparse } from './sparse.ts';

/** The routines that src/routines has. The other is made from them. */
export type CompiledRoutines = Omit<Routines, 'multiplyStructured'>;

/** The routines on compiled code, native or WebAssembly. */
export function compiledRoutines(bind: Bind): CompiledRoutines {
  return {
    filter: bind('filter'),
    take: bind('take'),
    cumsum: bind('cumsum'),
    multiply: compiledMultiply(bind('multiply')),
    ...compiledBands(bind),
    ...compiledSolvers(bind),
    ...compiledSparse(bind),
  };
}

/** The searches on compiled code. */
export function compiledSearches(bind: Bind): Searches {
  return {
    firstEqual: bind('firstEqual'),
    lastEqual: bind('lastEqual'),
    countEqual: bind('countEqual'),
    firstDescent: bind('firstDescent'),
    firstNaN: bind('firstNaN'),
    firstNonFinite: bind('firstNonFinite'),
  };
}
