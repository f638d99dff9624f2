// From the entries of a file, as they were listed, to storage.
import { type Compressed, compressed, mapIndices, newIndices } from '../../core/compressed.ts';
import type { Order, Shape } from '../../core/shape.ts';
import { contiguousLayout, type Resizable } from '../../core/strided.ts';
import {
  type Coordinates,
  compressTriplets,
  sortCoordinates,
  withoutRepeats,
} from '../../sparse/triplets.ts';
import type { ReadContext } from '../core/read-context.ts';
import { exactIntegers, NumberList } from '../text/number-list.ts';
import type { Header } from './header.ts';

/** The values of an array file, which run down the columns, or down their parts in the lower triangle. */
export function assembleArray(context: ReadContext, header: Header, listed: NumberList): Resizable {
  const { shape, symmetry, kind } = header;
  let values = listed;
  if (symmetry !== 'general') {
    const n = shape.rows;
    const gap = symmetry === 'skew-symmetric' ? 1 : 0;
    const position = (i: number, j: number): number => j * (n - gap) - (j * (j + 1)) / 2 + i - gap;
    values = new NumberList(context, n * n, n * n);
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < j; i++) pushMirrored(values, header, listed, position(j, i));
      if (gap === 1) values.push(0, 0);
      for (let i = j + gap; i < n; i++) pushCopy(values, listed, position(i, j));
    }
  }
  const { dtype, memory } = values.toVector(kind);
  return contiguousLayout(dtype, memory, shape, 'column-major');
}

/** The entries of a coordinate file, with their symmetric counterparts, sorted and with duplicates added up. */
export function assembleCoordinates(
  context: ReadContext,
  header: Header,
  listedIndices: Coordinates,
  listed: NumberList,
  matrixOrder: Order,
): Compressed {
  const { caller } = context;
  const { shape, symmetry, kind } = header;
  const order = shape.rank === 1 ? 'row-major' : matrixOrder;
  const [indices, values] =
    symmetry === 'general' ? [listedIndices, listed] : expanded(context, header, listedIndices, listed);
  if (kind !== 'integer' || values.addsExactly())
    return compressTriplets(caller, shape, order, indices, values.toVector(kind));

  // The dtype depends on the sums, which may be past what float64 holds, or what 64 bits do.
  const { pattern: sorted, sources } = sortCoordinates(caller, shape, order, indices);
  const { pattern, runs } = withoutRepeats(caller, sorted);
  const sumAt = (entry: number): bigint => {
    if (runs === undefined) return values.integerAt(sources[entry]);
    let sum = 0n;
    for (let k = runs[entry]; k < runs[entry + 1]; k++) sum += values.integerAt(sources[k]);
    return sum;
  };
  return compressed(pattern, exactIntegers(context, pattern.indices.length, sumAt));
}

/** An entry (i, j) that is listed after (j, i), or -1. */
export function findTransposedEntry(caller: string, shape: Shape, { rows, cols }: Coordinates): number {
  const lower = {
    rows: mapIndices(caller, rows, (row: number, k: number): number => Math.max(row, cols[k])),
    cols: mapIndices(caller, cols, (col: number, k: number): number => Math.min(col, rows[k])),
  };
  const { sources } = sortCoordinates(caller, shape, 'row-major', lower);
  for (let at = 1; at < sources.length; at++) {
    const [earlier, k] = [sources[at - 1], sources[at]];
    if (rows[k] !== cols[k] && rows[k] === cols[earlier] && cols[k] === rows[earlier]) return k;
  }
  return -1;
}

function expanded(
  context: ReadContext,
  header: Header,
  indices: Coordinates,
  listed: NumberList,
): [Coordinates, NumberList] {
  let count = listed.length;
  for (let k = 0; k < listed.length; k++) if (indices.rows[k] !== indices.cols[k]) count++;
  const [rows, cols] = [newIndices(context.caller, count), newIndices(context.caller, count)];
  const values = new NumberList(context, count, count);
  for (let k = 0; k < listed.length; k++) {
    const row = indices.rows[k];
    const col = indices.cols[k];
    rows[values.length] = row;
    cols[values.length] = col;
    pushCopy(values, listed, k);
    if (row === col) continue;
    rows[values.length] = col;
    cols[values.length] = row;
    pushMirrored(values, header, listed, k);
  }
  return [{ rows, cols }, values];
}

function pushCopy(values: NumberList, listed: NumberList, k: number): void {
  values.push(listed.first[k], listed.second?.[k] ?? 0);
}

function pushMirrored(values: NumberList, { symmetry, kind }: Header, listed: NumberList, k: number): void {
  const first = listed.first[k];
  const second = listed.second?.[k] ?? 0;
  if (symmetry !== 'skew-symmetric')
    values.push(first, symmetry === 'hermitian' && kind === 'complex' ? -second : second);
  // An integer has no -0.
  else if (kind === 'integer') values.push(0 - first, 0 - second);
  else values.push(-first, kind === 'complex' ? -second : 0);
}
