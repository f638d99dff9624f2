import { availableParallelism } from 'node:os';
import { unexpected } from '../../core/errors.ts';
import { readIfPresent } from '../../core/file-system.ts';
import { cpuQuota } from './cpu-quota.ts';

/** The most threads that a call may use. */
export const MAX_THREADS = 256;

let threads = 0;

/** How many threads a native call may use, the calling one included. */
export function threadCount(): number {
  if (threads === 0) {
    const requested = process.env.LANEWISE_THREADS;
    threads = requested
      ? requireThreads('LANEWISE_THREADS', /^\d+$/.test(requested.trim()) ? Number(requested) : requested)
      : Math.min(availableParallelism(), cpuQuota(readIfPresent), MAX_THREADS);
  }
  return threads;
}

/**
 * Sets how many threads large native calls from this JavaScript thread use, the calling one included.
 * Results do not depend on it. The default is the number of CPUs that the process may use.
 */
export function setThreads(count: number): void {
  threads = requireThreads('setThreads', count);
}

function requireThreads(operation: string, count: unknown): number {
  if (typeof count === 'number' && Number.isInteger(count) && count >= 1 && count <= MAX_THREADS)
    return count;
  throw unexpected('ARGUMENT', operation, `a whole number from 1 to ${MAX_THREADS}`, count);
}
