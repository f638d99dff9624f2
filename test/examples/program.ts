import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../../tools/build/paths.ts';

/** Runs the program as `npm start` does when the user is in `folder`. */
export function startIn(folder: string, args: string[], env = {}) {
  const program = join(root, 'build/programs/examples/levels/main.js');
  return spawnSync(process.execPath, [program, ...args], {
    cwd: root,
    env: { ...process.env, INIT_CWD: folder, ...env },
    encoding: 'utf8',
  });
}
