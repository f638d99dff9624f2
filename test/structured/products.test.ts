import { expect } from 'vitest';
import {
  addAssign,
  adjoint,
  asHermitian,
  asSymmetric,
  assign,
  BandedMatrix,
  conj,
  Matrix,
  matmul,
  outer,
  range,
  SymmetricMatrix,
  subAssign,
  TriangularMatrix,
  transpose,
} from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import { adjointOf, FACTOR_DTYPES, minus, scaled, stored, tabulate, times } from '../support/dense.ts';
import {
  band,
  conjugateOf,
  expectHolds,
  FORMS,
  held,
  integers,
  labelOf,
  MIRRORED,
  plus,
  STORAGES,
  shapedAs,
  transposeOf,
} from '../support/structured.ts';

describeBackends('structured products', (it) => {
  it('by a vector on either side equal the plain loop', () => {
    let turn = 0;
    for (const form of FORMS) {
      for (const dtype of FACTOR_DTYPES) {
        for (const n of [1 + (turn % 9), 37]) {
          const cols = form.kind === 'banded' ? Math.max(1, n + [0, 9, -6][turn % 3]) : n;
          const a = shapedAs(form, integers(dtype, n, cols));
          const [A, x, y] = [
            held(form, a, dtype, ++turn),
            integers(dtype, cols, 1),
            integers(dtype, n, 1, 2),
          ];
          const [X, Y] = [x, y].map((v) => stored(v, dtype, turn).column(0));
          const label = labelOf(form, dtype, n, turn % STORAGES);
          expectHolds(matmul(A, X), times(a, x), label);
          expectHolds(matmul(Y, conj(A)), times(adjointOf(a), y), label);
          expectHolds(
            assign(Y, Y.mul(3).sub(matmul(A, X).mul(2))),
            minus(scaled(y, 3), scaled(times(a, x), 2)),
            label,
          );
        }
      }
    }
  });

  it('by a matrix equal the plain loop, by columns, by rows and by panels', () => {
    let turn = 0;
    for (const form of FORMS) {
      for (const [n, k] of [
        [9, 2],
        [11, 7],
        [53, 12],
      ]) {
        const dtype = FACTOR_DTYPES[++turn % 4];
        const [a, b] = [shapedAs(form, integers(dtype, n, n)), integers(dtype, n, k)];
        const [A, label] = [held(form, a, dtype, turn), labelOf(form, dtype, n, turn % STORAGES)];
        expectHolds(matmul(A, stored(b, dtype)), times(a, b), label);
        const C = stored(b, dtype, turn);
        expectHolds(
          addAssign(C, matmul(adjoint(A), stored(b, dtype))),
          plus(b, times(adjointOf(a), b)),
          label,
        );
      }
    }
  });

  it('take a symmetric or hermitian band', () => {
    for (const [turn, form] of MIRRORED.entries()) {
      for (const width of [2, 27]) {
        const dtype = FACTOR_DTYPES[(turn + width) % 4];
        const whole = shapedAs(band(width, width), integers(dtype, 40, 40));
        const A = (form.kind === 'hermitian' ? asHermitian : asSymmetric)(
          held(band(width, width), whole, dtype, turn),
          form.options,
        );
        for (const b of [integers(dtype, 40, 1), integers(dtype, 40, 6)]) {
          expectHolds(matmul(A, stored(b, dtype)), times(shapedAs(form, whole), b), labelOf(form, width));
        }
      }
    }
  });

  it('never multiply a structural zero', () => {
    const n = 50;
    const L = TriangularMatrix.wrap(new Float64Array((n * (n + 1)) / 2).fill(1), n);
    for (const k of [1, 12]) {
      const B = Matrix.generate(n, k, (i) => (i === n - 1 ? Infinity : 1));
      expectHolds(
        matmul(L, B),
        tabulate(n, k, (i) => (i === n - 1 ? Infinity : i + 1)),
      );
    }
    const infinite = L.mul(1).eval();
    infinite.set(1, 0, Infinity);
    expect(matmul(infinite, L).row(1).toArray().slice(0, 3)).toEqual([Infinity, 1, 0]);
  });

  it('go through a long band in pieces', () => {
    const n = 5000;
    const A = BandedMatrix.zeros(n, n, { lower: 1, upper: 1 });
    for (const k of [-1, 0, 1]) assign(A.diagonal(k), k === 0 ? -2 : 1);
    const squares = Float64Array.from({ length: n }, (_, i) => i * i);
    expectHolds(
      matmul(A, squares),
      tabulate(n, 1, (i) => (i === 0 ? 1 : i < n - 1 ? 2 : 2 - n * n)),
    );
  });
});

