import { expect } from 'vitest';
import { CompressedMatrix, compile, Matrix, matmul, Vector } from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';

const LEFT = [
  [100, 100, 127],
  [0, 90, 0],
];
const RIGHT = [
  [100, 3],
  [100, 0],
  [127, 120],
];
const exact = LEFT.map((row) => [0, 1].map((j) => row.reduce((sum, x, k) => sum + x * RIGHT[k][j], 0)));
const each = (rows, fn) => rows.map((row) => row.map((x) => fn(x)));

describeBackends('the dtype of a product', (it) => {
  const [a, b] = [Matrix.from(LEFT, 'int8'), Matrix.from(RIGHT, 'int8')];

  it('is that of its operands, in which integers wrap', () => {
    expect(matmul(a, b).toArray()).toEqual(each(exact, (x) => (x << 24) >> 24));
    expect(matmul(Matrix.from([[100, 100]], 'int8'), Int8Array.of(100, 100)).toArray()).toEqual([32]);
  });

  it('is the one that is asked for, whatever the kinds of the operands', () => {
    const wanted = {
      int16: (x) => (x << 16) >> 16,
      int32: Number,
      int64: BigInt,
      float32: Number,
      float64: Number,
      complex128: (re) => ({ re, im: 0 }),
    };
    for (const [dtype, convert] of Object.entries(wanted)) {
      const expected = each(exact, convert);
      for (const left of [a, CompressedMatrix.from(a)]) {
        for (const right of [b, CompressedMatrix.from(b)]) {
          const product = matmul(left, right, { dtype });
          expect([product.dtype, product.toArray()]).toEqual([dtype, expected]);
        }
      }
      expect(a.matmul(b.column(0), { dtype }).toArray()).toEqual(expected.map((row) => row[0]));
      expect(matmul(a.row(0), b, { dtype, precise: true }).toArray()).toEqual(expected[0]);
      expect(matmul(a.row(0), b.column(0), { dtype })).toEqual(expected[0][0]);
      expect(compile((x, y) => x.matmul(y, { dtype }))(a, b).toArray()).toEqual(expected);
    }
  });

  it('keeps the low bits of a product of two vectors', () => {
    const x = Int32Array.of(2 ** 31 - 1, 2 ** 31 - 3);
    const total = BigInt(x[0]) ** 2n + BigInt(x[1]) ** 2n;
    expect(matmul(x, x, { dtype: 'int32' })).toBe(Number(BigInt.asIntN(32, total)));
  });

  it('counts the bools that meet', () => {
    const links = Matrix.from([[true, true]]);
    expect(matmul(links, Vector.from([true, true]), { dtype: 'uint8' }).toArray()).toEqual([2]);
  });

  it('cannot be of a lesser kind than an operand', () => {
    expectError('DTYPE', () => matmul(a.div(2), b, { dtype: 'int32' }), /int32 cannot hold.*float64/);
    expectError('DTYPE', () => matmul(a, b, { dtype: 'uint32' }), /uint32 cannot hold.*int8/);
    expectError('DTYPE', () => matmul(a, b, { dtype: 'int' }), /expected a dtype/);
  });
});
