// V8 ends the whole process if a new worker cannot reserve its memory, so Linux's limits are checked first.
import { readIfPresent } from '../core/file-system.ts';

/** Each limit that a worker counts against, its field in /proc/self/status, and the bytes that a worker should find free. */
const LIMITS = [
  // It reserves about 700 MB, most of which is for code and is never used.
  { name: 'address space', use: 'VmSize', bytes: 2 ** 30 },
  { name: 'data size', use: 'VmData', bytes: 2 ** 28 },
] as const;

/** Throws unless the process's limits leave enough memory for `count` more workers. */
export function requireMemoryForWorkers(count: number): void {
  const limits = readIfPresent('/proc/self/limits');
  for (const { name, use, bytes } of LIMITS) {
    const most = numberAfter(`Max ${name}`, limits);
    if (Number.isNaN(most)) continue;
    const used = 1024 * numberAfter(`${use}:`, readIfPresent('/proc/self/status'));
    if (most - used < count * bytes)
      throw new Error(`the limit on ${name} is too low for one: raise it with ulimit`);
  }
}

function numberAfter(label: string, text: string): number {
  return Number(new RegExp(`^${label}\\s+(\\d+)`, 'm').exec(text)?.[1]);
}
