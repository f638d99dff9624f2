// The JavaScript libraries that bench/package.json lists. They may not be installed, so the parts of them that
// workloads use are declared here.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { FloatArray } from '../operands.ts';

/** The runners that are packages, by their names. */
export const LIBRARIES = ['numpy-ts', 'ml-matrix', 'mathjs'] as const;

/** The name of such a package. */
export type LibraryName = (typeof LIBRARIES)[number];

/** An array of numpy-ts, which lives in WebAssembly memory until it is disposed of. */
export interface NumpyTsArray {
  readonly data: FloatArray;
  reshape(...shape: number[]): NumpyTsArray;
  dispose(): void;
}

/** The package numpy-ts. */
export interface NumpyTs {
  configureWasm(options: { maxMemory: number }): void;
  array(data: FloatArray, dtype: string): NumpyTsArray;
  matmul(a: NumpyTsArray, b: NumpyTsArray): NumpyTsArray;
  readonly linalg: {
    solve(a: NumpyTsArray, b: NumpyTsArray): NumpyTsArray;
    cholesky(a: NumpyTsArray): NumpyTsArray;
  };
}

/** A matrix of ml-matrix. */
export interface MlMatrixValue {
  mmul(other: MlMatrixValue): MlMatrixValue;
  to1DArray(): number[];
}

/** The package ml-matrix. */
export interface MlMatrix {
  readonly Matrix: { from1DArray(rows: number, cols: number, data: FloatArray): MlMatrixValue };
  readonly CholeskyDecomposition: new (a: MlMatrixValue) => { readonly lowerTriangularMatrix: MlMatrixValue };
  solve(a: MlMatrixValue, b: MlMatrixValue): MlMatrixValue;
}

/** A dense or sparse matrix of mathjs. */
export interface MathJsMatrix {
  toArray(): (number | number[])[];
  /** Of a sparse one: compressed columns, each in any order. */
  toJSON(): { values: number[]; index: number[]; ptr: number[] };
}

/** The package mathjs. */
export interface MathJs {
  readonly SparseMatrix: new (data: {
    values: number[];
    index: number[];
    ptr: number[];
    size: number[];
    datatype: string | undefined;
  }) => MathJsMatrix;
  matrix(data: number[] | number[][], format: 'dense', datatype: string): MathJsMatrix;
  multiply(a: MathJsMatrix, b: MathJsMatrix): MathJsMatrix;
}

/** A page short of 2 GiB. */
const NUMPY_TS_HEAP_BYTES = 2 ** 31 - 2 ** 16;

function entryOf(name: LibraryName): string {
  const manifest = new URL('bench/package.json', import.meta.resolve('lanewise/package.json'));
  return pathToFileURL(createRequire(manifest).resolve(name)).href;
}

/** Whether a library can be loaded. */
export function isInstalled(name: LibraryName): boolean {
  try {
    return entryOf(name) !== '';
  } catch {
    return false;
  }
}

/** Loads numpy-ts, with a heap that holds any workload. */
export async function loadNumpyTs(): Promise<NumpyTs> {
  const np: NumpyTs = await import(entryOf('numpy-ts'));
  np.configureWasm({ maxMemory: NUMPY_TS_HEAP_BYTES });
  return np;
}

/** Loads ml-matrix. */
export function loadMlMatrix(): Promise<MlMatrix> {
  return import(entryOf('ml-matrix'));
}

/** Loads mathjs. */
export function loadMathJs(): Promise<MathJs> {
  return import(entryOf('mathjs'));
}

/** A call of numpy-ts that first disposes of the result of the one before. */
export function disposing(compute: () => NumpyTsArray): () => NumpyTsArray {
  let last: NumpyTsArray | undefined;
  return () => {
    last?.dispose();
    last = compute();
    return last;
  };
}
