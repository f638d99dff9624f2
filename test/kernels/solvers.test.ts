// Each of the solvers' kernels once, at sizes that an emulated CPU gets through. test/linalg has the sweeps.
import { expect } from 'vitest';
import { currentBackend } from '../../lib/backend/registry.ts';
import { cholesky, lu, qr, rotatePlane, solveTriangular } from '../../lib/index.ts';
import { describeBackends } from '../support/backends.ts';
import {
  adjointOf,
  definite,
  entryOf,
  expectSmall,
  expectSolves,
  FACTOR_DTYPES,
  LAYOUT_NAMES,
  minus,
  norm1,
  random,
  read,
  stored,
  tabulate,
  times,
} from '../support/dense.ts';

describeBackends("the solvers' kernels", (it) => {
  for (const dtype of FACTOR_DTYPES) {
    it(`find the norm of a Hermitian matrix from its lower triangle in any layout, in ${dtype}`, () => {
      for (const n of [1, 16, 37]) {
        const a = random(dtype, n, n);
        const mirrored = adjointOf(a);
        const whole = tabulate(n, n, (i, j) =>
          i === j ? a.re[i * n + i] : entryOf(i > j ? a : mirrored, i, j),
        );
        for (const turn of LAYOUT_NAMES.keys()) {
          const norm = currentBackend().routines.norm1(stored(a, dtype, turn).node.detail, true);
          expect(norm / norm1(whole)).toBeCloseTo(1, 5);
        }
      }
    });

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
