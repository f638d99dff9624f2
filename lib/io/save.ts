import { setImmediate } from 'node:timers/promises';
import { requireChoice, requireFlag, requireOptions } from '../core/arguments.ts';
import { isMap } from '../core/builtins.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { isNonDense } from '../core/store.ts';
import { isComplexValue } from '../core/value.ts';
import { toCompressed } from '../dispatch/read.ts';
import { requireSignal, throwIfAborted } from '../workers/abort.ts';
import { requirePath } from './arguments.ts';
import { type Chunks, joined } from './core/byte-stream.ts';
import { gzipped } from './core/compression.ts';
import type { Format, Savable, SaveOptions } from './core/types.ts';
import { denseOf, evaluated } from './core/writing.ts';
import { matrixText, recordText } from './csv/write.ts';
import { matrixMarketText } from './matrix-market/write.ts';
import { type Members, npyBytes, recordMembers, sparseMembers } from './numpy/write.ts';
import { zipped } from './numpy/zip.ts';
import { ublasText } from './ublas/write.ts';
import { writeToPath } from './write-file.ts';

const FORMATS = ['mtx', 'npy', 'npz', 'ublas', 'csv', 'tsv'] as const;
const KEYS = ['format', 'compress', 'comment', 'signal'] as const;

/**
 * Writes a container, a view, a formula, an array or a record of them, in the format that the path's extension names:
 * .csv, .tsv, .mtx, .npy, .npz or .ublas, and .gz after any. The file appears whole or not at all. Do not change the value
 * until the promise settles.
 *
 * @example
 * await save('stiffness.mtx.gz', A);
 * await save('model.npz', { weights: A, bias: b }, { compress: true });
 */
export async function save(
  path: string | URL,
  value: Savable,
  options?: Format | SaveOptions,
): Promise<void> {
  const caller = 'save';
  const file = requirePath(caller, path);
  const [, extension, gz] = /(?:\.(mtx|mm|npy|npz|ublas|csv|tsv))?(\.gz)?$/.exec(file.toLowerCase()) ?? [];
  const given = readSaveOptions(caller, options);
  const format = given.format ?? (extension === 'mm' ? 'mtx' : extension);
  if (format === undefined) {
    const detail = `the name ${JSON.stringify(file)} tells no format. End it in .csv, .tsv, .mtx, .npy, .npz or .ublas, or give the option format.`;
    throw new LanewiseError('ARGUMENT', caller, detail);
  }
  if (gz !== undefined && given.compress === false && format !== 'npz')
    throw new LanewiseError('ARGUMENT', caller, 'the path ends in .gz, but the option compress is false.');
  await writeToPath(file, encoded(caller, value, format, given, gz !== undefined), given.signal);
}

/**
 * The bytes that `save` would write. `load` reads them back.
 *
 * @example
 * const bytes = await toBytes(x, 'npy');
 */
export async function toBytes(
  value: Savable,
  options: Format | (SaveOptions & { readonly format: Format }),
): Promise<Uint8Array> {
  const caller = 'toBytes';
  const given = readSaveOptions(caller, options);
  const chunks: Uint8Array[] = [];
  for await (const chunk of encoded(caller, value, given.format, given, false)) {
    chunks.push(chunk);
    // Nothing here waits for a disk, so the event loop would otherwise be blocked.
    if (chunk.length > 4096) await setImmediate();
  }
  return joined(caller, chunks);
}

function readSaveOptions(caller: string, options: Format | SaveOptions | undefined): SaveOptions {
  const given = requireOptions<SaveOptions>(
    caller,
    typeof options === 'string' ? { format: options } : options,
    KEYS,
  );
  const { compress, comment, signal } = given;
  requireFlag(caller, 'compress', compress);
  if (comment !== undefined && typeof comment !== 'string')
    throw unexpected('ARGUMENT', caller, 'a string for comment', comment);
  requireSignal(caller, signal);
  return given;
}

/** Evaluates and checks `value` now, and encodes it lazily. */
function encoded(
  caller: string,
  value: unknown,
  name: unknown,
  { compress = false, comment, signal }: SaveOptions,
  mustGzip: boolean,
): AsyncIterable<Uint8Array> {
  const format = requireChoice(caller, 'format', name, FORMATS);
  if (comment !== undefined && format !== 'mtx')
    throw new LanewiseError(
      'ARGUMENT',
      caller,
      `only Matrix Market has comments, and the format is ${format}.`,
    );
  const chunks =
    format === 'npz'
      ? zipped(membersOf(caller, value), compress)
      : singleFile(caller, value, format, comment ?? '');
  return abortable(mustGzip || (compress && format !== 'npz') ? gzipped(chunks) : chunks, signal);
}

async function* abortable(chunks: Chunks, signal: AbortSignal | undefined): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    throwIfAborted(signal);
    yield chunk;
  }
}

function singleFile(caller: string, value: unknown, format: Exclude<Format, 'npz'>, comment: string): Chunks {
  const delimiter = format === 'csv' ? ',' : format === 'tsv' ? '\t' : undefined;
  const record = isComplexValue(value) ? undefined : entriesOf(value);
  if (record !== undefined) {
    if (delimiter !== undefined) return utf8(recordText(caller, record, delimiter));
    const detail = `only npz holds a record of arrays, or csv and tsv one of vectors, and the format is ${format}.`;
    throw new LanewiseError('ARGUMENT', caller, detail);
  }
  const operand = evaluated(caller, value);
  if (format === 'npy') return npyBytes(caller, operand);
  if (operand.isScalar)
    throw new LanewiseError('SHAPE', caller, `only npy and npz hold a scalar, and the format is ${format}.`);
  if (format === 'mtx') return utf8(matrixMarketText(caller, operand.storage, comment));
  const dense = denseOf(caller, operand.storage);
  if (delimiter !== undefined) return utf8(matrixText(caller, dense, delimiter));
  return utf8(ublasText(caller, dense), ['\n']);
}

function* utf8(...texts: Iterable<string>[]): Generator<Uint8Array> {
  for (const text of texts) for (const piece of text) yield Buffer.from(piece);
}

function membersOf(caller: string, value: unknown): Members {
  const record = entriesOf(value);
  if (record !== undefined) return recordMembers(caller, record);
  const operand = evaluated(caller, value);
  if (isNonDense(operand.storage)) return sparseMembers(caller, toCompressed(caller, operand.storage));
  // NumPy's name for the first array that has none.
  return new Map([['arr_0.npy', npyBytes(caller, operand)]]);
}

/** The entries of a Map or a plain object. Any other value is no record. */
function entriesOf(value: unknown): Iterable<readonly [unknown, unknown]> | undefined {
  if (isMap(value)) return value;
  if (typeof value !== 'object' || value === null) return undefined;
  const prototype: unknown = Object.getPrototypeOf(value);
  // Each realm has an Object.prototype of its own.
  return prototype === null || Object.getPrototypeOf(prototype) === null ? Object.entries(value) : undefined;
}
