import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A program and its arguments. */
export type Command = readonly [program: string, ...args: string[]];

/** Longer than any build, so that only a hang exceeds it. */
const TIMEOUT_MS = 40 * 60_000;

/** npm's own program, which on Windows can otherwise be reached only through a shell. */
export function npm(...args: string[]): Command {
  const script = process.env.npm_execpath;
  return script ? [process.execPath, script, ...args] : ['npm', ...args];
}

/** The environment without the variables that point a child to this checkout or choose its back end. */
function cleanEnvironment(): NodeJS.ProcessEnv {
  const leak = /^(NODE_PATH|LANEWISE_(BACKEND|THREADS|PREBUILD)|npm_config_(local_)?prefix)$/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]): boolean => !leak.test(name)));
}

/**
 * Runs a command in a folder and gives its standard output, or throws with all its output. The streams are files,
 * since Node under wine cannot open a pipe.
 */
export function run(folder: string, [program, ...args]: Command, variables: NodeJS.ProcessEnv = {}): string {
  const streams = mkdtempSync(join(tmpdir(), 'lanewise-streams-'));
  const files = ['in', 'out', 'err'].map((name): string => join(streams, name));
  const stdio = files.map((file): number => openSync(file, 'w+'));
  try {
    const env = { ...cleanEnvironment(), ...variables };
    const { status, signal, error } = spawnSync(program, args, {
      cwd: folder,
      env,
      stdio,
      timeout: TIMEOUT_MS,
    });
    const [, out, err] = files.map((file): string => readFileSync(file, 'utf8'));
    if (status === 0) return out;
    const cause = error?.message ?? signal ?? `exit status ${status}`;
    throw new Error(`${[program, ...args].join(' ')} failed (${cause}).\n${out}${err}`);
  } finally {
    stdio.forEach(closeSync);
    rmSync(streams, { recursive: true });
  }
}
