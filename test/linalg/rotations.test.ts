import { describe, expect, it } from 'vitest';
import { givens, range, rotatePlane, span } from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import {
  expectSmall,
  FACTOR_DTYPES,
  isComplex,
  minus,
  norm1,
  random,
  read,
  stored,
  tabulate,
  times,
} from '../support/dense.ts';

const matrixOf = (c: number, { re, im }) =>
  tabulate(2, 2, (i, j) => (i === j ? c : [i === 0 ? re : -re, im]));

describe('givens', () => {
  it("has LAPACK's signs", () => {
    expect(givens(3, 4)).toEqual({ c: 0.6, s: 0.8, r: 5 });
    expect(givens(-3, 4)).toEqual({ c: 0.6, s: -0.8, r: -5 });
    expect(givens(-3, 0)).toEqual({ c: 1, s: 0, r: -3 });
    expect(givens(0, -2)).toEqual({ c: 0, s: -1, r: 2 });
    expect(givens(0, 0)).toEqual({ c: 1, s: 0, r: 0 });
    expect(givens(3, { re: 0, im: 4 })).toEqual({ c: 0.6, s: { re: 0, im: -0.8 }, r: { re: 5, im: 0 } });
  });

  it('works at both ends of the range, and propagates a NaN', () => {
    for (const scale of [2 ** -1074, 2 ** -600, 2 ** 600, 2 ** 1021]) {
      expect(givens(3 * scale, 4 * scale)).toEqual({ c: 0.6, s: 0.8, r: 5 * scale });
    }
    expect(givens(2 ** -1074, 2 ** -1074).c).toBeCloseTo(Math.SQRT1_2, 15);
    expect(givens(1, Number.NaN)).toEqual({ c: Number.NaN, s: Number.NaN, r: Number.NaN });
  });

  it('takes any complex pair to (r, 0)', () => {
    for (let seed = 0; seed < 50; seed++) {
      const pair = random('complex128', 2, 1, seed);
      const { c, s, r } = givens({ re: pair.re[0], im: pair.im[0] }, { re: pair.re[1], im: pair.im[1] });
      expect(c * c + s.re * s.re + s.im * s.im).toBeCloseTo(1, 14);
      const reduced = tabulate(2, 1, (i) => (i === 0 ? [r.re, r.im] : 0));
      expectSmall(minus(times(matrixOf(c, s), pair), reduced), norm1(pair), 'complex128');
    }
  });
});

describeBackends('rotatePlane', (it) => {
  for (const dtype of FACTOR_DTYPES) {
    it(`rotates two rows of any length, to the same bits in any layout, in ${dtype}`, () => {
      const s = isComplex(dtype) ? { re: 0.48, im: -0.64 } : { re: 0.8, im: 0 };
      for (const n of [0, 1, 3, 4, 15, 16, 17, 255, 256, 257, 600]) {
        const rows = random(dtype, 2, n);
        const results = [0, 1, 2, 3, 4].map((layout) => {
          const a = stored(rows, dtype, layout);
          rotatePlane(a.row(0), a.row(1), 0.6, isComplex(dtype) ? s : s.re);
          return read(a);
        });
        expectSmall(minus(results[0], times(matrixOf(0.6, s), rows)), norm1(rows), dtype);
        for (const result of results) expect(norm1(minus(result, results[0]))).toBe(0);
      }
    });
  }

  it('takes plain arrays, mixed precisions and vectors that overlap', () => {
    const [x, y] = [[1, 2], Float32Array.of(3, 4)];
    rotatePlane(x, y, 0, 1);
    expect([...x, ...y]).toEqual([3, 4, -1, -2]);
    const both = span(Float64Array.of(1, 2, 3));
    rotatePlane(both.view(range(0, 2)), both.view(range(1, 3)), 0, 1);
    expect(both.toArray()).toEqual([2, -1, -2]);
  });

  it('changes neither vector when it refuses', () => {
    const x = Float64Array.of(1, 2);
    expectError('SHAPE', () => rotatePlane(x, [1], 0, 1));
    expectError('DTYPE', () => rotatePlane(x, Int32Array.of(1, 2) as never, 0, 1));
    expectError('DTYPE', () => rotatePlane(x, [1, 2], 0, { re: 0, im: 1 }));
    expectError('DTYPE', () => rotatePlane(x, span(new Float64Array(4), 'complex128'), 0, 1));
    expectError('ARGUMENT', () => rotatePlane(x, Object.freeze([1, 2]) as never, 0, 1), /frozen/);
    expectError('ARGUMENT', () => rotatePlane(x, [1, 2], '0' as never, 1));
    expect([...x]).toEqual([1, 2]);
  });
});
