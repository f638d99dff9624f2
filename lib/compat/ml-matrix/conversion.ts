// Between ml-matrix's arrays of rows and dense storage.
import type { AbstractMatrix, Matrix } from 'ml-matrix';
import type { Strided } from '../../core/strided.ts';
import { Workspace } from '../../linalg/workspace.ts';
import { hasPlain, library } from './library.ts';

/** From these lengths a row is faster to copy in one call than in a loop. A copy out also makes a subarray. */
const LONG_ROW_IN = 16;
const LONG_ROW_OUT = 64;

/** Workspace for copies of two matrices. A `get` of the user's may itself multiply, and so would reuse temporary memory. */
export function workspaceFor(caller: string, a: AbstractMatrix, b: AbstractMatrix = a): Workspace {
  return hasPlain(a, 'get') && hasPlain(b, 'get')
    ? Workspace.temporary(caller)
    : Workspace.persistent(caller);
}

/** A row-major copy of any matrix. */
export function toStorage(workspace: Workspace, matrix: AbstractMatrix): Strided {
  const { rows, columns } = matrix;
  const storage = workspace.uninitialized('float64', rows, columns);
  const data = valuesOf(storage);
  const source = hasPlain(matrix, 'get') ? rowsOf(matrix) : undefined;
  for (let i = 0, at = storage.offset; i < rows; i++, at += storage.rowStride) {
    const row = source?.[i];
    if (row?.length !== columns) for (let j = 0; j < columns; j++) data[at + j] = matrix.get(i, j);
    else if (columns >= LONG_ROW_IN) data.set(row, at);
    else for (let j = 0; j < columns; j++) data[at + j] = row[j];
  }
  return storage;
}

/** A Matrix with the elements of row-major storage. */
export function toMatrix(storage: Strided): Matrix {
  const { rows, cols } = storage;
  const matrix = new library.Matrix(rows, cols);
  const [data, target] = [valuesOf(storage), rowsOf(matrix)];
  for (let i = 0, at = storage.offset; i < rows; i++, at += storage.rowStride) {
    const row = target[i];
    if (cols >= LONG_ROW_OUT) row.set(data.subarray(at, at + cols));
    else for (let j = 0; j < cols; j++) row[j] = data[at + j];
  }
  return matrix;
}

/** The array behind storage that was made here. */
export function valuesOf({ memory }: Strided): Float64Array {
  // All of it is float64.
  return memory.data as Float64Array;
}

/** What the plain `get` reads. The package's types leave it out. */
function rowsOf(matrix: AbstractMatrix): Float64Array[] {
  return Reflect.get(matrix, 'data');
}
