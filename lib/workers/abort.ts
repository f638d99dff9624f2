/** All that waits on one signal, as one listener: Node warns of a leak at the eleventh. */
class Reactions extends Set<() => void> {
  handleEvent(): void {
    for (const reaction of this) reaction();
  }
}

const waiting = new WeakMap<AbortSignal, Reactions>();

/** Settles as `promise` does, unless `signal` is aborted first. Then it rejects with the reason, at once. */
export async function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (signal === undefined) return promise;
  const reactions = waiting.get(signal) ?? new Reactions();
  waiting.set(signal, reactions);
  let abort = (): void => {};
  const aborted = new Promise<never>((_, reject): void => {
    abort = (): void => reject(signal.reason);
  });
  if (signal.aborted) abort();
  if (reactions.size === 0) signal.addEventListener('abort', reactions);
  reactions.add(abort);
  try {
    return await Promise.race([aborted, promise]);
  } finally {
    reactions.delete(abort);
    if (reactions.size === 0) signal.removeEventListener('abort', reactions);
  }
}
