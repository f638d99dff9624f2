import { backend } from '../../backend/registry.ts';
import { readFlags } from '../flags.ts';
import { print } from '../harness/terminal.ts';
import { describeSystem, systemLine } from '../system.ts';

const USAGE = `Usage: lanewise info [--json]

Shows the CPU, the back end that a program gets here, and for each back end
that does not run, the reason and the cure.

  --json      print JSON
  -h, --help  print this text`;

const INDENT = ' '.repeat(8);

function infoText(): string {
  const system = describeSystem();
  const { name: chosen, threads } = backend();
  const inUse = `in use, on ${threads === 1 ? 'one thread' : `up to ${threads} threads`}`;
  const lines = system.backends.flatMap(({ name, available, reason, cure }) => {
    const state = name === chosen ? inUse : available ? 'available' : 'not available';
    const heading = name.padEnd(INDENT.length) + state;
    return available ? [heading] : [heading, `${INDENT}Reason: ${reason}`, `${INDENT}Cure: ${cure}`];
  });
  return [systemLine(system), '', ...lines].join('\n');
}

function infoJson(): string {
  const { name, threads } = backend();
  return JSON.stringify({ ...describeSystem(), backend: name, threads }, null, 2);
}

/** `lanewise info`. It gives the exit status. */
export function run(args: readonly string[]): number {
  const { json, help } = readFlags(args, {
    json: { type: 'boolean' },
    help: { type: 'boolean', short: 'h' },
  });
  print(help ? USAGE : json ? infoJson() : infoText());
  return 0;
}
