// Work that has to stay on the calling thread, done a little in each turn of the event loop.
import { setImmediate } from 'node:timers';

const SLICE_MS = 2;

/** Jobs take turns, so that the loop waits for one slice however many there are. */
const waiting: (() => void)[] = [];

/** Runs `steps` to its end, and gives what it returns. A step should take well under a millisecond. */
export async function inSlices<T>(steps: Iterator<void, T>, signal: AbortSignal | undefined): Promise<T> {
  for (;;) {
    await new Promise<void>((resume): void => {
      if (waiting.push(resume) === 1) setImmediate(giveTurn);
    });
    const end = performance.now() + SLICE_MS;
    do {
      if (signal?.aborted) throw signal.reason;
      const step = steps.next();
      if (step.done) return step.value;
    } while (performance.now() < end);
  }
}

function giveTurn(): void {
  waiting.shift()?.();
  if (waiting.length > 0) setImmediate(giveTurn);
}
