// The drop-in subpaths, each beside the package that it replaces, on the same calls. Packages load only when a row runs.
import { createRequire } from 'node:module';
import type * as Blas from 'lanewise/blas';
import type * as Ml from 'lanewise/ml-matrix';
import type { Call, Operands } from '#harness';
import { uniform } from '#harness';
import { type Group, type Row, workload } from '../tables/workload.ts';

const require = createRequire(import.meta.url);

function against<A extends Operands>(
  name: string,
  peer: string,
  operands: (isOnlyChecked?: boolean) => A,
  call: (operands: A, isOurs: boolean) => Call,
  target?: number,
): Row {
  const work = workload({
    operands,
    lanewise: (arrays) => call(arrays, true),
    loop: (arrays) => call(arrays, false),
    numpy: { timed: '' },
  });
  return {
    name,
    sides: [
      { label: 'Lanewise', runner: 'lanewise', workload: work },
      { label: peer, runner: 'loop', workload: work, target },
    ],
  };
}

/** A square matrix with a heavy diagonal and a determinant near 1. */
function wellConditioned(n: number, seed: number): Float64Array {
  const a = uniform(Float64Array, n * n, seed, [-1 / n, 1 / n]);
  for (let i = 0; i < n; i++) a[i * (n + 1)] += 1;
  return a;
}

type BlasOperands = Record<'A' | 'B' | 'C' | 'x' | 'y', Float64Array>;

function blasRows<Name extends keyof typeof Blas>(
  name: Name,
  sizes: readonly number[],
  call: (routine: (typeof Blas)[Name], n: number, operands: BlasOperands) => Call,
): Row[] {
  const operands = (n: number): BlasOperands => {
    const side = /mv|sv|mm|ger/.test(name) ? n : 1;
    const [x, y] = [uniform(Float64Array, n, 1, [1, 2]), uniform(Float64Array, n, 2, [1, 2])];
    return { A: wellConditioned(side, 3), B: wellConditioned(side, 4), C: wellConditioned(side, 5), x, y };
  };
  const load = (isOurs: boolean): (typeof Blas)[Name] =>
    isOurs ? require('lanewise/blas')[name] : require(`@stdlib/blas-base-${name}`);
  return sizes.map((n) =>
    against(
      `${name} ${n}`,
      '@stdlib/blas',
      () => operands(n),
      (arrays, isOurs) => call(load(isOurs), n, arrays),
    ),
  );
}

const LENGTHS = [8, 128, 4096];
const ORDERS = [4, 16, 512];
const ROWS = 'row-major';
const PLAIN = 'no-transpose';

/** `lanewise/blas`. */
export const blas: Group = {
  name: 'blas',
  title: 'lanewise/blas beside @stdlib/blas',
  rows: [
    ...blasRows(
      'ddot',
      LENGTHS,
      (dot, n, { x, y }) =>
        () =>
          dot(n, x, 1, y, 1),
    ),
    ...blasRows(
      'daxpy',
      LENGTHS,
      (axpy, n, { x, y }) =>
        () =>
          axpy(n, 0.5, x, 1, y, 1),
    ),
    ...blasRows(
      'dnrm2',
      LENGTHS,
      (nrm2, n, { x }) =>
        () =>
          nrm2(n, x, 1),
    ),
    ...blasRows(
      'dgemv',
      ORDERS,
      (gemv, n, { A, x, y }) =>
        () =>
          gemv(ROWS, PLAIN, n, n, 2, A, n, x, 1, 0, y, 1),
    ),
    ...blasRows(
      'dsymv',
      ORDERS,
      (symv, n, { A, x, y }) =>
        () =>
          symv(ROWS, 'lower', n, 2, A, n, x, 1, 0, y, 1),
    ),
    ...blasRows(
      'dger',
      ORDERS,
      (ger, n, { A, x, y }) =>
        () =>
          ger(ROWS, n, n, 0.5, x, 1, y, 1, A, n),
    ),
    ...blasRows('dtrsv', ORDERS, (trsv, n, { A, x, y }) => () => {
      y.set(x);
      return trsv(ROWS, 'lower', PLAIN, 'non-unit', n, A, n, y, 1);
    }),
    ...blasRows(
      'dgemm',
      [4, 16, 256],
      (gemm, n, { A, B, C }) =>
        () =>
          gemm(ROWS, PLAIN, PLAIN, n, n, n, 2, A, n, B, n, 0, C, n),
    ),
  ],
};

function mlRows(
  name: string,
  sizes: readonly number[],
  call: (ml: typeof Ml, a: Ml.Matrix, b: Ml.Matrix) => Call,
  lastTarget?: number,
): Row[] {
  return sizes.map((n) =>
    against(
      `${name} ${n}`,
      'ml-matrix',
      () => ({ a: wellConditioned(n, 1), b: wellConditioned(n, 2) }),
      ({ a, b }, isOurs) => {
        const ml: typeof Ml = require(isOurs ? 'lanewise/ml-matrix' : 'ml-matrix');
        return call(ml, ml.Matrix.from1DArray(n, n, a), ml.Matrix.from1DArray(n, n, b));
      },
      n === sizes.at(-1) ? lastTarget : undefined,
    ),
  );
}

/** `lanewise/ml-matrix`. Each call takes matrices of ml-matrix and gives a new one, so conversions are included. */
export const mlMatrix: Group = {
  name: 'ml-matrix',
  onlyTimed: ['mmul 512'],
  title: 'lanewise/ml-matrix beside ml-matrix',
  rows: [
    ...mlRows('mmul', [2, 4, 8, 12, 16, 64, 512], (_, a, b) => () => a.mmul(b), 15),
    ...mlRows('solve', [3, 7, 16, 256], (ml, a, b) => {
      const column = b.getColumnVector(0);
      return () => ml.solve(a, column);
    }),
    ...mlRows('inverse', [3, 7, 16, 256], (ml, a) => () => ml.inverse(a)),
    ...mlRows('determinant', [3, 7, 16, 256], (ml, a) => () => ml.determinant(a)),
  ],
};
