// Reads files of every format: valid ones for their values, and damaged ones for a clean refusal.
import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { DTYPE_NAMES } from '../../../lib/core/dtype.ts';
import {
  CompressedMatrix,
  CompressedVector,
  LanewiseError,
  MatrixExpression,
  VectorExpression,
} from '../../../lib/index.ts';
import { load, toBytes } from '../../../lib/io/index.ts';
import { inPieces } from '../../io/files.ts';
import { edited, editsOf } from '../edits.ts';
import type { Fuzzer } from '../fuzzer.ts';
import { archives, arrays } from './numpy.ts';
import { ENCODINGS, textEdits, texts, tokensOf } from './text.ts';

/** Within the usual limits a damaged size may rightly take gigabytes. */
const LIMITS = { maxDimension: 1e4, maxEntries: 1e5 };

const seldom = fc.nat(5).map((n) => n === 5);
const encodings = fc.constantFrom('utf8', 'utf8', 'utf8', ...Object.keys(ENCODINGS));
const deliveries = fc.record({ isGzipped: seldom, piece: fc.integer({ min: 1, max: 300 }) });
const wishes = fc.oneof(
  { weight: 2, arbitrary: fc.constant({}) },
  fc.record(
    {
      as: fc.constantFrom('vector', 'matrix', 'sparse-vector', 'sparse-matrix', 'scalar', 'record'),
      dtype: fc.constantFrom(...DTYPE_NAMES),
      order: fc.constantFrom('row-major', 'column-major'),
    },
    { requiredKeys: [] },
  ),
  fc.record(
    {
      as: fc.constant('record'),
      delimiter: fc.constantFrom(...',;\t '),
      decimal: fc.constantFrom(...'.,'),
      header: fc.boolean(),
      columns: fc.array(fc.constantFrom(0, 1, 3, 'é', 'c'), { minLength: 1, maxLength: 3 }),
      skipRows: fc.nat(3),
    },
    { requiredKeys: [] },
  ),
);

const bytes = fc.oneof(fc.nat(255), fc.constantFrom(0, 255, ...Buffer.from('0189 \n\r-.e%(),;#\'"')));
const editedTexts = fc
  .tuple(texts, textEdits, encodings)
  .map(([{ text }, edits, encoding]) => ENCODINGS[encoding](edited(tokensOf(text), edits).join('')));
const structured = fc.oneof(editedTexts, editedTexts, arrays, archives, archives);
const damaged = fc.oneof(
  { weight: 5, arbitrary: structured },
  fc
    .tuple(structured, seldom, editsOf(bytes))
    .map(([file, isGzipped, edits]) => Buffer.from(edited(isGzipped ? gzipSync(file) : file, edits))),
);

/** All that a loaded value holds, as plain data. Making a sparse one again checks its indices. */
function contentOf(value) {
  if (value instanceof CompressedMatrix || value instanceof CompressedVector) {
    const { indptr, indices, values } = value.toArrays();
    const again = indptr
      ? CompressedMatrix.fromArrays(value.rows, value.cols, indptr, indices, values, {
          order: value.order,
          dtype: value.dtype,
        })
      : CompressedVector.fromArrays(value.length, indices, values, value.dtype);
    assert.deepEqual(again.toArrays().indices, indices);
    return [value.dtype, value.rows, value.cols ?? value.length, [...value.entries()]];
  }
  if (value instanceof MatrixExpression || value instanceof VectorExpression)
    return [value.dtype, value.rows, value.cols, value.toArray()];
  const isRecord = typeof value === 'object' && typeof value.re !== 'number';
  return isRecord ? Object.entries(value).map(([key, member]) => [key, contentOf(member)]) : value;
}

async function outcomeOf(source, options) {
  try {
    return { value: await load(source, options) };
  } catch (error) {
    if (!(error instanceof LanewiseError)) throw error;
    assert.match(error.message, /^load\b.{1,600}$/s);
    return { code: error.code };
  }
}

export const fuzzers: Fuzzer[] = [
  {
    claim: 'a text file gives the elements that were written, however it is spelt, encoded and cut',
    inputs: fc.record({ file: texts, encoding: encodings, delivery: deliveries }),
    async check({ file: { text, elements }, encoding, delivery: { isGzipped, piece } }) {
      const plain = ENCODINGS[encoding](text);
      const loaded = await load(inPieces(isGzipped ? gzipSync(plain) : plain, piece));
      const rows = loaded instanceof VectorExpression ? [loaded.toArray()] : loaded.toArray();
      // Adding 0 leaves out the sign of a zero, which a mirror image and a sum do not keep.
      assert.deepEqual(
        rows.map((row) => row.map((x) => [(x.re ?? x) + 0, (x.im ?? 0) + 0])),
        elements.map((row) => row.map((parts) => parts.map((part) => part + 0))),
      );
    },
    runs: 150,
  },
  {
    claim: 'a damaged file gives a LanewiseError or a sound value, the same in pieces as whole',
    inputs: fc.record({ file: damaged, options: wishes, piece: fc.integer({ min: 1, max: 300 }) }),
    async check({ file, options, piece }) {
      const whole = await outcomeOf(file, { ...options, ...LIMITS });
      const streamed = await outcomeOf(inPieces(file, piece), { ...options, ...LIMITS });
      // Of two faults, the one that is met first may depend on the pieces.
      assert.equal('code' in streamed, 'code' in whole);
      if ('code' in whole) return;
      const content = contentOf(whole.value);
      assert.deepEqual(contentOf(streamed.value), content);
      if (whole.value.dtype === undefined) return;
      const saved = await toBytes(whole.value, whole.value.toArrays ? 'npz' : 'npy');
      assert.deepEqual(contentOf(await load(saved, LIMITS)), content);
    },
    runs: 400,
  },
];
