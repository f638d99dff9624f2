// The JavaScript libraries that bench/package.json lists. They may not be installed, so the parts of them that
// workloads use are declared here.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { FloatArray } from '#harness';

/** The runners that are packages, by their names. */
export const LIBRARIES = ['numpy-ts', 'simsimd', 'ml-matrix', 'mathjs', 'tfjs-wasm'] as const;

/** The name of such a package. */
export type LibraryName = (typeof LIBRARIES)[number];

/** An array of numpy-ts, which lives in WebAssembly memory until it is disposed of. */
export interface NumpyTsArray {
  readonly data: FloatArray;
  readonly size: number;
  reshape(...shape: number[]): NumpyTsArray;
  dispose(): void;
}

/** The package numpy-ts. */
export interface NumpyTs {
  configureWasm(options: { maxMemory: number }): void;
  array(data: FloatArray, dtype: string): NumpyTsArray;
  add(a: NumpyTsArray, b: NumpyTsArray): NumpyTsArray;
  subtract(a: NumpyTsArray, b: NumpyTsArray | number): NumpyTsArray;
  multiply(a: NumpyTsArray, b: NumpyTsArray | number): NumpyTsArray;
  absolute(a: NumpyTsArray): NumpyTsArray;
  exp(a: NumpyTsArray): NumpyTsArray;
  log(a: NumpyTsArray): NumpyTsArray;
  sin(a: NumpyTsArray): NumpyTsArray;
  dot(a: NumpyTsArray, b: NumpyTsArray): number;
  matmul(a: NumpyTsArray, b: NumpyTsArray): NumpyTsArray;
  readonly linalg: {
    solve(a: NumpyTsArray, b: NumpyTsArray): NumpyTsArray;
    cholesky(a: NumpyTsArray): NumpyTsArray;
  };
}

/** The package simsimd. */
export interface Simsimd {
  dot(a: FloatArray, b: FloatArray): number;
  sqeuclidean(a: FloatArray, b: FloatArray): number;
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

/** A tensor of TensorFlow.js, which lives in WebAssembly memory until it is disposed of. */
export interface Tensor {
  dataSync(): FloatArray;
  dispose(): void;
}

/** The package @tensorflow/tfjs-core. */
export interface Tfjs {
  env(): { set(flag: string, value: boolean): void };
  setBackend(name: string): Promise<boolean>;
  tensor2d(data: FloatArray, shape: [number, number]): Tensor;
  matMul(a: Tensor, b: Tensor): Tensor;
}

/** A page short of 2 GiB. */
const NUMPY_TS_HEAP_BYTES = 2 ** 31 - 2 ** 16;

function entryOf(name: LibraryName | '@tensorflow/tfjs-core'): string {
  const specifier = name === 'tfjs-wasm' ? '@tensorflow/tfjs-backend-wasm' : name;
  const manifest = new URL('bench/package.json', import.meta.resolve('lanewise/package.json'));
  return pathToFileURL(createRequire(manifest).resolve(specifier)).href;
}

/** Whether a library can be loaded. */
export function isInstalled(name: LibraryName): boolean {
  try {
    return entryOf(name) !== '';
  } catch {
    return false;
  }
}

let numpyTs: NumpyTs | undefined;

/** Loads numpy-ts, with a heap that holds any workload. That can be set only once. */
export async function loadNumpyTs(): Promise<NumpyTs> {
  if (numpyTs) return numpyTs;
  const np: NumpyTs = await import(entryOf('numpy-ts'));
  np.configureWasm({ maxMemory: NUMPY_TS_HEAP_BYTES });
  numpyTs = np;
  return np;
}

/** Loads simsimd. */
export function loadSimsimd(): Promise<Simsimd> {
  return import(entryOf('simsimd'));
}

/** Loads ml-matrix. */
export function loadMlMatrix(): Promise<MlMatrix> {
  return import(entryOf('ml-matrix'));
}

/** Loads mathjs. */
export function loadMathJs(): Promise<MathJs> {
  return import(entryOf('mathjs'));
}

/** Loads TensorFlow.js, on its WebAssembly back end and one thread. */
export async function loadTfjs(): Promise<Tfjs> {
  const tf: Tfjs = (await import(entryOf('@tensorflow/tfjs-core'))).default;
  await import(entryOf('tfjs-wasm'));
  tf.env().set('WASM_HAS_MULTITHREAD_SUPPORT', false);
  if (!(await tf.setBackend('wasm'))) throw new Error('The wasm back end of TensorFlow.js did not start.');
  return tf;
}

/** A call of numpy-ts that first disposes of the result of the one before. */
export function disposing(compute: () => NumpyTsArray | number): () => NumpyTsArray | number {
  let last: NumpyTsArray | number = 0;
  return () => {
    if (typeof last !== 'number') last.dispose();
    last = compute();
    return last;
  };
}
