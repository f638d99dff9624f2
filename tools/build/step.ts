import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A part of the build, which is skipped while its files and settings are as its last run left them. */
export interface Step {
  /** Names the step's stamp file. */
  readonly name: string;
  /** Printed when the step runs. */
  readonly message: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** Whatever else decides the outputs. */
  readonly settings?: readonly string[];
  run(): Promise<void>;
}

/** The files at or below a path, in a fixed order; none if nothing is there. */
export function filesUnder(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return readdirSync(path)
    .sort()
    .flatMap((name: string): string[] => filesUnder(join(path, name)));
}

function fingerprint(paths: readonly string[]): string {
  const hash = createHash('sha256');
  for (const file of paths.flatMap(filesUnder)) {
    const stats = statSync(file, { throwIfNoEntry: false });
    hash.update(`${file} ${stats?.size} ${stats?.mtimeMs}\n`);
  }
  return hash.digest('hex');
}

/** Runs a step unless it is up to date. Stamps are kept in `stampFolder`. */
export async function runStep(step: Step, stampFolder: string = join('build', 'stamps')): Promise<void> {
  const stampFile = join(stampFolder, `${step.name}.stamp`);
  // The inputs are read before the run, so that an edit made during it is seen by the next build.
  const inputs = fingerprint(step.inputs);
  const stamp = (): string => JSON.stringify([inputs, fingerprint(step.outputs), step.settings]);
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp()) return;

  console.error(step.message);
  rmSync(stampFile, { force: true });
  await step.run();
  mkdirSync(dirname(stampFile), { recursive: true });
  writeFileSync(stampFile, stamp());
}
