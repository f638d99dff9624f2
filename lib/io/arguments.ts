import { fileURLToPath } from 'node:url';
import { requireChoice, requireCount, requireOptions } from '../core/arguments.ts';
import { isURL } from '../core/builtins.ts';
import { requireDType } from '../core/dtype.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { requireHeapCapacity } from '../core/sizes.ts';
import type { Conversion } from './conversion.ts';
import { DEFAULT_LIMITS, ReadContext } from './core/read-context.ts';
import type { Limits, LoadOptions, MemberOptions, ReadOptions } from './core/types.ts';

/** The names of the {@link ReadOptions}. */
export const READ_KEYS = [
  'as',
  'dtype',
  'order',
  'maxDimension',
  'maxEntries',
  'maxDecompressedBytes',
] as const;

const MEMBER_KINDS = ['vector', 'matrix', 'sparse-vector', 'sparse-matrix', 'scalar'] as const;
const KINDS = [...MEMBER_KINDS, 'record'] as const;

/** Checks the values of {@link ReadOptions}. Errors about the file will begin with `subject`. */
export function createContext(
  caller: string,
  subject: string,
  options: ReadOptions,
): [ReadContext, Conversion] {
  const limit = (name: keyof Limits): number => {
    const value = options[name] ?? DEFAULT_LIMITS[name];
    return value === Infinity ? value : requireCount(caller, name, value);
  };
  const limits = {
    maxDimension: limit('maxDimension'),
    maxEntries: limit('maxEntries'),
    maxDecompressedBytes: limit('maxDecompressedBytes'),
  };
  const conversion = requireConversion(caller, options);
  return [new ReadContext(subject, limits, conversion.dtype), conversion];
}

function requireConversion(caller: string, { as, dtype, order }: ReadOptions): Conversion {
  return {
    dtype: dtype === undefined ? undefined : requireDType(caller, dtype),
    as: as === undefined ? undefined : requireChoice(caller, 'as', as, KINDS),
    order:
      order === undefined ? undefined : requireChoice(caller, 'order', order, ['row-major', 'column-major']),
  };
}

/** Checks the option `members`. */
export function requireMembers(caller: string, members: LoadOptions['members']): Conversion['members'] {
  if (members === undefined) return undefined;
  if (typeof members !== 'object' || members === null || Symbol.iterator in members)
    throw unexpected('ARGUMENT', caller, "an object such as { x: { as: 'vector' } } for members", members);
  const check = ([key, given]: [string, MemberOptions]): [string, Conversion] => {
    const own = `${caller}, member ${JSON.stringify(key)}`;
    const options = requireOptions(own, given, ['as', 'dtype', 'order']);
    if (options.as !== undefined) requireChoice(own, 'as', options.as, MEMBER_KINDS);
    return [key, requireConversion(own, options)];
  };
  return new Map(Object.entries(members).map(check));
}

/** Checks that the value of `option` is a list of names. */
export function requireNames(caller: string, option: string, names: unknown): string[] | undefined {
  if (names === undefined) return undefined;
  if (Array.isArray(names)) requireHeapCapacity(caller, names.length, 'float64');
  // Unlike `every`, this stops at a hole.
  if (Array.isArray(names) && names.findIndex((name: unknown): boolean => typeof name !== 'string') < 0)
    return [...names];
  throw unexpected('ARGUMENT', caller, `a list of strings for ${option}`, names);
}

/** Checks that `path` is a path or a `file:` URL. */
export function requirePath(caller: string, path: unknown): string {
  let text = path;
  try {
    if (isURL(path)) text = fileURLToPath(path.href);
  } catch (cause) {
    throw new LanewiseError('ARGUMENT', caller, `expected the URL of a local file, but got ${path}.`, {
      cause,
    });
  }
  if (typeof text === 'string' && text !== '' && !text.includes('\0')) return text;
  throw unexpected('ARGUMENT', caller, 'a path or a file: URL', path);
}
