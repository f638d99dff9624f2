import { expect } from 'vitest';
import { Matrix, range, solveTriangular, span } from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import {
  entryOf,
  expectSmall,
  FACTOR_DTYPES,
  isComplex,
  minus,
  norm1,
  random,
  read,
  SIZES,
  scaled,
  stored,
  tabulate,
  times,
} from '../support/dense.ts';

const VARIANTS = (['lower', 'upper'] as const).flatMap((triangle) =>
  (['left', 'right'] as const).flatMap((side) =>
    [false, true].map((unitDiagonal) => ({ triangle, side, unitDiagonal })),
  ),
);

describeBackends('solveTriangular', (it) => {
  for (const dtype of FACTOR_DTYPES) {
    it(`reads only the stated triangle, on either side and in any layout, in ${dtype}`, () => {
      let turn = 0;
      for (const n of SIZES) {
        const source = scaled(random(dtype, n, n), 1 / 8);
        for (const options of VARIANTS) {
          const { triangle, side, unitDiagonal } = options;
          const entry = (i, j, outside, unit) => {
            if (i === j) return unitDiagonal ? unit : [-3 - i, isComplex(dtype) ? 2 : 0];
            return i > j === (triangle === 'lower') ? entryOf(source, i, j) : outside;
          };
          const t = tabulate(n, n, (i, j) => entry(i, j, 0, 1));
          const a = stored(
            tabulate(n, n, (i, j) => entry(i, j, Number.NaN, Number.NaN)),
            dtype,
            ++turn,
          );
          const count = [1, 2, 7, 8, 9, 17, 33, 64, 70, 0, 31][turn % 11];
          const b = side === 'left' ? random(dtype, n, count) : random(dtype, count, n);
          const [given, inPlace] = [stored(b, dtype, Math.floor(turn / 3)), turn % 7 < 4];
          const vector = () => (side === 'left' ? given.column(0) : given.row(0));
          const result = solveTriangular(a, count === 1 ? vector() : given, { ...options, inPlace });
          const x = { ...read(inPlace ? given : result), rows: b.rows, cols: b.cols };
          const product = side === 'left' ? times(t, x) : times(x, t);
          expectSmall(minus(product, b), norm1(t) * norm1(x), dtype, JSON.stringify(options));
          if (!inPlace) expect(norm1(minus(read(given), b))).toBe(0);
        }
      }
    });
  }

  // biome-ignore format: a matrix reads best on one line
  const [lower, upper, full, singular] = [[[2, 0], [1, 4]], [[2, 1], [0, 4]], [[2, 1], [1, 4]], [[2, 0], [1, 0]]];

  it('finds the triangle of a triangular matrix, and asks for that of any other', () => {
    expect(solveTriangular(lower, [2, 9]).toArray()).toEqual([1, 2]);
    expect(solveTriangular(upper, [4, 8]).toArray()).toEqual([1, 2]);
    expectError('ARGUMENT', () => solveTriangular(full, [1, 1]), /say which half/);
  });

  it('overwrites and returns any kind of target', () => {
    for (const b of [[2, 9], Float64Array.of(2, 9), Float32Array.of(2, 9), span(Float64Array.of(2, 9))]) {
      expect(solveTriangular(lower, b, { inPlace: true })).toBe(b);
      expect([...b]).toEqual([1, 2]);
    }
  });

  it('reads A before it overwrites a b that overlaps it', () => {
    const a = Matrix.from(full);
    solveTriangular(a, a.view(range(0, 2), range(0, 2)), { triangle: 'lower', inPlace: true });
    expect([...a.data]).toEqual([1, 0.5, 0, 0.875]);
  });

  it('leaves b as it was when it refuses', () => {
    const [b, whole] = [Float64Array.of(2, 9), Int32Array.of(2, 9)];
    const inPlace = { inPlace: true } as const;
    expectError('SINGULAR', () => solveTriangular(singular, b, inPlace), /\(1, 1\)/);
    expectError('DTYPE', () => solveTriangular(Matrix.from(lower, 'complex128'), b, inPlace), /complex/);
    expectError('DTYPE', () => solveTriangular(lower, whole, inPlace), /int32/);
    expectError('ARGUMENT', () => solveTriangular(lower, span(b).add(1) as never, inPlace), /target/);
    expectError('SHAPE', () => solveTriangular([[1]], b, { side: 'right', inPlace: true }), /on the right/);
    expect([...b, ...whole]).toEqual([2, 9, 2, 9]);
    expect(solveTriangular(singular, b, { unitDiagonal: true }).toArray()).toEqual([2, 7]);
  });
});
