import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { figure } from '#harness';
import { targetCell } from './report.ts';

/** A figure other than speed, which a script in probes/ prints. */
export interface Resource {
  readonly name: string;
  readonly probe: string;
  /** The figure should be below this. */
  readonly limit: number;
  /** The best of this many runs is kept. */
  readonly runs?: number;
  readonly needsAddon?: boolean;
}

/** What the package costs besides time. */
export const RESOURCES: readonly Resource[] = [
  { name: 'Memory beyond the operands of wave 16Mi, MB', probe: 'memory', limit: 1 },
  { name: 'Garbage collections in a million calls of into', probe: 'collections', limit: 1 },
  { name: 'Event loop delay beside async products, p99, ms', probe: 'loop-delay', limit: 20 },
  { name: 'Import time, ms', probe: 'import-time', limit: 60, runs: 9 },
  { name: 'Addon size, MB', probe: 'addon-size', limit: 8, needsAddon: true },
];

/** Runs a probe in a new process, and gives the cells of its figure and its limit. */
export function resourceCells({ probe, limit, runs = 1 }: Resource, backend: string): string[] {
  const script = fileURLToPath(new URL(`probes/${probe}.js`, import.meta.url));
  const env = { ...process.env, LANEWISE_BACKEND: backend, LANEWISE_THREADS: '1' };
  const run = (): number => Number(execFileSync(process.execPath, [script], { env, encoding: 'utf8' }));
  const value = Math.min(...Array.from({ length: runs }, run));
  return [Number.isInteger(value) ? String(value) : figure(value), targetCell(String(limit), value < limit)];
}
