import { Operable } from '../containers/operable.ts';
import { requireOptions } from '../core/arguments.ts';
import { isPromise } from '../core/builtins.ts';
import { unexpected } from '../core/errors.ts';
import { isValue } from '../core/value.ts';
import { requireSignal } from './abort.ts';

/** The options of a call that leaves the event loop free. */
export interface AsyncOptions {
  /** An abort stops the work, and rejects the promise with `signal.reason`. */
  readonly signal?: AbortSignal;
}

/** Checks the options, and gives their signal. If that is aborted already it throws the reason. */
export function signalOf(caller: string, options: AsyncOptions | undefined): AbortSignal | undefined {
  const { signal } = requireOptions(caller, options, ['signal']);
  if (options !== undefined && 'aborted' in options)
    throw unexpected('ARGUMENT', caller, 'options { signal }', options);
  return requireSignal(caller, signal);
}

/** The operands of a kernel's call, and the options that may follow them. */
export function splitOptions(args: readonly unknown[]): [operands: unknown[], options?: AsyncOptions] {
  const last = args.at(-1);
  const isOptions = last === undefined || (typeof last === 'object' && last !== null && mayBeOptions(last));
  return isOptions ? [args.slice(0, -1), last] : [[...args]];
}

/** A promise is an operand that was not awaited, and has to be refused as one. */
function mayBeOptions(last: object): boolean {
  const isOperand =
    last instanceof Operable || ArrayBuffer.isView(last) || Array.isArray(last) || isValue(last);
  return !isOperand && !isPromise(last);
}
