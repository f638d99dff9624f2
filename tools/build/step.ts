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

/** Writes a file, but leaves one with the same text alone, so that nothing is rebuilt for it. */
export function writeIfChanged(path: string, text: string): void {
  if (existsSync(path) && readFileSync(path, 'utf8') === text) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function fingerprint(paths: readonly string[]): string {
  const hash = createHash('sha256');
  for (const file of paths.flatMap(filesUnder)) {
    const stats = statSync(file, { throwIfNoEntry: false });
    hash.update(`${file} ${stats?.size} ${stats?.mtimeMs}\n`);
  }
  return hash.digest('hex');
}

const STAMP_FOLDER = join('build', 'stamps');

function stampOf(step: Step, inputs: string): string {
  return JSON.stringify([inputs, fingerprint(step.outputs), step.settings]);
}

/** Whether a step's files and settings are as its last run left them. */
export function isUpToDate(step: Step, stampFolder: string = STAMP_FOLDER): boolean {
  const stampFile = join(stampFolder, `${step.name}.stamp`);
  return existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stampOf(step, fingerprint(step.inputs));
}

/** Runs a step unless it is up to date. Stamps are kept in `stampFolder`. */
export async function runStep(step: Step, stampFolder: string = STAMP_FOLDER): Promise<void> {
  if (isUpToDate(step, stampFolder)) return;
  const stampFile = join(stampFolder, `${step.name}.stamp`);
  // The inputs are read before the run, so that an edit made during it is seen by the next build.
  const inputs = fingerprint(step.inputs);

  console.error(step.message);
  rmSync(stampFile, { force: true });
  await step.run();
  mkdirSync(dirname(stampFile), { recursive: true });
  writeFileSync(stampFile, stampOf(step, inputs));
}
