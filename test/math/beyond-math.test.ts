// The special cases of the functions that `Math` lacks, from Annex F of C99 and from their limits.
import { describe, expect, it } from 'vitest';
import * as lw from '../../lib/index.ts';
import type { RealFunction } from '../../tools/accuracy/run.ts';
import { integers, limitsOf, mismatches, SETTINGS, specialValues, tuples, twoTo } from './fixtures.ts';

describe.each(SETTINGS)('$backend, $format.name', ({ backend, format, real }) => {
  const { least, normal, most } = limitsOf(format);
  const epsilon = twoTo(1 - format.precision);

  /** Each row holds the arguments and then the result. */
  function expectRows(apply: RealFunction, rows: number[][]) {
    const calls = rows.map((row) => row.slice(0, -1));
    expect(
      mismatches(
        calls,
        real(apply, calls),
        rows.map((row) => format.round(row.at(-1))),
      ),
    ).toEqual([]);
  }

  /** The rows in which each of `xs` gives `y`. */
  const give = (xs: number[], y: number) => xs.map((x) => [x, y]);

  it('sigmoid goes from 0 to 1, through the subnormals', () => {
    expectRows(lw.sigmoid, [
      ...give([0, -0, least, -least], 0.5),
      ...give([40, 2000, most, Infinity], 1),
      ...give([-2000, -most, -Infinity], 0),
      [(format.minExponent + 2) * Math.LN2, 4 * least],
      [NaN, NaN],
    ]);
  });

  it('erf is odd, and erfc goes from 2 to 0', () => {
    const large = [28, 2000, most, Infinity];
    const rows = [[0, 0], [least, least], [8 * least, 9 * least], ...give([6, ...large], 1), [NaN, NaN]];
    expectRows(lw.erf, [...rows, ...rows.map(([x, y]) => [-x, -y])]);
    expectRows(lw.erfc, [
      ...give([0, -0, least, -normal], 1),
      ...give(large, 0),
      ...give([-6, -2000, -most, -Infinity], 2),
      [NaN, NaN],
    ]);
  });

  it('lgamma is 0 at 1 and 2, and Infinity at its poles and beyond overflow', () => {
    const poles = [0, -0, ...integers(-40, -1), 1 - 2 / epsilon, -most];
    expectRows(lw.lgamma, [
      ...give([1, 2], 0),
      ...give([...poles, most, Infinity, -Infinity], Infinity),
      [NaN, NaN],
    ]);
  });

  it('logAddExp ignores a negligible term, and does not overflow', () => {
    const rows = [
      ...specialValues(format).flatMap((x) => [
        [x, -Infinity, x + 0],
        [x, Infinity, Number.isNaN(x) ? NaN : Infinity],
        [x, NaN, NaN],
      ]),
      [most, most, most],
      [-most, -most, -most],
      [most, -most, most],
      [-least, -2000, -least],
      [0, -0, Math.LN2],
      [0, (format.minExponent + 2) * Math.LN2, 4 * least],
    ];
    expectRows(lw.logAddExp, [...rows, ...rows.map(([a, b, y]) => [b, a, y])]);
  });

  it('nextAfter takes one step, across binades, zero and infinity', () => {
    const steps = [
      [0, least],
      [least, 2 * least],
      [normal - least, normal],
      [1 - epsilon / 2, 1],
      [1, 1 + epsilon],
      [1.5 - epsilon, 1.5],
      [most, Infinity],
    ];
    const rows = steps.flatMap(([x, y]) => [
      [x, Infinity, y],
      [x, y, y],
      [y, x, x],
      [y, -most, x],
    ]);
    rows.push(
      [-0, 1, least],
      [0, -0, -0],
      [3, 3, 3],
      [Infinity, Infinity, Infinity],
      [NaN, 1, NaN],
      [1, NaN, NaN],
    );
    expectRows(lw.nextAfter, [...rows, ...rows.map((row) => row.map((x) => -x))]);
  });

  it('roundEven takes halves to the even integer, up to the last float with a fraction', () => {
    const last = 1 / epsilon;
    const rows = [
      [0.5, 0],
      [1.5, 2],
      [2.5, 2],
      [0.5 - epsilon / 4, 0],
      [0.5 + epsilon / 2, 1],
      [last - 0.5, last],
      [last - 1.5, last - 2],
      [last + 1, last + 1],
    ];
    expectRows(lw.roundEven, [...rows, ...rows.map(([x, y]) => [-x, -y])]);
  });

  it('a NaN counts as positive, whatever its sign bit', () => {
    const x = format.array([0, 0]);
    const bytes = new Uint8Array(x.buffer).fill(0xff);
    bytes[bytes.length - 1] = 0x7f;
    lw.withBackend(backend, () => {
      expect(lw.signBit(x).toArray()).toEqual([false, false]);
      expect(lw.copySign(-2, x).toArray()).toEqual([2, 2]);
    });
  });

  it('they give the same bits as methods, in compile and in expr', () => {
    const pairs = tuples([-2.5, -0.25, 0.75, 4], 2);
    const [x, y] = [0, 1].map((k) => lw.span(format.array(pairs.map((pair) => pair[k]))));
    const formula = (a, b) =>
      a.sigmoid().logAddExp(b.erf()).copySign(a.lgamma()).nextAfter(b.erfc().roundEven());
    lw.withBackend(backend, () => {
      const expected = formula(x, y).toArray();
      expect(lw.compile(formula)(x, y).toArray()).toEqual(expected);
      const text = lw.expr`nextAfter(copySign(logAddExp(sigmoid(${x}), erf(${y})), lgamma(${x})), roundEven(erfc(${y})))`;
      expect(text.toArray()).toEqual(expected);
    });
  });
});
