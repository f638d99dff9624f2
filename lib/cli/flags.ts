import { type ParseArgsConfig, parseArgs } from 'node:util';
import { isNativeError } from 'node:util/types';

/** A fault in the command line, which is found before any work. */
export class UsageError extends Error {}

type Flags = NonNullable<ParseArgsConfig['options']>;

/** The message of anything thrown. The one in core/ is bundled with the library, which main.ts must not load early. */
export function messageOf(thrown: unknown): string {
  return isNativeError(thrown) ? thrown.message : String(thrown);
}

/** Reads flags, and refuses all else. A value may start with one dash, as the formula `-x` does. */
export function readFlags<F extends Flags>(
  args: readonly string[],
  options: F,
): ReturnType<typeof parseArgs<{ options: F }>>['values'] {
  const joined: string[] = [];
  for (const arg of args) {
    const name = joined.at(-1)?.match(/^--([a-z-]+)$/)?.[1];
    if (name && options[name]?.type === 'string' && /^-[^-]/.test(arg)) joined.push(`${joined.pop()}=${arg}`);
    else joined.push(arg);
  }
  try {
    return parseArgs({ args: joined, options }).values;
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}
