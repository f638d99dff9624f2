// The matrix workloads as plain JavaScript, without blocks or unrolling, but with every inner loop along a row.

import type { Factors } from '../harness/dense-products.ts';
import type { FloatArray } from '../harness/operands.ts';
import type { SparseArrays } from '../harness/sparse.ts';
import type { System } from '../harness/systems.ts';

/** C = A B. `sums` is a workspace of one row. */
export function gemmLoop({ a, b, c }: Factors, n: number, sums: Float64Array): FloatArray {
  for (let i = 0; i < n; i++) {
    sums.fill(0);
    for (let k = 0; k < n; k++) {
      const factor = a[i * n + k];
      for (let j = 0; j < n; j++) sums[j] += factor * b[k * n + j];
    }
    c.set(sums, i * n);
  }
  return c;
}

/** c = A b. */
export function gemvLoop({ a, b, c }: Factors, n: number): FloatArray {
  for (let i = 0; i < n; i++) {
    let total = 0;
    for (let j = 0; j < n; j++) total += a[i * n + j] * b[j];
    c[i] = total;
  }
  return c;
}

/** A x = b by elimination with partial pivoting, in double precision. */
export function solveLoop(system: System, n: number): Float64Array {
  const [a, x] = [new Float64Array(system.a), new Float64Array(system.b)];
  for (let k = 0; k < n; k++) {
    let pivot = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(a[i * n + k]) > Math.abs(a[pivot * n + k])) pivot = i;
    for (let j = k; j < n; j++) swap(a, k * n + j, pivot * n + j);
    swap(x, k, pivot);
    for (let i = k + 1; i < n; i++) {
      const factor = a[i * n + k] / a[k * n + k];
      for (let j = k + 1; j < n; j++) a[i * n + j] -= factor * a[k * n + j];
      x[i] -= factor * x[k];
    }
  }
  for (let i = n - 1; i >= 0; i--) {
    let rest = x[i];
    for (let j = i + 1; j < n; j++) rest -= a[i * n + j] * x[j];
    x[i] = rest / a[i * n + i];
  }
  return x;
}

function swap(values: Float64Array, i: number, j: number): void {
  const first = values[i];
  values[i] = values[j];
  values[j] = first;
}

/** The lower triangle L with L L' = A, in double precision. */
export function choleskyLoop({ a }: System, n: number): Float64Array {
  const lower = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = a[i * n + j];
      for (let k = 0; k < j; k++) rest -= lower[i * n + k] * lower[j * n + k];
      lower[i * n + j] = i === j ? Math.sqrt(rest) : rest / lower[j * n + j];
    }
  }
  return lower;
}

/** out = A x, for an A in CSR. */
export function spmvLoop({ indptr, indices, values, x, out }: SparseArrays): FloatArray {
  for (let i = 0; i < out.length; i++) {
    let total = 0;
    for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) total += values[k] * x[indices[k]];
    out[i] = total;
  }
  return out;
}
