import * as lw from '../../lib/index.ts';
import { expectSame } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import { orderedSum } from '../support/ordered-sum.ts';
import { FLOAT_ARRAYS, uniform } from '../support/samples.ts';

/** Each takes a way to multiply, two operands and a constant. */
const TERMS = [(_, a) => a, (_, _a, _b, c) => c, (mul, a, _, c) => mul(a, c), (mul, a, b) => mul(a, b)];
const PAIRS = TERMS.flatMap((first) => TERMS.map((second) => [first, second])).filter(
  (pair) => !pair.every((term) => term === TERMS[1]),
);
const STEPS = { add: (a, b) => a + b, sub: (a, b) => a - b };

describeBackends('a sum or difference of two terms', (it) => {
  for (const [dtype, Floats] of Object.entries(FLOAT_ARRAYS)) {
    const round = dtype === 'float32' ? Math.fround : Number;
    const mul = (a, b) => round(a * b);
    const total = (terms) => orderedSum(terms, 256 / Floats.BYTES_PER_ELEMENT, round);

    it(`updates many ${dtype}s in place, whichever way each pass goes through them`, () => {
      const [x, y] = [1, 2].map((seed) => Floats.from(uniform(70_003, seed)).subarray(seed, 70_000 + seed));
      const expected = x.slice();
      for (let pass = 0; pass < 2; pass++) {
        lw.addAssign(x, lw.mul(y, 2.5));
        for (const [i, value] of y.entries()) expected[i] += mul(value, 2.5);
      }
      expectSame(x, expected);
    });

    // 1143 leaves whole rows, whole vectors and single elements after a block, at every width.
    for (const length of [7, 1143]) {
      it(`gives a plain loop's elements, squares and magnitudes for ${length} ${dtype}s`, () => {
        const [w, x, y, z] = [1, 2, 3, 4].map((seed) =>
          Floats.from(uniform(length + seed, seed)).subarray(seed),
        );
        for (const [first, second] of PAIRS) {
          for (const [name, step] of Object.entries(STEPS)) {
            const formula = lw[name](first(lw.mul, w, x, 2.5), second(lw.mul, y, z, -0.75));
            const expected = Array.from(w, (_, i) =>
              round(step(first(mul, w[i], x[i], 2.5), second(mul, y[i], z[i], -0.75))),
            );
            expectSame(formula.toArray(), expected);
            expectSame(
              [formula.square().sum(), formula.dot(formula), formula.abs().sum()],
              [...Array(2).fill(total(expected.map((a) => mul(a, a)))), total(expected.map(Math.abs))],
            );
          }
        }
      });
    }
  }
});
