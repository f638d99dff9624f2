import type { Strided } from '../core/strided.ts';
import { currentBackend } from './registry.ts';

/**
 * Gives what `work` makes of matrices that it updates by many routines in turn. On a back end that would copy them
 * for each call, it gets resident copies, which are copied back at its end. `work` keeps none of them.
 */
export function withResident<T>(matrices: readonly Strided[], work: (...matrices: Strided[]) => T): T {
  const { makeResident } = currentBackend();
  if (makeResident === undefined) return work(...matrices);
  const copies = matrices.map(makeResident);
  try {
    return work(...copies.map((copy, i) => copy?.storage ?? matrices[i]));
  } finally {
    for (const copy of copies) {
      copy?.copyBack();
      copy?.release();
    }
  }
}
