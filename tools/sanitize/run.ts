// What the two commands of this folder share.
import { spawnSync } from 'node:child_process';
import { BuildError, runProgram } from '../build/command.ts';
import { root } from '../build/paths.ts';

/** Runs a program without address space randomization if the system allows it: high-entropy addresses can collide with shadow memory. */
export function runInstrumented(program: string, args: readonly string[], name: string): Promise<void> {
  const canDisableAslr = spawnSync('setarch', ['-R', 'true']).status === 0;
  return canDisableAslr
    ? runProgram('setarch', ['-R', program, ...args], name)
    : runProgram(program, args, name);
}

/** Runs a command in the package's folder, and prints a BuildError without its stack. */
export async function runCommand(command: () => Promise<void>): Promise<void> {
  process.chdir(root);
  try {
    await command();
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
