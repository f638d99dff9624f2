import { describe, it } from 'vitest';
import { runs } from '../support/backends.ts';
import {
  draw,
  expectExact,
  matrix,
  PRODUCT_DTYPES,
  pick,
  STORAGES,
  transposed,
  WRITABLE_STORAGES,
  widthOf,
} from '../support/products.ts';

const realScale = () => pick([0, 1, 1, -1, 2, -0.5]);
const scale = (dtype) =>
  widthOf(dtype) === 2 && draw(2) ? { re: realScale(), im: realScale() } : realScale();
const conjugates = (dtype) => widthOf(dtype) === 2 && draw(2) === 1;
/** The two plain orders have the quick paths, so they come up most. */
const storage = (choices = STORAGES) => (draw(3) ? pick(STORAGES.slice(0, 4)) : pick(choices));

function randomTerm(dtype, m, n, k) {
  const [a, b] = [matrix(dtype, m, k, storage()), matrix(dtype, k, n, storage())];
  return { alpha: scale(dtype), a, b, conjugateA: conjugates(dtype), conjugateB: conjugates(dtype) };
}

/** A job with no addend, with `out` as its addend, or with another matrix. */
function randomJob(dtype, m, n, terms) {
  const kind = draw(3);
  const out = matrix(dtype, m, n, storage(WRITABLE_STORAGES), kind === 0 ? () => Number.NaN : undefined);
  if (kind === 0) return { out, terms };
  const addend = kind === 1 ? out : matrix(dtype, m, n, storage());
  return { out, terms, addend, beta: draw(4) ? scale(dtype) : undefined };
}

const randomProduct = (dtype, m, n, k) => randomJob(dtype, m, n, [randomTerm(dtype, m, n, k)]);

/** An update of rank k or 2k. */
function symmetricJob(dtype, n, k) {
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

describe.each(PRODUCT_DTYPES)('products of small %s integers are exact', (dtype) => {
  it('in any storage, with any scales, conjugates and addend', () => {
    for (let run = 0; run < runs(400); run++) expectExact(randomProduct(dtype, draw(30), draw(70), draw(20)));
  });

  it('with two terms', () => {
    for (let run = 0; run < runs(100); run++) {
      const [m, n] = [1 + draw(40), 1 + draw(70)];
      const terms = [0, 1].map(() => randomTerm(dtype, m, n, pick([0, 1, 1, 1, 2, 9, 40])));
      expectExact(randomJob(dtype, m, n, terms));
    }
  });

  it('in one triangle, leaving the other as it was', () => {
    for (let run = 0; run < runs(60); run++) {
      const n = 1 + draw(run % 10 ? 70 : 300);
      expectExact({ ...randomProduct(dtype, n, n, draw(12)), triangle: pick(['lower', 'upper'] as const) });
    }
  });

  it('when half is mirrored onto an addend that is not symmetric', () => {
    for (let run = 0; run < runs(80); run++)
      expectExact(symmetricJob(dtype, 1 + draw(run % 10 ? 70 : 300), draw(12)));
  });
});
