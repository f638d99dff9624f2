// Jobs for `Routines.multiply`, on small integers unless other values are given.
import {
  draw,
  matrix,
  pick,
  STORAGES,
  type Storage,
  transposed,
  WRITABLE_STORAGES,
  widthOf,
} from './products.ts';

const realScale = () => pick([0, 1, 1, -1, 2, -0.5]);
const scale = (dtype) =>
  widthOf(dtype) === 2 && draw(2) ? { re: realScale(), im: realScale() } : realScale();
const conjugates = (dtype) => widthOf(dtype) === 2 && draw(2) === 1;
/** The two plain orders have the quick paths, so they come up most. */
export const storage = (choices = STORAGES) => (draw(3) ? pick(STORAGES.slice(0, 4)) : pick(choices));

export function randomTerm(dtype, m, n, k) {
  const [a, b] = [matrix(dtype, m, k, storage()), matrix(dtype, k, n, storage())];
  return { alpha: scale(dtype), a, b, conjugateA: conjugates(dtype), conjugateB: conjugates(dtype) };
}

/** A job with no addend, with `out` as its addend, or with another matrix. */
export function randomJob(dtype, m, n, terms) {
  const kind = draw(3);
  const out = matrix(dtype, m, n, storage(WRITABLE_STORAGES), kind === 0 ? () => Number.NaN : undefined);
  if (kind === 0) return { out, terms };
  const addend = kind === 1 ? out : matrix(dtype, m, n, storage());
  return { out, terms, addend, beta: draw(4) ? scale(dtype) : undefined };
}

export const randomProduct = (dtype, m, n, k) => randomJob(dtype, m, n, [randomTerm(dtype, m, n, k)]);

/** An update of rank k or 2k. */
export function symmetricJob(dtype, n, k) {
  const symmetry = pick(['symmetric', 'hermitian'] as const);
  const adjoint = symmetry === 'hermitian';
  const term = (alpha, a, b) => ({ alpha, a, b: transposed(b), conjugateB: adjoint });
  const [a, b] = [matrix(dtype, n, k, storage()), matrix(dtype, n, k, storage())];
  const alpha = scale(dtype);
  const mirrored = adjoint && typeof alpha === 'object' ? { re: alpha.re, im: -alpha.im } : alpha;
  const terms = draw(2)
    ? [term(adjoint ? realScale() : alpha, a, a)]
    : [term(alpha, a, b), term(mirrored, b, a)];
  return {
    ...randomJob(dtype, n, n, terms),
    symmetry,
    triangle: pick([undefined, undefined, 'lower', 'upper'] as const),
  };
}

/** `a * b` into a new matrix, with each stored as `storages` says. */
export function plainProduct(dtype, [m, n, k]: number[], storages: Storage[] = [], value?: () => number) {
  const a = matrix(dtype, m, k, storages[0], value);
  const b = matrix(dtype, k, n, storages[1], value);
  return { out: matrix(dtype, m, n, storages[2], () => 7), terms: [{ alpha: 1, a, b }] };
}
