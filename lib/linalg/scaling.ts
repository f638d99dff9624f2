// Reflections add whole columns up, which overflows on the way for elements near the largest float.
import { currentBackend } from '../backend/registry.ts';
import { DTYPES } from '../core/dtype.ts';
import type { Strided } from '../core/strided.ts';
import { stepsOf } from '../graph/apply.ts';
import { arrayNode } from '../graph/node.ts';
import { store } from '../plan/evaluate.ts';

/** A column's sum of magnitudes is kept this many doublings below the largest float. */
const SPARE_BITS = 10;

/** The power of two by which a float or complex matrix is to be scaled before it is reflected: nearly always 1. */
export function safeScaleOf(a: Strided): number {
  const limit = 2 ** (DTYPES[a.dtype].maxExponent - SPARE_BITS);
  const isNearLimit = a.rows * a.cols > 0 && currentBackend().routines.norm1(a, false) > limit;
  return isNearLimit ? 2 ** -(SPARE_BITS + 1 + Math.ceil(Math.log2(a.rows))) : 1;
}

/** Multiplies `a` by `scale` in place, and gives it. */
export function scaleBy<S extends Strided>(caller: string, a: S, scale: number): S {
  if (scale !== 1) store(caller, a, stepsOf(caller)('mul', arrayNode(a), scale));
  return a;
}
