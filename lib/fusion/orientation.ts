import { asVector, runsDownColumns, transposed } from '../core/matrix-views.ts';
import type { Strided } from '../core/strided.ts';

/**
 * Replaces the matrices of one pass, from `first` to below `end`, with views that are quicker to sweep row by row.
 * They become vectors if they all can. With `mayTranspose` they are first turned to suit the most of them.
 */
export function orient(arrays: Strided[], first: number, end: number, mayTranspose: boolean): void {
  let views = arrays.slice(first, end);
  // The last breaks a tie, since it may be the target, and scattering costs more than gathering.
  const votes = views.filter(runsDownColumns).length + (runsDownColumns(views[views.length - 1]) ? 0.5 : 0);
  if (mayTranspose && 2 * votes > views.length) views = views.map(transposed);
  const vectors = views.flatMap((view) => asVector(view) ?? []);
  arrays.splice(first, end - first, ...(vectors.length === views.length ? vectors : views));
}
