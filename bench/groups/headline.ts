import type { Group, Row, Workload } from '../tables/workload.ts';
import { gemm } from './dense-products.ts';
import { inHalves } from './direction.ts';
import { axpby, dot, sum, wave } from './formulas.ts';
import { choleskyFactor, luSolve } from './solvers.ts';

function row(name: string, workload: Workload): Row {
  return {
    name,
    sides: [
      { label: 'Lanewise', runner: 'lanewise', workload },
      { label: 'NumPy', runner: 'numpy', workload },
    ],
  };
}

/**
 * The bars of the README's chart, which are labelled with the rows' names. No size is a power of two, at which NumPy's
 * solvers are unusually slow, and no row gains from alternating directions.
 */
export const headline: Group = {
  name: 'headline',
  title: 'Typical sizes, against NumPy',
  isSlowToWarmUp: true,
  keepsNumpyHeap: true,
  rows: [
    row('2.5 x + 0.5 y, 100 elements', axpby(100)),
    row('2.5 x + 0.5 y, 20,000', inHalves(axpby, 20_000)),
    row('2.5 x + 0.5 y, 1,000,000', inHalves(axpby, 1_000_000)),
    row('exp(-0.5 x x) sin(y), 20,000', inHalves(wave, 20_000)),
    row('sum, 20,000', sum(20_000)),
    row('dot, 20,000', dot(20_000)),
    row('Matrix product, order 1000', gemm('float64', 1000)),
    row('solve, order 1000', luSolve({ n: 1000 })),
    row('cholesky, order 1000', choleskyFactor({ n: 1000 })),
  ],
};
