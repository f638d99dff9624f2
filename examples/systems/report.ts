// `npm start -- FILE.mtx`: makes a system with a known solution from the file's matrix, and solves it.
import { backend, CompressedMatrix, LanewiseError, Matrix, matmul, norm2, Vector } from 'lanewise';
import { load } from 'lanewise/io';
import { isHermitian, type Solver, type SystemMatrix, solversFor, TOLERANCE } from './solvers.ts';

interface Attempt {
  readonly name: string;
  readonly x: Vector;
  readonly residual: number;
  readonly milliseconds: number;
}

/** Solves a system with the matrix at `path`, which the user calls `file`, and gives the exit status. */
export async function solveFile(file: string, path: string): Promise<number> {
  try {
    const start = performance.now();
    const loaded: unknown = await load(path);
    const milliseconds = performance.now() - start;
    const A = systemMatrixOf(loaded);
    if (typeof A === 'string') return refuse(file, A);
    console.log(`Back end: ${backend().name}`);
    console.log(`Input:    ${file} (${describe(A)}), loaded in ${milliseconds.toFixed(1)} ms`);
    return solveWith(A) ? 0 : 1;
  } catch (error) {
    // Both Lanewise's errors and those of the file system have a code.
    if (!(error instanceof Error && 'code' in error)) throw error;
    return refuse(file, error.message.replace(/\.$/, ''));
  }
}

function refuse(file: string, reason: string): number {
  console.error(`Cannot use ${JSON.stringify(file)}: ${reason}.`);
  return 1;
}

/** The loaded value as a system matrix, or the reason why it cannot be one. */
function systemMatrixOf(loaded: unknown): SystemMatrix | string {
  if (!(loaded instanceof Matrix || loaded instanceof CompressedMatrix))
    return 'it holds a vector, not a matrix';
  if (loaded.rows === 0 || loaded.cols === 0)
    return `its matrix is ${loaded.rows}x${loaded.cols}, so there is nothing to solve`;
  const dtype = loaded.dtype.startsWith('complex') ? 'complex128' : 'float64';
  const A = loaded instanceof Matrix ? Matrix.from(loaded, dtype) : CompressedMatrix.from(loaded, dtype);
  return Vector.from(A.data).allFinite() ? A : 'its matrix holds a NaN or an infinity';
}

function describe(A: SystemMatrix): string {
  const isComplex = A.dtype === 'complex128';
  const symmetry = isHermitian(A) ? [isComplex ? 'Hermitian' : 'symmetric'] : [];
  const storage = A instanceof Matrix ? 'dense' : `${A.nnz} entries`;
  return [`${A.rows}x${A.cols}`, storage, isComplex ? 'complex' : 'real', ...symmetry].join(', ');
}

/** Prints each solver's attempt and the outcome, and gives whether the system was solved. */
function solveWith(A: SystemMatrix): boolean {
  // A constant vector would be an easy case: it is a null vector or an eigenvector of many matrices.
  const known = Vector.generate(A.cols, (j) => 1 + Math.sin(j) / 2);
  const b = Vector.from(matmul(A, known));
  console.log(`System:   A x = b, where b is made from x[j] = 1 + sin(j) / 2\n`);
  let best: Attempt | undefined;
  for (const solver of solversFor(A)) {
    const attempt = attemptWith(solver, A, b);
    if (attempt !== undefined && attempt.residual < (best?.residual ?? Infinity)) best = attempt;
    if (best !== undefined && best.residual <= TOLERANCE) break;
  }
  if (best === undefined) {
    console.log('\nOutcome:  not solved: no solver gave a finite result');
    return false;
  }
  const isSolved = best.residual <= TOLERANCE;
  const error = norm2(best.x.sub(known)) / norm2(known);
  console.log(
    `\nOutcome:  ${isSolved ? 'solved by' : `not solved to ${TOLERANCE}; the nearest was`} ${best.name}`,
  );
  console.log(`Residual: |b - A x| / |b| = ${best.residual.toExponential(1)}`);
  console.log(`Time:     ${best.milliseconds.toFixed(1)} ms`);
  const note = isSolved && error > 1e-3 ? ', so A is ill-conditioned or other x solve the system too' : '';
  console.log(`Error:    x is off by ${error.toExponential(1)} of its length${note}`);
  return isSolved;
}

/** Runs a solver and prints its line. The residual is computed here, independently of the solver's estimate. */
function attemptWith({ name, run }: Solver, A: SystemMatrix, b: Vector): Attempt | undefined {
  const start = performance.now();
  try {
    const { x, iterations } = run(b);
    const milliseconds = performance.now() - start;
    const residual = norm2(b.sub(matmul(A, x))) / (norm2(b) || 1);
    const count = iterations === undefined ? '' : `${iterations} iterations`;
    const cells = [count.padStart(18), `${milliseconds.toFixed(1)} ms`.padStart(12)];
    console.log(`${name.padEnd(22)}${cells.join('')}   residual ${residual.toExponential(1)}`);
    return { name, x, residual, milliseconds };
  } catch (error) {
    if (!(error instanceof LanewiseError && error.code === 'SINGULAR')) throw error;
    console.log(`${name.padEnd(22)}${'singular matrix'.padStart(18)}`);
    return undefined;
  }
}