describeBackends('rank updates', (it) => {
  it('of rank 1, 2, k and 2k equal the plain loop', () => {
    let turn = 0;
    for (const form of MIRRORED) {
      for (const dtype of FACTOR_DTYPES) {
        for (const k of [1, 3]) {
          const n = [29, 5, 18][++turn % 3];
          const [star, plainStar] =
            form.kind === 'hermitian' ? [adjoint, adjointOf] : [transpose, transposeOf];
          const [x, y] = [integers(dtype, n, k), integers(dtype, n, k, 2)];
          const [X, Y] = [stored(x, dtype, turn), stored(y, dtype)];
          const product = (P, Q) => (k === 1 ? outer(P.column(0), star(Q.column(0))) : matmul(P, star(Q)));
          const s = shapedAs(form, integers(dtype, n, n));
          const [S, label] = [held(form, s, dtype, turn), labelOf(form, dtype, n, k, turn % STORAGES)];
          const [xx, xy] = [times(x, plainStar(x)), plus(times(x, plainStar(y)), times(y, plainStar(x)))];
          expectHolds(addAssign(S, product(X, X).mul(2)), plus(s, scaled(xx, 2)), label);
          expectHolds(assign(S, product(X, X)), xx, label);
          expectHolds(subAssign(S, product(X, Y).add(product(Y, X))), minus(xx, xy), label);
          expectHolds(
            assign(S, S.mul(2).add(product(X, Y)).add(product(Y, X))),
            minus(scaled(xx, 2), xy),
            label,
          );
        }
      }
    }
  });

  it('take a complex scale together with its conjugate', () => {
    const [form, dtype] = [MIRRORED[3], 'complex128'];
    const [x, y] = [integers(dtype, 7, 1), integers(dtype, 7, 1, 2)];
    const [X, Y] = [x, y].map((v) => stored(v, dtype).column(0));
    const H = held(
      form,
      tabulate(7, 7, () => 0),
      dtype,
      1,
    );
    addAssign(
      H,
      outer(X, conj(Y))
        .mul({ re: 1, im: 2 })
        .add(outer(Y, conj(X)).mul({ re: 1, im: -2 })),
    );
    const half = times(
      times(
        x,
        tabulate(1, 1, () => [1, 2]),
      ),
      adjointOf(y),
    );
    expectHolds(H, plus(half, conjugateOf(transposeOf(half))));
    expectError('STRUCTURE', () => addAssign(H, outer(X, X)));
  });

  it('leave the other triangle alone, and read a factor that lies in the target first', () => {
    const M = Matrix.from([
      [1, 2, 9],
      [3, 4, 9],
      [5, 6, 7],
    ]);
    const A = M.view(range(0, 3), range(0, 2));
    addAssign(asSymmetric(M), matmul(A, transpose(A)));
    expect(M.toArray()).toEqual([
      [6, 2, 9],
      [14, 29, 9],
      [22, 45, 68],
    ]);
  });

  it('that are not symmetric are refused, unless their values are', () => {
    const S = SymmetricMatrix.zeros(2);
    expectError('STRUCTURE', () => addAssign(S, outer([1, 2], [3, 4])));
    expectError('SHAPE', () => addAssign(S, outer([1, 2, 3], [1, 2, 3])));
    expect(addAssign(S, outer([1, 2], [2, 4])).toArray()).toEqual([
      [2, 4],
      [4, 8],
    ]);
  });
});
