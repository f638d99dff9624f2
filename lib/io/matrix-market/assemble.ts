// From the entries of a file, as they were listed, to storage.
import { type Compressed, compressed, mapIndices, newIndices } from '../../core/compressed.ts';
import type { Order, Shape } from '../../core/shape.ts';
import { packed, type Resizable } from '../../core/strided.ts';
import { compressTriplets, type Places, sortPlaces, withoutRepeats } from '../../sparse/triplets.ts';
import type { Reading } from '../reading.ts';
import { exactIntegers, NumberList } from '../text/number-list.ts';
import type { Header } from './header.ts';

/** The values of an array file, which run down the columns, or down their parts in the lower triangle. */
export function assembleArray(reading: Reading, header: Header, listed: NumberList): Resizable {
  const { shape, symmetry, kind } = header;
  let values = listed;
  if (symmetry !== 'general') {
    const n = shape.rows;
    const gap = symmetry === 'skew-symmetric' ? 1 : 0;
    const position = (i: number, j: number): number => j * (n - gap) - (j * (j + 1)) / 2 + i - gap;
    values = new NumberList(reading, n * n, n * n);
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < j; i++) pushMirrored(values, header, listed, position(j, i));
      if (gap === 1) values.push(0, 0);
      for (let i = j + gap; i < n; i++) pushCopy(values, listed, position(i, j));
    }
  }
  const { dtype, memory } = values.toVector(kind === 'pattern' ? 'real' : kind);
  return packed(dtype, memory, shape, 'column-major');
}

/** The entries of a coordinate file, with their mirror images, sorted and with duplicates added up. */
export function assembleCoordinates(
  reading: Reading,
  header: Header,
  listedPlaces: Places,
  listed: NumberList,
  matrixOrder: Order,
): Compressed {
  const { caller } = reading;
  const { shape, symmetry, kind } = header;
  const order = shape.rank === 1 ? 'row-major' : matrixOrder;
  const [places, values] =
    symmetry === 'general' ? [listedPlaces, listed] : expanded(reading, header, listedPlaces, listed);
  if (kind !== 'integer' || values.addsExactly())
    return compressTriplets(
      caller,
      shape,
      order,
      places,
      values.toVector(kind === 'complex' ? kind : 'real'),
    );

  // The dtype depends on the sums, which may be past what float64 holds, or what 64 bits do.
  const { pattern: sorted, sources } = sortPlaces(caller, shape, order, places);
  const { pattern, runs } = withoutRepeats(caller, sorted);
  const sumAt = (entry: number): bigint => {
    if (runs === undefined) return values.integerAt(sources[entry]);
    let sum = 0n;
    for (let k = runs[entry]; k < runs[entry + 1]; k++) sum += values.integerAt(sources[k]);
    return sum;
  };
  return compressed(pattern, exactIntegers(reading, pattern.indices.length, sumAt));
}

/** An entry whose mirror image is listed before it, or -1. */
export function findMirrorImage(caller: string, shape: Shape, { rows, cols }: Places): number {
  const lower = {
    rows: mapIndices(caller, rows, (row: number, k: number): number => Math.max(row, cols[k])),
    cols: mapIndices(caller, cols, (col: number, k: number): number => Math.min(col, rows[k])),
  };
  const { sources } = sortPlaces(caller, shape, 'row-major', lower);
  for (let place = 1; place < sources.length; place++) {
    const [earlier, k] = [sources[place - 1], sources[place]];
    if (rows[k] !== cols[k] && rows[k] === cols[earlier] && cols[k] === rows[earlier]) return k;
  }
  return -1;
}

function expanded(
  reading: Reading,
  header: Header,
  places: Places,
  listed: NumberList,
): [Places, NumberList] {
  let count = listed.length;
  for (let k = 0; k < listed.length; k++) if (places.rows[k] !== places.cols[k]) count++;
  const [rows, cols] = [newIndices(reading.caller, count), newIndices(reading.caller, count)];
  const values = new NumberList(reading, count, count);
  for (let k = 0; k < listed.length; k++) {
    const row = places.rows[k];
    const col = places.cols[k];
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
