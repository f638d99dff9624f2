// Each of the solvers' kernels once, at sizes that an emulated CPU gets through. test/linalg has the sweeps.
import { expect } from 'vitest';
import { cholesky, lu, qr, rotatePlane, solveTriangular } from '../../lib/index.ts';
import { describeBackends } from '../support/backends.ts';
import {
  adjointOf,
  definite,
  expectSmall,
  expectSolves,
  FACTOR_DTYPES,
  minus,
  norm1,
  random,
  read,
  stored,
  times,
} from '../support/dense.ts';

describeBackends("the solvers' kernels", (it) => {
  for (const dtype of FACTOR_DTYPES) {
    it(`leave small residuals in ${dtype}`, () => {
      for (const n of [3, 37]) {
        const [a, s, b] = [random(dtype, n, n), definite(dtype, n), random(dtype, n, 19)];
        const factors = lu(stored(a, dtype));
        expectSolves(a, read(factors.solve(stored(b, dtype))), b, dtype, 'lu');
        expect(Math.abs(Math.log(factors.rcond() * norm1(a) * norm1(read(factors.inverse()))))).toBeLessThan(
          1,
        );

        const { L } = cholesky(stored(s, dtype));
        expectSmall(minus(times(read(L), adjointOf(read(L))), s), norm1(s), dtype, 'cholesky');
        expectSolves(read(L), read(solveTriangular(L, stored(b, dtype, 1), { inPlace: true })), b, dtype);

        const { Q, R } = qr(stored(a, dtype));
        rotatePlane(Q.column(0), Q.column(1), 0.6, 0.8);
        rotatePlane(R.row(0), R.row(1), 0.6, 0.8);
        expectSmall(minus(times(read(Q), read(R)), a), norm1(a), dtype, 'qr');
      }
    });
  }
});
