import { fileURLToPath } from 'node:url';
import { requireChoice, requireCount } from '../core/arguments.ts';
import { requireDType } from '../core/dtype.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import type { Wishes } from './conversion.ts';
import { DEFAULT_LIMITS, Reading } from './reading.ts';
import type { Limits, ReadOptions } from './types.ts';

/** The names of the {@link ReadOptions}. */
export const READ_KEYS = [
  'as',
  'dtype',
  'order',
  'maxDimension',
  'maxEntries',
  'maxDecompressedBytes',
] as const;

const KINDS = ['vector', 'matrix', 'sparse-vector', 'sparse-matrix', 'scalar', 'record'] as const;

/** Checks the values of {@link ReadOptions}. Errors about the file will begin with `subject`. */
export function startReading(caller: string, subject: string, options: ReadOptions): [Reading, Wishes] {
  const { as, dtype, order } = options;
  const limit = (name: keyof Limits): number => {
    const value = options[name] ?? DEFAULT_LIMITS[name];
    return value === Infinity ? value : requireCount(caller, name, value);
  };
  const limits = {
    maxDimension: limit('maxDimension'),
    maxEntries: limit('maxEntries'),
    maxDecompressedBytes: limit('maxDecompressedBytes'),
  };
  return [
    new Reading(subject, limits, dtype === undefined ? undefined : requireDType(caller, dtype)),
    {
      as: as === undefined ? undefined : requireChoice(caller, 'as', as, KINDS),
      order:
        order === undefined
          ? undefined
          : requireChoice(caller, 'order', order, ['row-major', 'column-major']),
    },
  ];
}

/** Checks that `path` is a path or a `file:` URL. */
export function requirePath(caller: string, path: unknown): string {
  let text = path;
  try {
    if (path instanceof URL) text = fileURLToPath(path);
  } catch (cause) {
    throw new LanewiseError('ARGUMENT', caller, `expected the URL of a local file, but got ${path}.`, {
      cause,
    });
  }
  if (typeof text === 'string' && text !== '' && !text.includes('\0')) return text;
  throw unexpected('ARGUMENT', caller, 'a path or a file: URL', path);
}

/** Checks the option `signal`, and that it has not been aborted. */
export function requireSignal(caller: string, signal: unknown): AbortSignal | undefined {
  if (signal !== undefined && !(signal instanceof AbortSignal))
    throw unexpected('ARGUMENT', caller, 'an AbortSignal for signal', signal);
  signal?.throwIfAborted();
  return signal;
}
