import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';

/** A step failed, and the tool that it ran has already said why. */
export class BuildError extends Error {}

/** Runs a program. All output goes to stderr, which leaves stdout to the program being built. */
export async function runProgram(
  program: string,
  args: readonly string[],
  name: string = program,
): Promise<void> {
  const child = spawn(program, args, { stdio: ['ignore', process.stderr, process.stderr] });
  const [status, signal] = await once(child, 'exit');
  if (status !== 0) throw new BuildError(`${name} failed (${signal ?? `exit status ${status}`}).`);
}

/** Runs Node with the given arguments. */
export function runNode(name: string, args: readonly string[]): Promise<void> {
  return runProgram(process.execPath, args, name);
}

/** Runs the command of an installed package, given as `package/path/to/script`. */
export function runTool(script: string, args: readonly string[]): Promise<void> {
  return runNode(script.split('/')[0], [createRequire(import.meta.url).resolve(script), ...args]);
}

/** The first of some programs that runs on this machine. */
export function findProgram(candidates: readonly string[]): string | undefined {
  return candidates.find(
    (program: string): boolean => spawnSync(program, ['--version'], { stdio: 'ignore' }).status === 0,
  );
}
