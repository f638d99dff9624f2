import { expect, test } from 'vitest';
import * as lw from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import { flip, product, smallIntegers, zip } from '../support/matrices.ts';
import { mostlyZeros, NON_DENSE_KINDS, numbersOf } from '../support/non-dense.ts';

const { CompressedMatrix, CompressedVector, Matrix, Vector, matmul } = lw;
const N = 6;
const KINDS = { ...NON_DENSE_KINDS, dense: (values, dtype) => [Matrix.from(values, dtype), values] };

describeBackends('matmul of any mix of kinds', (it) => {
  it('gives the plain product, in floats, in integers and precisely', () => {
    const ways = [
      ['float64', false],
      ['int32', false],
      ['float32', false],
      ['float64', true],
    ];
    let seed = 0;
    for (const [leftName, left] of Object.entries(KINDS)) {
      for (const [rightName, right] of Object.entries(KINDS)) {
        const [dtype, precise] = ways[(seed + Math.floor(seed / 12)) % ways.length];
        const [[a, x], [b, y]] = [
          left(mostlyZeros(N, N, seed++), dtype),
          right(mostlyZeros(N, N, -seed), dtype),
        ];
        const result = matmul(a, b, { precise }).eval();
        expect([result.dtype, numbersOf(result.toArray())], `${leftName} ${rightName}`).toEqual([
          dtype,
          product(x, y),
        ]);
      }
    }
  });

  it('takes a dense or a sparse vector on either side', () => {
    const [v] = mostlyZeros(1, N, 3, 0.6);
    for (const make of Object.values(KINDS)) {
      for (const dtype of ['float64', 'int16']) {
        const [a, x] = make(mostlyZeros(N, N, 1, 0.5), dtype);
        for (const vector of [Vector.from(v, dtype), CompressedVector.from(v, dtype)]) {
          expect(numbersOf([matmul(vector, a).toArray()])).toEqual(product([v], x));
          expect(numbersOf([matmul(a, vector).toArray()])).toEqual(product([v], flip(x)));
        }
      }
    }
  });

  it('takes in scalars, addends, conjugates and further products', () => {
    const [s, t, d] = [mostlyZeros(N, N, 1), mostlyZeros(N, N, 2), smallIntegers(N, N, 3)];
    const [S, T, D] = [CompressedMatrix.from(s), CompressedMatrix.from(t), Matrix.from(d)];
    const check = (formula, expected) => expect(numbersOf(formula.toArray())).toEqual(expected);
    check(
      matmul(S, D).mul(2).sub(matmul(D, T.neg())).add(D),
      zip((a, b, c) => 2 * a + b + c, product(s, d), product(d, t), d),
    );
    check(matmul(matmul(D, S), T), product(product(d, s), t));
    check(
      matmul(S.add(T), D).add(T),
      zip(
        (a, b) => a + b,
        product(
          zip((a, b) => a + b, s, t),
          d,
        ),
        t,
      ),
    );
    check(
      matmul(matmul(S, T), S).transpose().view(lw.range(1, 3), lw.range(0, N)),
      flip(product(product(s, t), s)).slice(1, 3),
    );
    // (S - iT)' (D - iD) has the real part (S - T)' D.
    check(
      matmul(lw.complex(S, T).adjoint(), lw.complex(D, D).conj()).real(),
      product(flip(zip((a, b) => a - b, s, t)), d),
    );
    check(
      lw.assign(D, matmul(lw.asSymmetric(D), D)),
      product(NON_DENSE_KINDS.asSymmetric(d, 'float64')[1], d),
    );
  });
});

test('a product of sparse operands is sparse, and one with a dense operand is dense', () => {
  const [S, v] = [CompressedMatrix.from(mostlyZeros(N, N, 1)), CompressedVector.from([0, 2, 0, 0, 3, 0])];
  expect(matmul(S, S).eval()).toBeInstanceOf(CompressedMatrix);
  expect(matmul(S, v).eval()).toBeInstanceOf(CompressedVector);
  expect(matmul(S, v.toArray()).eval()).toBeInstanceOf(Vector);
  expect([matmul(v, v), lw.outer(v, v).eval().nnz, lw.outer(v, v).get(1, 4)]).toEqual([13, 4, 6]);
  expectError('SHAPE', () => matmul(S, CompressedMatrix.zeros(N + 1, 2)));
});

test('a precise sparse product keeps what rounding would lose', () => {
  const [S, ones] = [CompressedMatrix.from([[1e16, 0, 1, -1e16]]), [[1], [1], [1], [1]]];
  expect(matmul(S, ones, { precise: true }).get(0, 0)).toBe(1);
  expect(matmul(S, CompressedMatrix.from(ones), { precise: true }).get(0, 0)).toBe(1);
});

test('a compiled product follows the kind of each argument', () => {
  const [s, d] = [mostlyZeros(N, N, 1), smallIntegers(N, N, 2)];
  const kernel = lw.compile((a, b) => matmul(a, b).add(a));
  for (const [a, b] of [
    [CompressedMatrix, Matrix],
    [Matrix, Matrix],
    [CompressedMatrix, CompressedMatrix],
  ]) {
    expect(numbersOf(kernel(a.from(s), b.from(d)).toArray())).toEqual(zip((p, x) => p + x, product(s, d), s));
  }
});
