// The product of two sparse matrices. lib/backend/sparse.ts says what weights and terms are.
import { allocate } from '../backend/allocate.ts';
import { currentBackend } from '../backend/registry.ts';
import {
  type Compressed,
  compressed,
  copyOfIndices,
  countingIndices,
  firstAtOrAfter,
  lineCount,
  lineLength,
  MAX_INDEX,
  mapIndices,
  newIndices,
  type Pattern,
  patternOf,
} from '../core/compressed.ts';
import { LanewiseError } from '../core/errors.ts';
import { matrixShape, type Order, type Shape } from '../core/shape.ts';
import { inOrder } from './reorder.ts';
import { gathered, newValues } from './values.ts';

/** Renumbering an entry costs as much as clearing this many places of the dense line that the routines sum in. */
const PLACES_PER_RENUMBERING = 64;
/** A dense line that is longer takes too much memory to be mostly empty. */
const LONG_LINE = 2 ** 24;
const PLACES_PER_ENTRY_OF_LONG_LINE = 8;

/**
 * `a * b` in new memory, for matrices of one float or complex dtype whose shapes fit. The result has their order, or
 * either if they differ. A sum that cancels stays an entry.
 */
export function multiplySparse(caller: string, a: Compressed, b: Compressed): Compressed {
  const order = costIn(a.order, a, b) <= costIn(b.order, a, b) ? a.order : b.order;
  const [left, right] = [inOrder(caller, a, order), inOrder(caller, b, order)];
  const [weights, terms] = order === 'row-major' ? [left, right] : [right, left];
  if (mayBeTooLarge(weights, terms)) requireFewEntries(caller, leastEntries(weights, terms));

  const length = lineLength(terms);
  const enough = length / (length > LONG_LINE ? PLACES_PER_ENTRY_OF_LONG_LINE : PLACES_PER_RENUMBERING);
  const multiplications = countMultiplications(weights, terms, enough);
  if (Math.min(multiplications, terms.indices.length) >= enough) return sumLines(caller, weights, terms);
  if (multiplications >= terms.indices.length) return sumRenumbered(caller, weights, terms);
  return sumRenumbered(caller, ...withChosenLines(caller, weights, terms, multiplications));
}

/** The entries and the lines that must be made to bring both factors into `order`, and the lines of the result. */
function costIn(order: Order, a: Pattern, b: Pattern): number {
  const turning = (factor: Pattern): number =>
    factor.order === order ? 0 : factor.indices.length + lineCount(factor, order);
  return turning(a) + turning(b) + (order === 'row-major' ? a.rows : b.cols);
}

/** It stops at `enough` or more. */
function countMultiplications({ indices }: Pattern, { starts }: Pattern, enough: number): number {
  let count = 0;
  for (let w = 0; w < indices.length && count < enough; w++)
    count += starts[indices[w] + 1] - starts[indices[w]];
  return count;
}

/** False for nearly every product, at less cost than {@link leastEntries}. */
function mayBeTooLarge(weights: Pattern, terms: Pattern): boolean {
  if ((weights.starts.length - 1) * lineLength(terms) <= MAX_INDEX) return false;
  const { starts } = terms;
  const safeCount = MAX_INDEX / weights.indices.length;
  for (let line = 1; line < starts.length; line++)
    if (starts[line] - starts[line - 1] > safeCount) return true;
  return false;
}

/** Each line of a product has at least the entries of its longest term. */
function leastEntries({ starts, indices }: Pattern, { starts: termStarts }: Pattern): number {
  let count = 0;
  for (let line = 1, w = 0; line < starts.length; line++) {
    let longest = 0;
    for (; w < starts[line]; w++)
      longest = Math.max(longest, termStarts[indices[w] + 1] - termStarts[indices[w]]);
    count += longest;
  }
  return count;
}

function requireFewEntries(caller: string, count: number): void {
  if (count <= MAX_INDEX) return;
  const detail = `the product has at least ${count} entries, but sparse storage holds up to ${MAX_INDEX}. Multiply in blocks.`;
  throw new LanewiseError('LIMIT', caller, detail);
}

function sumLines(caller: string, weights: Compressed, terms: Compressed): Compressed {
  const { routines } = currentBackend();
  const starts = newIndices(caller, weights.starts.length);
  const count = routines.countSparseProduct(starts, weights, terms);
  requireFewEntries(caller, count);
  const values = newValues(caller, terms.dtype, count);
  // Memory from `allocate` takes far fewer page faults, and is of the dtype that is asked for.
  const indices = allocate(caller, 'int32', count) as Int32Array;
  const product = compressed(withLines(terms.order, lineLength(terms), starts, indices), values);
  routines.fillSparseProduct(product, weights, terms);
  return product;
}

/** As {@link sumLines}, in lines that leave out the places where no term has an entry. */
function sumRenumbered(caller: string, weights: Compressed, terms: Compressed): Compressed {
  const { order, starts, indices, values } = terms;
  const places = copyOfIndices(caller, indices).sort();
  const ranks = mapIndices(caller, indices, (index) => firstAtOrAfter(places, 0, places.length, index));
  const short = sumLines(caller, weights, compressed(withLines(order, places.length, starts, ranks), values));
  for (let k = 0; k < short.indices.length; k++) short.indices[k] = places[short.indices[k]];
  return compressed(withLines(order, lineLength(terms), short.starts, short.indices), short.values);
}

/** Factors with the same product, in which each weight has a line of terms to itself. Those have `count` entries. */
function withChosenLines(
  caller: string,
  weights: Compressed,
  terms: Compressed,
  count: number,
): [weights: Compressed, terms: Compressed] {
  const { order, indices: chosen } = weights;
  const starts = newIndices(caller, chosen.length + 1);
  const sources = newIndices(caller, count);
  for (let w = 0, next = 0; w < chosen.length; w++) {
    for (let k = terms.starts[chosen[w]]; k < terms.starts[chosen[w] + 1]; k++) sources[next++] = k;
    starts[w + 1] = next;
  }
  const ownLines = countingIndices(caller, chosen.length);
  const places = mapIndices(caller, sources, (k) => terms.indices[k]);
  return [
    compressed(withLines(order, chosen.length, weights.starts, ownLines), weights.values),
    compressed(withLines(order, lineLength(terms), starts, places), gathered(caller, terms.values, sources)),
  ];
}

function withLines(order: Order, length: number, starts: Int32Array, indices: Int32Array): Pattern {
  const lines = starts.length - 1;
  const shape: Shape = order === 'row-major' ? matrixShape(lines, length) : matrixShape(length, lines);
  return patternOf(shape, order, starts, indices);
}
