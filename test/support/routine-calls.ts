// Calls of routines that are made from their records alone.
import { allocate } from '../../lib/backend/allocate.ts';
import { currentBackend } from '../../lib/backend/registry.ts';
import { bandOf } from '../../lib/core/bands.ts';
import { compressed, patternOf } from '../../lib/core/compressed.ts';
import { isInteger, widthOf } from '../../lib/core/dtype.ts';
import { transposed } from '../../lib/core/matrix-views.ts';
import { packageFile } from '../../lib/core/package-files.ts';
import { matrixShape } from '../../lib/core/shape.ts';
import { layout, wholeOf } from '../../lib/core/strided.ts';
import { isList, readRoutines } from '../../tools/routines/records.ts';

export const ROUTINES = readRoutines(packageFile('src', 'routines'));

/** Floats are ones; and integers, which may be indices, are zeros. */
function vector(dtype, length) {
  const data = allocate('test', dtype, length);
  const isOne = !isInteger(dtype);
  for (let i = 0; isOne && i < data.length; i += widthOf(dtype)) data[i] = 1;
  return wholeOf('test', data, dtype);
}

function argumentFor(routine, { kindName, dtype: letter, extents, choices }, wanted, size) {
  const allowed = routine.dtypes[letter] ?? [letter];
  const dtype = allowed.includes(wanted) ? wanted : allowed[0];
  const [rows, cols] = extents.map((extent) => (/\d/.test(extent) ? Number(extent) : size));
  const matrix = () => layout(vector(dtype, rows * cols), matrixShape(rows, cols), 0, cols, 1);
  const counting = (length) => Int32Array.from({ length }, (_, i) => i);
  const diagonal = () => patternOf(matrixShape(rows, cols), 'row-major', counting(rows + 1), counting(rows));
  const makers = {
    matrix,
    vector: () => vector(dtype, rows),
    indices: () => new Int32Array(rows),
    band: () => bandOf(matrix(), { low: -1, high: 0, rest: 'zero' }),
    columnBand: () => bandOf(transposed(matrix()), { low: -1, high: 1, rest: 'zero' }),
    compressed: () => compressed(diagonal(), vector(dtype, rows)),
    csr: () => makers.compressed(),
    csrPattern: diagonal,
    flag: () => false,
    complex: () => ({ re: 1, im: 0 }),
    choice: () => choices[0],
  };
  return makers[kindName]?.() ?? 1;
}

/** Calls a routine with every extent at `size`, in `dtype` where it takes that. A refusal is no fault. */
export function callByRecord(routine, dtype, size): void {
  const entries = (parameters) =>
    parameters.map((each) => [
      each.name,
      isList(each) ? [Object.fromEntries(entries(each.of))] : argumentFor(routine, each, dtype, size),
    ]);
  const given = Object.fromEntries(entries(routine.parameters));
  try {
    currentBackend().routines[routine.name](...(routine.job ? [given] : Object.values(given)));
  } catch (error) {
    if (error.code !== 'ARGUMENT') throw error;
  }
}
