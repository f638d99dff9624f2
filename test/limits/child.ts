import { spawnSync } from 'node:child_process';
import { root } from '../../tools/build/paths.ts';

/**
 * Runs `program` in a process of its own, where `require` finds the built package, and gives what it resolves to. It
 * travels as text, so it has nothing from its surroundings but its arguments. If the process fails, gives how.
 */
export function inChild(program: (...args) => unknown, args: unknown[] = [], flags: string[] = []) {
  const call = `(${program})(...${JSON.stringify(args)})`;
  const script = `Promise.resolve(${call}).then((value) => console.log(JSON.stringify(value)))`;
  const { stdout, stderr, status, signal } = spawnSync(process.execPath, [...flags, '-e', script], {
    cwd: root,
    encoding: 'utf8',
    timeout: 240_000,
  });
  return status === 0 ? JSON.parse(stdout) : { status, signal, stderr };
}
