// Reductions along the rows of a formula over packed or sparse operands.
import { compressed } from '../../core/compressed.ts';
import { type DType, isFloat } from '../../core/dtype.ts';
import { columnOf } from '../../core/matrix-views.ts';
import { vectorShape } from '../../core/shape.ts';
import { type Strided, wholeOf } from '../../core/strided.ts';
import { stepsOf, where } from '../../graph/apply.ts';
import { arrayNode, type Node } from '../../graph/node.ts';
import type { ReducerName } from '../../graph/opcodes.ts';
import { mapInputs } from '../../graph/rewrite.ts';
import { linesOfEntries } from '../../sparse/reorder.ts';
import { sumRows } from '../../sparse/sums.ts';
import { gathered, newValues, partsOf } from '../../sparse/values.ts';
import { evaluate, materialize, store } from '../evaluate.ts';
import { foldRows, requireElements } from '../fold-rows.ts';
import { newStorage } from '../storage.ts';
import { densify } from './densify.ts';
import { attains, scanLine, sumOfGaps, type UnaryFold, unaryFold } from './folds.ts';
import { type Form, formInOrder, isSparse, valuesOf } from './form.ts';
import { foldSegments } from './segments.ts';

/** The fold of each row of settled operands, in new storage. */
export function foldStoredRows(
  caller: string,
  reducer: ReducerName,
  dtype: DType,
  operands: readonly Node[],
): Strided {
  const [name, form] = unaryFold(caller, reducer, operands);
  requireElements(caller, name, form.pattern.cols);
  if (form.pattern.cols === 0) return newStorage(caller, dtype, vectorShape(form.pattern.rows));
  if ((name === 'sum' || name === 'compensatedSum') && isFloat(dtype) && isSparse(form)) {
    return sumRows(caller, compressed(form.pattern, valuesOf(caller, form)));
  }
  const fill = fillOfEachRow(caller, form.fill);
  if (fill === undefined) return foldRows(caller, name, dtype, [arrayNode(densify(caller, form))]);
  return evaluate(
    caller,
    foldWithGaps(caller, name, dtype, { ...formInOrder(caller, form, 'row-major'), fill }),
  );
}

/** Here a form's fill is a constant, or a vector with an element for each row. */
function foldWithGaps(caller: string, name: UnaryFold, dtype: DType, form: Form): Node {
  if (name === 'argmin' || name === 'argmax')
    return indexOfExtreme(caller, name === 'argmin' ? 'min' : 'max', form);
  const { pattern, values, fill } = form;
  const folded = arrayNode(foldSegments(caller, name, dtype, [values], pattern.starts));
  const isExtreme = name === 'min' || name === 'max';
  if (!isExtreme && isSparse(form)) return folded;

  const step = stepsOf(caller);
  const bounds = (starts: Int32Array): Node => arrayNode(wholeOf(caller, starts, 'int32'));
  const entries = step('sub', bounds(pattern.starts.subarray(1)), bounds(pattern.starts.subarray(0, -1)));
  const gaps = step('sub', pattern.cols, entries);
  const withGaps = isExtreme
    ? where(caller, entries, step(name === 'min' ? 'minimum' : 'maximum', folded, fill), fill)
    : step('add', folded, sumOfGaps(caller, fill, gaps, dtype));
  return where(caller, gaps, withGaps, folded);
}

function indexOfExtreme(caller: string, name: 'min' | 'max', form: Form): Node {
  const { pattern, values, fill } = form;
  const best = materialize(caller, foldWithGaps(caller, name, values.dtype, form));
  const bestOfEntries = arrayNode(gathered(caller, best, linesOfEntries(caller, pattern)));
  const hits = partsOf(materialize(caller, attains(caller, values, bestOfEntries)));
  const gapHits = newValues(caller, 'bool', pattern.rows);
  store(caller, gapHits, attains(caller, fill, arrayNode(best)));
  const out = newValues(caller, 'float64', pattern.rows);
  const [indices, isGapHit] = [partsOf(out), partsOf(gapHits)];
  for (let row = 0; row < pattern.rows; row++)
    indices[row] = scanLine(pattern, row, hits, isGapHit[row] !== 0, 1);
  return arrayNode(out);
}

/** A fill that does not change along a row, as that of deviations from each row's mean. Any other gives undefined. */
function fillOfEachRow(caller: string, fill: Node): Node | undefined {
  let isLevel = true;
  const firstColumn = mapInputs(caller, fill, (input) => {
    isLevel &&= input.kind === 'array' && input.detail.colStride === 0;
    return input.kind === 'array' ? arrayNode(columnOf(caller, input.detail, 0)) : input;
  });
  return isLevel ? firstColumn : undefined;
}
