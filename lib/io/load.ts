import { open } from 'node:fs/promises';
import { isAnyArrayBuffer, isUint8Array } from 'node:util/types';
import { requireOptions } from '../core/arguments.ts';
import type { DType } from '../core/dtype.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { requireListRoom } from '../core/sizes.ts';
import { detached } from '../core/typed-array.ts';
import { READ_KEYS, requirePath, requireSignal, startReading } from './arguments.ts';
import {
  ByteStream,
  chunksOfBytes,
  chunksOfPipe,
  chunksOfRange,
  type Seekable,
  seekableBytes,
  seekableFile,
} from './byte-stream.ts';
import { deliver } from './conversion.ts';
import { readAnyFormat } from './detection.ts';
import type { Loaded, LoadedKinds, LoadOptions, LoadSource } from './types.ts';

const CALLER = 'load';

/**
 * Reads a Matrix Market, .npy, .npz or uBLAS file, gzipped or not. Its content tells the format, and its name does not.
 * A broken or ambiguous file is a `FORMAT` error; errors of the file system are Node's own.
 *
 * @example
 * await save('stiffness.mtx', A);
 * const stiffness = await load('stiffness.mtx', { as: 'sparse-matrix', dtype: 'float64' });
 * const { weights } = await load(await toBytes({ weights: A }, 'npz'), { as: 'record' });
 */
export function load<D extends DType = DType, K extends keyof LoadedKinds = keyof LoadedKinds>(
  source: LoadSource,
  options?: LoadOptions<D, K>,
): Promise<LoadedKinds<NoInfer<D>>[NoInfer<K>]>;
export async function load(source: LoadSource, given?: LoadOptions): Promise<Loaded> {
  const options = requireOptions(CALLER, given, [...READ_KEYS, 'names', 'signal']);
  const path = typeof source === 'string' || source instanceof URL ? requireFileName(source) : undefined;
  const [reading, wishes] = startReading(CALLER, path === undefined ? CALLER : `${CALLER}: ${path}`, options);
  const signal = requireSignal(CALLER, options.signal);
  const request = { order: wishes.order, names: requireNames(options.names), signal };
  const read = (chunks: AsyncIterable<Buffer>, seekable?: Seekable): Promise<Loaded> =>
    new ByteStream(chunks, seekable?.size, signal).use(
      async (stream: ByteStream): Promise<Loaded> =>
        deliver(reading, await readAnyFormat(reading, stream, seekable, request), wishes),
    );

  if (path !== undefined) {
    const file = await open(path);
    try {
      const status = await file.stat();
      if (status.isDirectory()) throw reading.error('ARGUMENT', 'expected a file, but this is a folder.');
      if (!status.isFile()) return await read(chunksOfPipe(file));
      const seekable = seekableFile(file, status.size);
      return await read(chunksOfRange(seekable, 0, Infinity), seekable);
    } finally {
      await file.close();
    }
  }
  if (isStream(source)) return read(chunksOfBytes(CALLER, source));
  const bytes = requireBytes(source);
  return read(chunksOfBytes(CALLER, [bytes]), seekableBytes(bytes));
}

function requireFileName(source: string | URL): string {
  if (typeof source !== 'string' || !/^\s*%%MatrixMarket.*[\r\n]/i.test(source))
    return requirePath(CALLER, source);
  const detail = 'a string is a path, but this is the text of a file. Pass Buffer.from(text).';
  throw new LanewiseError('ARGUMENT', CALLER, detail);
}

function requireNames(names: unknown): string[] | undefined {
  if (names === undefined) return undefined;
  if (Array.isArray(names)) requireListRoom(CALLER, names.length, 'float64');
  // Unlike `every`, this stops at a hole.
  if (Array.isArray(names) && names.findIndex((name: unknown): boolean => typeof name !== 'string') < 0)
    return [...names];
  throw unexpected('ARGUMENT', CALLER, 'a list of strings for names', names);
}

function isStream(source: unknown): source is AsyncIterable<Uint8Array> {
  return typeof source === 'object' && source !== null && Symbol.asyncIterator in source;
}

function requireBytes(source: unknown): Uint8Array {
  if (isUint8Array(source)) return source;
  if (!isAnyArrayBuffer(source))
    throw unexpected('ARGUMENT', CALLER, 'a path, a file: URL, bytes or a stream of bytes', source);
  try {
    return new Uint8Array(source);
  } catch {
    throw detached(CALLER);
  }
}
