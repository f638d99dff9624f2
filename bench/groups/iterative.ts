import { bicgstab, CompressedMatrix, cg, gmres, jacobi } from 'lanewise';
import { grid, uniform } from '#harness';
import { againstPeers, type Group, type Row, workload } from '../tables/workload.ts';

const SOLVERS = { cg, bicgstab, gmres };

/** Tight enough that two solutions agree, though their last iterations differ. */
const TOLERANCE = 1e-13;

/** A step of the heat equation on a square grid: 4.1 on the diagonal, and -1 for each neighbour. */
function onGrid(name: keyof typeof SOLVERS, side: number, isPreconditioned = false): Row {
  const n = side * side;
  const options = `rtol=${TOLERANCE}, M=${isPreconditioned ? 'M' : 'None'}${name === 'gmres' ? ', restart=30' : ''}`;
  const work = workload({
    operands() {
      const { indptr, indices } = grid(side);
      const values = new Float64Array(indices.length).fill(-1);
      for (let i = 0; i < n; i++) values[indices.indexOf(i, indptr[i])] = 4.1;
      // A positive b keeps every element of x far from 0, where a relative comparison would fail.
      return { indptr, indices, values, b: uniform(Float64Array, n, 1, [1, 2]) };
    },
    lanewise({ indptr, indices, values, b }) {
      const A = CompressedMatrix.fromArrays(n, n, indptr, indices, values);
      const preconditioner = isPreconditioned ? jacobi(A) : undefined;
      const solver: typeof cg = SOLVERS[name];
      return () => solver(A, b, { tolerance: TOLERANCE, preconditioner }).x;
    },
    numpy: {
      setup: [
        'import scipy.sparse as sp, scipy.sparse.linalg',
        `A = sp.csr_array((values, indices, indptr), (${n}, ${n}))`,
        'M = sp.diags_array(1 / A.diagonal())',
      ].join('; '),
      timed: `sp.linalg.${name}(A, b, ${options})[0]`,
    },
  });
  return againstPeers(`${name}${isPreconditioned ? ' with Jacobi' : ''}, ${side} x ${side} grid`, work, {});
}

/** Whole solves, against SciPy's solvers of the same names. */
export const iterative: Group = {
  name: 'iterative',
  title: 'Iterative solvers in float64, against SciPy',
  usesScipy: true,
  keepsNumpyHeap: true,
  rows: [32, 128].flatMap((side) => [
    onGrid('cg', side),
    onGrid('cg', side, true),
    onGrid('bicgstab', side),
    onGrid('gmres', side),
  ]),
};
