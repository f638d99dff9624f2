// A user's program, which the checks run against the installed package in every form. It asserts its results, and
// prints a Report. It has no top-level await, so that it can become CommonJS.
import assert from 'node:assert/strict';
import process from 'node:process';
import {
  accelerate,
  type BackendInfo,
  backend,
  evalAsync,
  Matrix,
  matmul,
  setThreads,
  solve,
  span,
  Vector,
} from 'lanewise';
import { ddot } from 'lanewise/blas';
import { load, toBytes } from 'lanewise/io';
import { Matrix as MlMatrix } from 'lanewise/ml-matrix';

/** What the program prints. */
export interface Report extends BackendInfo {
  /** The messages of Lanewise's process warnings. */
  readonly warnings: readonly string[];
}

/** Long enough that an async call goes to a worker, and a formula to the thread pool. */
const LENGTH = 300_001;
const ORDER = 40;

const x = Float64Array.from({ length: LENGTH }, (_, i): number => Math.sin(i));
const y = Float64Array.from({ length: LENGTH }, (_, i): number => i % 7);
const formula = span(x).mul(x).neg().exp().mul(y);
const byLoop = x.map((value, i): number => Math.exp(-value * value) * y[i]);

function assertClose(actual: Iterable<number>, expected: ArrayLike<number>, tolerance: number): void {
  const errors = Array.from(actual, (value, i): number => Math.abs(value - expected[i]));
  assert.equal(errors.length, expected.length);
  assert.equal(
    errors.findIndex((error): boolean => !(error <= tolerance)),
    -1,
  );
}

function checkAlgebra(): void {
  const solution = Array.from({ length: ORDER }, (_, i): number => i - 20);
  const rows = solution.map((_, i): number[] =>
    solution.map((_, j): number => (i === j ? 200 : (i * j + i) % 5)),
  );
  const b = rows.map((row): number => row.reduce((sum, a, j): number => sum + a * solution[j], 0));
  assert.deepEqual(matmul(Matrix.from(rows), solution).toArray(), b);
  assertClose(solve(Matrix.from(rows), b), solution, 1e-12);
  assert.throws((): unknown => solve(Matrix.zeros(ORDER, ORDER), b), { code: 'SINGULAR' });

  assert.equal(ddot(ORDER, Float64Array.from(rows[1]), 1, Float64Array.from(solution), 1), b[1]);
  const columns = solution.map((value): number[] => Array(ORDER).fill(value));
  assert.deepEqual(new MlMatrix(rows).mmul(new MlMatrix(columns)).getColumn(3), b);
}

async function checkLazyParts(): Promise<void> {
  const distance = accelerate((a: number, b: number): number => Math.sqrt(a * a + b * b));
  assert.deepEqual(distance(Float64Array.of(3, 5), Float64Array.of(4, 12)), Float64Array.of(5, 13));

  const { saved } = await load(await toBytes({ saved: Vector.from([1, 2, 3]) }, 'npz'), { as: 'record' });
  assert(saved instanceof Vector, 'lanewise/io shares its classes with the main entry');
  assert.deepEqual(saved.toArray(), [1, 2, 3]);
  assert.deepEqual((await load(Buffer.from('"a,b"\n1\n'), { as: 'vector' })).toArray(), [1]);

  assertClose(await evalAsync(formula), byLoop, 1e-14);
}

async function main(): Promise<void> {
  const warnings: string[] = [];
  process.on('warning', ({ name, message }: Error): void => {
    if (name === 'LanewiseWarning') warnings.push(message);
  });
  setThreads(2);
  assertClose(formula.eval(), byLoop, 1e-14);
  checkAlgebra();
  await checkLazyParts();
  // A warning is delivered on a later turn of the event loop.
  setTimeout((): void => console.log(JSON.stringify({ ...backend(), warnings } satisfies Report)));
}

void main();
