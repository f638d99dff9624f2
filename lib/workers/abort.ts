import { isAbortSignal } from '../core/builtins.ts';
import { unexpected } from '../core/errors.ts';

/** As the method of the same name, which the signals of an older jsdom lack. */
export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw signal.reason;
}

/** Checks the option `signal`, and throws its reason if it is already aborted. */
export function requireSignal(caller: string, signal: unknown): AbortSignal | undefined {
  if (signal !== undefined && !isAbortSignal(signal))
    throw unexpected('ARGUMENT', caller, 'an AbortSignal for signal', signal);
  throwIfAborted(signal);
  return signal;
}

/** All callbacks of one signal, as one listener, since Node warns of a leak at the eleventh. */
class Callbacks extends Set<() => void> {
  handleEvent(): void {
    for (const callback of this) callback();
  }
}

const waiting = new WeakMap<AbortSignal, Callbacks>();

/** Settles as `promise` does, unless `signal` is aborted first. Then it rejects with the reason, at once. */
export async function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (signal === undefined) return promise;
  const callbacks = waiting.get(signal) ?? new Callbacks();
  waiting.set(signal, callbacks);
  let abort = (): void => {};
  const aborted = new Promise<never>((_, reject): void => {
    abort = (): void => reject(signal.reason);
  });
  if (signal.aborted) abort();
  if (callbacks.size === 0) signal.addEventListener('abort', callbacks);
  callbacks.add(abort);
  try {
    return await Promise.race([aborted, promise]);
  } finally {
    callbacks.delete(abort);
    if (callbacks.size === 0) signal.removeEventListener('abort', callbacks);
  }
}
