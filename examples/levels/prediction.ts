import { identity, Matrix, matmul, normInf, range, solve, span, strided, trace, transpose } from 'lanewise';
import type { Recording } from './recording.ts';
import { microsecondsPerCall } from './timing.ts';

/** How many earlier samples predict the next. */
export const ORDER = 64;

const MAX_WINDOWS = 4096;
const ROUNDS = 3;

/** The size, time and residual of a linear predictor's fit. */
export interface Fit {
  readonly windows: number;
  readonly productMicroseconds: number;
  readonly solveMicroseconds: number;
  /** `|A w - b| / (|A| |w|)` in the infinity norm. A backward stable solve gives a small multiple of epsilon. */
  readonly residual: number;
}

function bestMicroseconds(run: () => unknown): number {
  return Math.min(...Array.from({ length: ROUNDS }, () => microsecondsPerCall(run)));
}

/** Fits a predictor to the start of the first channel, unless that is too short or silent. */
export function fitPredictor({ samples, channels }: Recording): Fit | undefined {
  const windows = Math.min(Math.floor(samples.length / channels) - ORDER, MAX_WINDOWS);
  if (windows < 1) return undefined;
  const signal = span(samples).view(strided(0, channels, windows + ORDER));

  // Each row of X is a window, and y holds the sample that follows it.
  const X = Matrix.from(Array.from({ length: windows }, (_, i) => signal.view(range(i, i + ORDER))));
  const y = signal.view(range(ORDER, ORDER + windows));
  const product = matmul(transpose(X), X);
  const energy = trace(product);
  if (!(energy > 0 && energy < Infinity)) return undefined;

  // The windows of a pure tone span only a plane, so a small ridge keeps the system nonsingular.
  const A = product.add(identity(ORDER).mul(1e-9 * energy)).eval();
  const b = matmul(y, X).eval();
  const w = solve(A, b);
  const error = normInf(matmul(A, w).sub(b));
  return {
    windows,
    productMicroseconds: bestMicroseconds(() => product.eval()),
    solveMicroseconds: bestMicroseconds(() => solve(A, b)),
    residual: error === 0 ? 0 : error / (normInf(A) * normInf(w)),
  };
}
