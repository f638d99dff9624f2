// `npm run fuzz`: runs each group of fuzzers in a process of its own, so that a crash or a hang is reported with its input.
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { GROUPS } from './groups.ts';

const USAGE = `Usage: npm run fuzz -- [${Object.keys(GROUPS).join(' | ')}]... [--seconds N] [--seed N]`;

function readArguments() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      seconds: { type: 'string', default: '60' },
      seed: { type: 'string', default: String(randomInt(2 ** 30)) },
    },
  });
  const unknown = positionals.find((name) => !Object.hasOwn(GROUPS, name));
  if (unknown !== undefined) throw new Error(`There is no group "${unknown}".`);
  if (!/^\d+ \d+$/.test(`${values.seconds} ${values.seed}`))
    throw new Error('--seconds and --seed take whole numbers.');
  return { ...values, groups: positionals.length > 0 ? positionals : Object.keys(GROUPS) };
}

function passes(group: string, seconds: string, seed: string): boolean {
  console.log(`npm run fuzz -- ${group} --seconds ${seconds} --seed ${seed}`);
  const folder = mkdtempSync(join(tmpdir(), 'lanewise-fuzz-'));
  const journal = join(folder, 'input');
  try {
    writeFileSync(journal, '');
    const session = fileURLToPath(new URL('session.ts', import.meta.url));
    const args = [...process.execArgv, session, group, seconds, seed, journal];
    const { status, signal } = spawnSync(process.execPath, args, { stdio: 'inherit' });
    const [lastInput] = readFileSync(journal, 'utf8').split('\0');
    if (lastInput !== '')
      console.error(`The process ended with ${signal ?? status} on this input:\n${lastInput}`);
    return status === 0 && lastInput === '';
  } finally {
    rmSync(folder, { recursive: true });
  }
}

try {
  const { groups, seconds, seed } = readArguments();
  process.exitCode = groups.filter((group) => !passes(group, seconds, seed)).length > 0 ? 1 : 0;
} catch (error) {
  console.error(`${error.message}\n${USAGE}`);
  process.exitCode = 2;
}
