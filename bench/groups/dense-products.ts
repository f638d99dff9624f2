import {
  addAssign,
  assign,
  type FactorDType,
  Matrix,
  matmul,
  type Order,
  outer,
  span,
  transpose,
} from 'lanewise';
import { type Extents, type FloatArray, factors, gemmTask, gemvTask } from '#harness';
import { disposing, type Tensor } from '../peers/libraries.ts';
import { againstPeers, type Group, type Row, type Workload, workload } from '../tables/workload.ts';
import { againstOneThread, NO_SLOWER } from './threads.ts';

/** C = A B, where the factor that `transposed` names is the transpose of what is stored. */
export function gemm(dtype: FactorDType, extents: number | Extents, transposed?: 'a' | 'b'): Workload {
  const [m, n, k] = typeof extents === 'number' ? [extents, extents, extents] : extents;
  const view = (name: string, rows: number, cols: number): string =>
    `${name}.view('${dtype}').reshape(${name === transposed ? `${cols}, ${rows}).T` : `${rows}, ${cols})`}`;
  return workload({
    ...gemmTask(dtype, [m, n, k], transposed),
    'numpy-ts'({ a, b }, np) {
      const [A, B] = [np.array(a, dtype).reshape(m, k), np.array(b, dtype).reshape(k, n)];
      return disposing(() => np.matmul(A, B));
    },
    'tfjs-wasm'({ a, b }, tf) {
      const [A, B] = [tf.tensor2d(a, [m, k]), tf.tensor2d(b, [k, n])];
      let C: Tensor | undefined;
      return () => {
        C?.dispose();
        const product = tf.matMul(A, B);
        C = product;
        // The result is copied out only for the check, which is not timed.
        return {
          get data(): FloatArray {
            return product.dataSync();
          },
        };
      };
    },
    'ml-matrix'({ a, b }, ml) {
      const [A, B] = [ml.Matrix.from1DArray(m, k, a), ml.Matrix.from1DArray(k, n, b)];
      return () => A.mmul(B);
    },
    numpy: {
      setup: `A = ${view('a', m, k)}; B = ${view('b', k, n)}; C = ${view('c', m, n)}`,
      timed: 'np.matmul(A, B, out=C)',
    },
  });
}

/** y = A x, for an A that is stored in either order. */
function gemv(dtype: FactorDType, n: number, order: Order = 'row-major'): Workload {
  return workload({
    ...gemvTask(dtype, n, order),
    numpy: {
      setup: `A, x, y = (v.view('${dtype}') for v in (a, b, c)); A = A.reshape(${n}, ${n})${order === 'row-major' ? '' : '.T'}`,
      timed: 'np.matmul(A, x, out=y)',
    },
  });
}

/** C = A A', of which both sides compute half. */
function gram(n: number): Workload {
  return workload({
    operands: () => factors('float64', [n, n, n]),
    lanewise({ a, c }) {
      const [A, C] = [Matrix.wrap(a, n, n), Matrix.wrap(c, n, n)];
      return () => {
        assign(C, matmul(A, transpose(A)));
        return c;
      };
    },
    numpy: {
      setup: `A = a.reshape(${n}, ${n}); C = c.reshape(${n}, ${n})`,
      timed: 'np.matmul(A, A.T, out=C)',
    },
  });
}

/** C += x y'. */
function rankOne(n: number): Workload {
  return workload({
    operands: () => factors('float64', [n, n, 1]),
    lanewise({ a, b, c }) {
      const [x, y, C] = [span(a), span(b), Matrix.wrap(c, n, n)];
      return () => {
        addAssign(C, outer(x, y));
        return c;
      };
    },
    numpy: {
      setup: `C = c.reshape(${n}, ${n}); T = np.empty_like(C)`,
      timed: 'np.outer(a, b, out=T); np.add(C, T, out=C)',
    },
  });
}

const row = (name: string, work: Workload, numpy?: number): Row => againstPeers(name, work, { numpy });

/** Other sizes, orders and dtypes are to stay within a tenth of the target of the plain case. */
export const products: Group = {
  name: 'products',
  title: 'Matrix products',
  isSlowToWarmUp: true,
  rows: [
    row('gemm64 64', gemm('float64', 64), 0.8),
    row('gemm64 67', gemm('float64', 67), 0.72),
    row('gemm64 256', gemm('float64', 256)),
    row('gemm64 1024', gemm('float64', 1024), 1),
    row('gemm64 1001', gemm('float64', 1001), 0.9),
    row('gemm64 1024, A transposed', gemm('float64', 1024, 'a'), 0.9),
    row('gemm64 1024, B transposed', gemm('float64', 1024, 'b'), 0.9),
    row('gemm64 1024, depth 32', gemm('float64', [1024, 1024, 32])),
    row('gemm64 1024, 8 rows', gemm('float64', [8, 1024, 1024])),
    row('gemm64 1024, 8 columns', gemm('float64', [1024, 8, 1024])),
    row('gemm32 1024', gemm('float32', 1024), 1),
    row('gemm32 1001', gemm('float32', 1001), 0.9),
    row('gemm complex128 512', gemm('complex128', 512), 0.9),
    row('gemm complex64 512', gemm('complex64', 512), 0.9),
    row('gram 1024', gram(1024)),
    row('gemv 512', gemv('float64', 512), 0.95),
    row('gemv 501', gemv('float64', 501), 0.855),
    row('gemv 512, by columns', gemv('float64', 512, 'column-major'), 0.855),
    row('gemv complex128 512', gemv('complex128', 512), 0.855),
    row('rank one 512', rankOne(512)),
  ],
};

/** A row that sets Lanewise beside the other libraries for Node. */
export function againstLibraries(name: string, work: Workload, target?: number): Row {
  return {
    name,
    sides: [
      { label: 'Lanewise', runner: 'lanewise', workload: work },
      { label: 'numpy-ts', runner: 'numpy-ts', workload: work },
      { label: 'ml-matrix', runner: 'ml-matrix', workload: work, target },
    ],
  };
}

/** The other libraries have no way to write into existing memory, so their times include a new result. */
export const productsInNode: Group = {
  name: 'products-node',
  onlyTimed: ['gemm64 1024'],
  title: 'Matrix products beside other libraries for Node',
  rows: [64, 1024].map((n) => againstLibraries(`gemm64 ${n}`, gemm('float64', n))),
};

/** The fallback for where neither the addon nor WebAssembly loads. */
export const productsInJs: Group = {
  name: 'products-js',
  onlyTimed: ['gemm64 1024'],
  title: 'Matrix products on the TypeScript back end',
  backend: 'js',
  rows: [
    againstLibraries('gemm64 64', gemm('float64', 64)),
    againstLibraries('gemm64 1024', gemm('float64', 1024), 1),
  ],
};

/** The smaller sizes lie around those from which a second thread is woken. */
export const productsOnThreads: Group = {
  name: 'products-threads',
  onlyTimed: ['gemm64 2048'],
  title: 'Matrix products on two threads against one',
  rows: [
    againstOneThread('gemm64 2048', gemm('float64', 2048), 1.7),
    ...[64, 160, 256, 512].map((n) => againstOneThread(`gemm64 ${n}`, gemm('float64', n), NO_SLOWER)),
    againstOneThread('gram 1024', gram(1024), NO_SLOWER),
    ...[512, 2048].map((n) => againstOneThread(`gemv ${n}`, gemv('float64', n), NO_SLOWER)),
    againstOneThread('gemv 512, by columns', gemv('float64', 512, 'column-major'), NO_SLOWER),
    againstOneThread('rank one 1024', rankOne(1024), NO_SLOWER),
  ],
};
