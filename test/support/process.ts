import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../../tools/build/paths.ts';

/** Runs `program`, a function of the built package and its path, in a new process, and gives what it resolves to. */
export function inProcess(program: string, env = {}, packageRoot = root) {
  const script = `Promise.resolve((${program})(require(process.argv[1]), process.argv[1])).then((value) => console.log(JSON.stringify(value)))`;
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    ['-e', script, join(packageRoot, 'dist/index.js')],
    {
      env: { ...process.env, LANEWISE_BACKEND: '', LANEWISE_THREADS: '', ...env },
      encoding: 'utf8',
      timeout: 120_000,
    },
  );
  return status === 0 ? JSON.parse(stdout) : { status, stderr };
}
