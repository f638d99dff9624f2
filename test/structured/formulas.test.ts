import { describe, expect, it } from 'vitest';
import {
  addAssign,
  assign,
  BandedMatrix,
  exp,
  HermitianMatrix,
  Matrix,
  matmul,
  mulAssign,
  SymmetricMatrix,
  sum,
  TriangularMatrix,
  transpose,
} from '../../lib/index.ts';
import { FACTOR_DTYPES, minus, scaled, times } from '../support/dense.ts';
import {
  band,
  expectHolds,
  FORMS,
  held,
  INVERTIBLE,
  integers,
  labelOf,
  MIRRORED,
  plus,
  shapedAs,
} from '../support/structured.ts';

const sample = (form, dtype = 'float64', n = 9) => held(form, shapedAs(form, integers(dtype, n, n)), dtype);

describe('formulas over structured matrices', () => {
  it('equal the plain loop for every pair of kinds', () => {
    let turn = 0;
    for (const first of FORMS) {
      for (const second of FORMS) {
        const [dtype, n] = [FACTOR_DTYPES[++turn % 4], [7, 1, 13, 2, 6][turn % 5]];
        const [a, b] = [shapedAs(first, integers(dtype, n, n)), shapedAs(second, integers(dtype, n, n, 2))];
        const [A, B] = [held(first, a, dtype, turn % 3), held(second, b, dtype, turn % 4)];
        const label = `${labelOf(first)} ${labelOf(second, dtype, n, turn)}`;
        expectHolds(A.mul(2).sub(B).eval(), minus(scaled(a, 2), b), label);
        expectHolds(matmul(A, B).eval(), times(a, b), label);
        const products = Matrix.from(A).mul(Matrix.from(B));
        expect(sum(A.mul(B).eval().ne(products)), label).toBeFalsy();
      }
    }
  });

  it('keep the kind where the formula is closed over it, and are dense otherwise', () => {
    const [L, U, unit] = INVERTIBLE.map((form) => sample(form));
    const [S, H] = [sample(MIRRORED[1], 'complex128'), sample(MIRRORED[2], 'complex128')];
    const [B, D] = [sample(band(2, 1)), sample(band(0, 0))];
    for (const [formula, type, traits] of [
      [B.add(transpose(B)), BandedMatrix, { lower: 2, upper: 2 }],
      [matmul(B, B), BandedMatrix, { lower: 4, upper: 2 }],
      [B.mul(D), BandedMatrix, {}],
      [matmul(L, unit), TriangularMatrix, { triangle: 'lower' }],
      [matmul(D, U), TriangularMatrix, { triangle: 'upper' }],
      [unit.mul(2), TriangularMatrix, { unitDiagonal: false }],
      [transpose(unit), TriangularMatrix, { unitDiagonal: true, triangle: 'upper' }],
      [exp(S).add(1), SymmetricMatrix, { triangle: 'upper' }],
      [H.mul(2).sub(H), HermitianMatrix, {}],
      [H.mul({ re: 0, im: 1 }), Matrix, {}],
      [H.add(S), Matrix, {}],
      [L.add(U), Matrix, {}],
      [L.add(1), Matrix, {}],
      [matmul(L, U), Matrix, {}],
      [matmul(S, S), Matrix, {}],
    ]) {
      const result = formula.eval();
      expect(result).toBeInstanceOf(type);
      expect(result).toMatchObject(traits);
    }
  });

  it('evaluate into memory of their own', () => {
    const L = TriangularMatrix.from([[1]]);
    for (const copy of [L.eval(), transpose(L).eval(), L.mul(1).eval()]) copy.set(0, 0, 2);
    expect(L.get(0, 0)).toBe(1);
  });

  it('keep a structural zero under an infinite scale', () => {
    const [D, L] = [
      BandedMatrix.from([
        [1, 0],
        [0, 1],
      ]),
      TriangularMatrix.from([
        [1, 0],
        [2, 3],
      ]),
    ];
    expect(D.mul(Infinity).add(L).eval().toArray()).toEqual([
      [Infinity, 0],
      [2, Infinity],
    ]);
  });

  it('assign in place, and leave the unused places as they were', () => {
    for (const form of FORMS.filter(({ options }) => !options.unitDiagonal)) {
      for (const turn of [0, 1, 2]) {
        const a = shapedAs(form, integers('float64', 8, form.kind === 'banded' ? 5 + 3 * turn : 8));
        const A = held(form, a, 'float64', turn);
        const unused = () => A.data?.map((x) => Number(Number.isNaN(x)));
        const before = unused();
        expectHolds(
          addAssign(mulAssign(A, 2), held(form, a, 'float64', 1)),
          plus(scaled(a, 2), a),
          labelOf(form, turn),
        );
        const clean = A.eval();
        expectHolds(assign(A, clean.neg()), scaled(a, -3), labelOf(form, turn));
        expect(unused()).toEqual(before);
      }
    }
  });
});
