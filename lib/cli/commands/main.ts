#!/usr/bin/env node
import { messageOf, UsageError } from '../flags.ts';
import { endQuietly, print } from '../harness/terminal.ts';

const USAGE = `Usage: lanewise COMMAND [options]

  info           the CPU, and which back ends run on it
  bench          time the back ends and a plain JavaScript loop on this machine

  -h, --help     print this text, or after a command, its options
  -v, --version  print the version`;

/** The library loads only here, so that a fault at its load, such as a wrong variable, is reported as any other. */
async function run([command, ...args]: readonly string[]): Promise<number> {
  if (command === 'info') return (await import('./info.ts')).run(args);
  if (command === 'bench') return (await import('./bench.ts')).run(args);
  if (command === '--help' || command === '-h') print(USAGE);
  else if (command === '--version' || command === '-v') print((await import('../version.ts')).version());
  else
    throw new UsageError(
      `${command === undefined ? 'A command is needed' : `There is no command "${command}"`}. Choose from info, bench.`,
    );
  return 0;
}

endQuietly();
const args = process.argv.slice(2);
try {
  process.exitCode = await run(args);
} catch (error) {
  print(`lanewise: ${messageOf(error)}`, process.stderr);
  const command = ['info', 'bench'].includes(args[0]) ? ` ${args[0]}` : '';
  if (error instanceof UsageError) print(`See \`lanewise${command} --help\`.`, process.stderr);
  process.exitCode = error instanceof UsageError ? 2 : 1;
}
