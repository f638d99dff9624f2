import { fstatSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { isAnyArrayBuffer, isUint8Array } from 'node:util/types';
import { requireOptions } from '../core/arguments.ts';
import { isURL } from '../core/builtins.ts';
import type { DType } from '../core/dtype.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { detached } from '../core/typed-array.ts';
import { requireSignal } from '../workers/abort.ts';
import { createContext, READ_KEYS, requireMembers, requireNames, requirePath } from './arguments.ts';
import { convertContent } from './conversion.ts';
import {
  ByteStream,
  chunksOfBytes,
  chunksOfRange,
  type Seekable,
  seekableBytes,
  seekableFile,
} from './core/byte-stream.ts';
import type {
  Loaded,
  LoadedKinds,
  LoadedMember,
  LoadOptions,
  LoadSource,
  MemberOptions,
} from './core/types.ts';
import { requireTableOptions, TABLE_KEYS } from './csv/options.ts';
import { chunksOfDescriptor } from './descriptors.ts';
import { readAnyFormat } from './detection.ts';
import { resolveLinks } from './links.ts';
import { isGranted } from './permission.ts';

const CALLER = 'load';
/** The options that choose among the arrays of an .npz. */
const SELECTORS = ['names', 'exclude', 'members'] as const;

/**
 * Reads the arrays of an .npz, or the columns of a table, that the option `members` names. Each has the kind and the dtype that are stated for it,
 * in its static type too. One that is absent, or cannot be made so, is an error.
 *
 * @example
 * const { weights, rate } = await load(await toBytes({ weights: A, rate: 0.1 }, 'npz'), {
 *   members: { weights: { as: 'matrix', dtype: 'float32' }, rate: { as: 'scalar', dtype: 'float64' } },
 * });
 */
export function load<
  D extends DType,
  K extends 'record',
  const M extends { readonly [N in keyof M]: MemberOptions },
>(
  source: LoadSource,
  options: Omit<LoadOptions<D, K>, 'members' | 'names' | 'exclude' | 'columns'> & { readonly members: M },
): Promise<{ -readonly [N in keyof M]: LoadedMember<M[N], NoInfer<D>> }>;
/**
 * Reads the columns of a table that have the headings in `columns`, each as a vector.
 *
 * @example
 * const bytes = Buffer.from('name,height,mass\nAda,1.7,61\n');
 * const { height, mass } = await load(bytes, { as: 'record', columns: ['height', 'mass'], dtype: 'float64' });
 */
export function load<const N extends string, D extends DType = DType>(
  source: LoadSource,
  options: LoadOptions<D, 'record'> & { readonly as: 'record'; readonly columns: readonly N[] },
): Promise<Record<N, LoadedKinds<NoInfer<D>>['vector']>>;
/**
 * Reads a CSV, TSV, Matrix Market, .npy, .npz or uBLAS file, gzipped or not. The format is detected from the content, not from
 * the name. A broken or ambiguous file is a `FORMAT` error; errors of the file system are Node's own.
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
  const options = requireOptions(CALLER, given, [...READ_KEYS, ...SELECTORS, ...TABLE_KEYS, 'signal']);
  const path = typeof source === 'string' || isURL(source) ? requireFileName(source) : undefined;
  const [context, conversion] = createContext(
    CALLER,
    path === undefined ? CALLER : `${CALLER}: ${path}`,
    options,
  );
  const signal = requireSignal(CALLER, options.signal);
  const [selector, second] = SELECTORS.filter((key): boolean => options[key] !== undefined);
  if (second !== undefined)
    throw new LanewiseError('ARGUMENT', CALLER, `give only one of the options ${selector} and ${second}.`);
  const members = requireMembers(CALLER, options.members);
  const names = members === undefined ? requireNames(CALLER, 'names', options.names) : [...members.keys()];
  const exclude = requireNames(CALLER, 'exclude', options.exclude);
  const stated = requireTableOptions(CALLER, options);
  if (members !== undefined && stated.columns !== undefined)
    throw new LanewiseError('ARGUMENT', CALLER, 'give only one of the options members and columns.');
  const isRecord = conversion.as === 'record' || members !== undefined;
  const table = { ...stated, columns: members === undefined ? stated.columns : names, isRecord, members };
  const request = { order: conversion.order, selector, names, exclude, table, signal };
  const read = (chunks: AsyncIterable<Buffer>, seekable?: Seekable): Promise<Loaded> =>
    new ByteStream(chunks, seekable?.size, signal).use(
      async (stream: ByteStream): Promise<Loaded> =>
        convertContent(context, await readAnyFormat(context, stream, seekable, request), {
          ...conversion,
          members,
        }),
    );

  if (path !== undefined) {
    const end = isGranted('fs.read', path) ? await resolveLinks(path) : path;
    if (typeof end === 'number' && isSequential(end)) return read(chunksOfDescriptor(end, signal));
    const file = await open(path);
    try {
      const status = await file.stat();
      if (status.isDirectory()) throw context.error('ARGUMENT', 'expected a file, but this is a folder.');
      if (!status.isFile()) return await read(chunksOfDescriptor(file.fd, signal));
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
  if (typeof source !== 'string' || !/^\s*%%MatrixMarket.*[\r\n]|[\r\n][\d.+-]+[,;\t][\d.+-]/i.test(source))
    return requirePath(CALLER, source);
  const detail = 'a string is a path, but this is the text of a file. Pass Buffer.from(text).';
  throw new LanewiseError('ARGUMENT', CALLER, detail);
}

/** Whether a descriptor is a pipe, a socket or a terminal. Opening one anew may fail, or wait for another writer. */
function isSequential(fd: number): boolean {
  const status = fstatSync(fd);
  return !status.isFile() && !status.isDirectory();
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
