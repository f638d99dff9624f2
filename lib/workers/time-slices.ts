// Work that has to stay on the calling thread, divided into time slices between turns of the event loop.
import { setImmediate } from 'node:timers';
import { throwIfAborted } from './abort.ts';

const SLICE_MS = 2;

/** Jobs take turns, so that the loop waits for one slice however many there are. */
const waiting: (() => void)[] = [];

/** Runs `work` to its end, and gives what it returns. It should yield several times in a millisecond. */
export async function inTimeSlices<T>(work: Iterator<void, T>, signal: AbortSignal | undefined): Promise<T> {
  for (;;) {
    await new Promise<void>((resume): void => {
      if (waiting.push(resume) === 1) setImmediate(resumeNext);
    });
    const end = performance.now() + SLICE_MS;
    do {
      throwIfAborted(signal);
      const progress = work.next();
      if (progress.done) return progress.value;
    } while (performance.now() < end);
  }
}

function resumeNext(): void {
  waiting.shift()?.();
  if (waiting.length > 0) setImmediate(resumeNext);
}
