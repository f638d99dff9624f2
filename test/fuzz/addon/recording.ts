// Valid calls of the addon, taken from the library at work. Random frames would hardly ever pass the first check.

import { MAX_THREADS } from '../../../lib/backend/common/threads.ts';
import { loadAddon } from '../../../lib/backend/native/addon.ts';
import { DTYPE_NAMES, DTYPES as TYPES } from '../../../lib/core/dtype.ts';
import * as lw from '../../../lib/index.ts';
import { frameOf } from '../../../tools/routines/frame.ts';
import { callByRecord, ROUTINES } from '../../support/routine-calls.ts';

/** A call of an export. It owns its arrays. */
export interface RecordedCall {
  readonly name: string;
  readonly args: readonly unknown[];
  readonly routine?: string;
  /** The arguments of the `load` that it needs. */
  readonly loading?: readonly [entry: number, target: number, words: Int32Array];
}

export const DTYPES = ['float64', 'float32', 'complex128', 'complex64', 'int32', 'uint8', 'int64'] as const;
export const SIZES = [1, 2, 5, 17, 40];

/** Where a routine's frame describes its operands. */
const FIRST_OPERAND = 3;
const OPERAND_WORDS = 6;
const FRAMES = ROUTINES.map(frameOf);

function operands(dtype, n: number) {
  const entry = (i, j) => (i === j ? 9 : Math.abs(i - j) <= 1 ? 1 : 0);
  const A = lw.Matrix.generate(n, n, entry, dtype);
  const x = lw.Vector.generate(n, (i) => i % 7, dtype);
  const [band, packed] = [lw.BandedMatrix.from(A), lw.SymmetricMatrix.from(A)];
  const sparse = ['row-major', 'column-major'].map((order) => lw.CompressedMatrix.from(A, { order }));
  return { A, x, band, packed, sparse, backwards: lw.strided(n - 1, -1, n) };
}

export const WORKLOADS = {
  formulas: ({ x }) => [x.mul(x).add(x).eval(), x.abs().sqrt().sin().gt(0.5).eval(), x.variance()],
  views: ({ A, x, backwards }) => [x.view(backwards).add(x).sum(), lw.transpose(A).add(A).eval()],
  manyOperands: ({ A }) =>
    Array.from({ length: 16 }, () => A.clone())
      .reduce((a, b) => a.add(b))
      .eval(),
  folds: ({ A }) => [A.sum({ axis: 0 }).eval(), A.abs().max({ axis: 1 }).eval(), A.argmaxAbs()],
  barriers: ({ x }) => [x.filter(x.ne(x.get(0))).eval(), x.take([0, x.length - 1]).eval(), x.cumsum().eval()],
  searches: ({ x }) => [x.indexOf(3), x.lastIndexOf(3), x.count(3), x.anyNaN(), x.allFinite(), x.isSorted()],
  products: ({ A, x }) =>
    [A.matmul(A).add(A), A.matmul(x), x.matmul(A), A.matmul(A.adjoint()), x.outer(x).add(A.matmul(A))].map(
      lw.eval,
    ),
  factors: ({ A, x }) => [lw.lu(A).rcond(), lw.solve(A, A), lw.cholesky(A).rcond(), lw.lstsq(A, x)],
  rotation: ({ x }) => lw.rotatePlane(x, x.clone(), 0.6, 0.8),
  bandProducts: ({ A, x, band, packed }) => [
    ...[band.matmul(x).add(x), band.matmul(A), packed.matmul(x)].map(lw.eval),
    packed.addAssign(x.outer(x)),
  ],
  bandFactors: ({ x, band }) => [lw.lu(band).rcond(), lw.cholesky(band).solve(x)],
  sparseProducts: ({ A, x, sparse }) =>
    sparse.flatMap((S) => [S.matmul(x).add(x), S.matmul(A), S.matmul(S)].map(lw.eval)),
  sparseSolves: ({ A, x, sparse }) =>
    sparse.flatMap((S) => [x, A].map((b) => lw.solveTriangular(S, b, { triangle: 'lower' }))),
  // A new routine is reached here, with no workload of its own.
  records: ({ x }) => ROUTINES.map((routine) => callByRecord(routine, x.dtype, x.length)),
};

const recordings = new Map<string, RecordedCall[]>();

/** The calls that a workload makes, until it meets an operation that its dtype lacks. */
export function recordedCalls(workload: string, dtype: string, size: number): RecordedCall[] {
  const key = `${workload} ${dtype} ${size}`;
  if (!recordings.has(key)) {
    const given = operands(dtype, size);
    recordings.set(
      key,
      record(() => WORKLOADS[workload](given)),
    );
  }
  return recordings.get(key);
}

function record(work: () => unknown): RecordedCall[] {
  const { addon } = loadAddon();
  const calls: RecordedCall[] = [];
  const originals = Object.entries(addon).filter(
    ([name, value]) => typeof value === 'function' && name !== 'load',
  );
  for (const [name, original] of originals) {
    addon[name] = (...args) => {
      const call = copyOf(addon, name, args);
      const result = original(...args);
      calls.push(call);
      return result;
    };
  }
  try {
    lw.withBackend(addon.targets[0], work);
  } catch (error) {
    if (error.code !== 'DTYPE') throw error;
  } finally {
    Object.assign(addon, Object.fromEntries(originals));
  }
  // Allocations would outnumber the rest, and one of them is as good as another.
  return calls.filter(({ name }, i) => name !== 'prepareMemory' || i === 0);
}

function copyOf(addon, name: string, given): RecordedCall {
  if (name === 'runRoutine') return { name, args: cropped(given), routine: addon.routines[given[0][1]] };
  const copy = (arg) => (Array.isArray(arg) ? arg.map(copy) : (arg.slice?.() ?? arg));
  const args = given.map(copy);
  if (name === 'prepareMemory') return { name, args };
  const entry = name === 'run' ? args[0][0] : Math.floor(args[0] / MAX_THREADS);
  return { name, args, loading: [entry, 0, addon.cache.entries[entry]] };
}

/** A routine's arguments with each array cut down to its operand, so that a stray access leaves the array. */
function cropped([whole, ...arrays]) {
  const frame = whole.slice(0, FRAMES[whole[1]].words);
  const parts = arrays.map((array, i) => {
    if (array === undefined) return undefined;
    const at = FIRST_OPERAND + OPERAND_WORDS * i;
    const [dtype, offset, rows, cols, rowStride, colStride] = frame.subarray(at);
    const reaches = [(rows - 1) * rowStride, (cols - 1) * colStride];
    const [first, last] = [Math.min, Math.max].map((end) => offset + end(reaches[0], 0) + end(reaches[1], 0));
    const width = TYPES[DTYPE_NAMES[dtype]].bytes / array.BYTES_PER_ELEMENT;
    frame[at + 1] -= first;
    return rows * cols === 0 ? array.slice(0, 0) : array.slice(width * first, width * (last + 1));
  });
  return [frame, ...parts];
}
