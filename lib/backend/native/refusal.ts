import { isError } from '../../core/builtins.ts';
import { LanewiseError } from '../../core/errors.ts';

/** The addon refuses only what the layers above let through, or what exhausts memory. */
export function translate(cause: unknown): unknown {
  if (!(isError(cause) && 'code' in cause)) return cause;
  return new LanewiseError(cause.code === 'LIMIT' ? 'LIMIT' : 'ARGUMENT', 'native', cause.message, { cause });
}
