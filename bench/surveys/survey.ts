import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** A row of a survey's table. */
export interface Finding {
  readonly name: string;
  readonly needsAddon?: boolean;
  /** Measures, and gives the cells after the name. Unless `isTimed` it only shows that the code runs. */
  cells(backend: string, isTimed: boolean): string[] | Promise<string[]>;
}

/** A table of figures that are held against limits, and not against peers. */
export interface Survey {
  readonly name: string;
  readonly title: string;
  readonly headings: readonly string[];
  readonly rows: readonly Finding[];
}

/** Runs a script of probes/ in a new process, on one thread, and gives what it prints. */
export function runProbe(probe: string, backend: string, args: string[] = [], flags: string[] = []): string {
  const script = fileURLToPath(new URL(`../probes/${probe}.js`, import.meta.url));
  const env = { ...process.env, LANEWISE_BACKEND: backend, LANEWISE_THREADS: '1' };
  return execFileSync(process.execPath, [...flags, script, ...args], { env, encoding: 'utf8' });
}
