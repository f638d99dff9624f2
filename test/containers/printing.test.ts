import { inspect } from 'node:util';
import { expect, it as test, vi } from 'vitest';
import * as lw from '../../lib/index.ts';
import { MATRIX_KINDS } from '../sparse/kinds.ts';
import { describeBackends } from '../support/backends.ts';
import { ALL_DTYPES } from './samples.ts';

const { Matrix, Vector } = lw;
const body = (x): string[] => inspect(x).split('\n').slice(1);

describeBackends('printing an expression', (it) => {
  it('shows the values of a small one', () => {
    const [x, A] = [
      Vector.of(1, 2),
      Matrix.from([
        [1, 2],
        [3, 4],
      ]),
    ];
    expect(inspect(x.add(0.5))).toBe('VectorExpression<float64>(2) [1.5, 2.5]');
    expect(inspect(x.filter(x.gt(1)))).toBe('VectorExpression<float64>(1) [2]');
    expect(inspect(A.matmul(A))).toBe('MatrixExpression<float64>(2x2)\n[[ 7, 10],\n [15, 22]]');
    expect(body(lw.CompressedMatrix.from(A).mul(3))).toEqual(['[[3,  6],', ' [9, 12]]']);
    expect(inspect(Vector.zeros(1e5).add(1).view(lw.range(0, 2)))).toMatch(/\[1, 1\]$/);
  });

  it('computes nothing large, however small the result', () => {
    const wide = lw.scalarMatrix(2, 1e9, 1);
    expect(inspect(wide.sum({ axis: 1 }))).toBe('VectorExpression<float64>(2)');
    expect(inspect(wide.matmul(wide.transpose()))).toBe('MatrixExpression<float64>(2x2)');
    expect(inspect(lw.broadcastRows(lw.filter([1], [true]), 1e9))).toBe('MatrixExpression<float64>(?)');
    let deep = Vector.of(1).add(1);
    for (let i = 0; i < 20_000; i++) deep = deep.add(deep);
    expect(inspect(deep)).toBe('VectorExpression<float64>(1)');
  });

  it('calls no callback', () => {
    const fn = vi.fn(() => 1);
    expect(inspect(Vector.of(1).map(fn).add(1))).toBe('VectorExpression<float64>(1)');
    expect(fn).not.toHaveBeenCalled();
  });

  it('shows the code of an error instead of throwing it', () => {
    const [x, data] = [Vector.of(1), new Float64Array(1)];
    const formula = x.add(data);
    x.push(2);
    expect(inspect(formula)).toMatch(/<SHAPE>$/);
    x.pop();
    structuredClone(data, { transfer: [data.buffer] });
    expect(inspect(formula)).toMatch(/<DETACHED>$/);
  });

  it('is safe inside compile', () => {
    const printed: string[] = [];
    const kernel = lw.compile((x) => {
      printed.push(inspect(x.add(1)), inspect(x.sum()), inspect(Vector.of(1).add(1)));
      return x.add(1);
    });
    expect(kernel([1, 2]).toArray()).toEqual([2, 3]);
    expect(printed).toEqual([
      'VectorExpression<float64>(?)',
      'Scalar<number>',
      'VectorExpression<float64>(1) [2]',
    ]);
  });
});

test('a matrix shows six digits, and whole parts in full', () => {
  const A = Matrix.from([
    [1 / 3, -0, 1234567.8],
    [-2e-7 / 3, Number.NaN, 1e300],
    [0.1 + 0.2, -Infinity, 1e-10],
  ]);
  expect(body(A)).toEqual([
    '[[   0.333333,        -0, 1234568],',
    ' [-6.66667e-8,       NaN,  1e+300],',
    ' [        0.3, -Infinity,   1e-10]]',
  ]);
  expect(body(Matrix.from([[0.1, 3e10]], 'float32'))).toEqual(['[[0.1, 30000000000]]']);
  expect(body(Matrix.from([[2n ** 63n + 1n]]))).toEqual(['[[9223372036854775809]]']);
  expect(body(Matrix.from([[{ re: 1 / 3, im: -2 / 3 }]]))).toEqual(['[[0.333333-0.666667i]]']);
});

test('the columns of every kind and dtype of matrix are aligned', () => {
  const classes = [Matrix, lw.FixedMatrix, lw.SymmetricMatrix, lw.HermitianMatrix, lw.BandedMatrix];
  const factories = [
    ...classes.map((type) => (source) => type.from(source)),
    ...MATRIX_KINDS.map(({ from }) => from),
  ];
  for (const dtype of ALL_DTYPES) {
    const A = Matrix.generate(12, 12, (i, j) => (i * j) / 1.1, dtype);
    const lines = body(A).filter((line) => line !== ' ...,');
    expect(lines).toHaveLength(8);
    expect(new Set(lines.map((line) => line.slice(0, -2).replace(/[^,]/g, ' '))).size, dtype).toBe(1);
    // The mirrored half of a Hermitian matrix has imaginary parts of -0.
    for (const make of factories)
      expect(body(make(A)).map((line) => line.replaceAll('-', '+'))).toEqual(body(A));
  }
});
