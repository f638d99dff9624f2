import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from './client.ts';
import { parseSnapshot } from './snapshot.ts';

/** Something that worked with a release, and why it no longer does. */
export interface Break {
  readonly code: string;
  readonly fault: string;
}

/**
 * What the built package in `packageRoot` breaks of the release whose snapshot is in `folder`. `only` chooses among the
 * uses and the command lines.
 */
export function breaksOf(packageRoot: string, folder: string, only = /./): Break[] {
  const read = (name: string): string => readFileSync(join(folder, name), 'utf8');
  const uses = parseSnapshot(read('interface.txt')).filter(({ code }) => only.test(code));
  const commands = (read('commands.txt').match(/^\w.*/gm) ?? []).filter((line) => only.test(line));
  if (uses.length + commands.length === 0) throw new Error(`No use in ${folder} matches ${only}.`);
  const client = new Client(packageRoot, join(folder, 'scope.mjs'));
  try {
    const codes = [...uses.map(({ code }) => code), ...commands];
    const faults = [...client.faults(uses), ...commands.map((line) => client.commandFault(line))];
    return faults.flatMap((fault, i) => (fault === undefined ? [] : [{ code: codes[i], fault }]));
  } finally {
    client.remove();
  }
}
