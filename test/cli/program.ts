import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../../tools/build/paths.ts';

export const program = join(root, 'dist/cli/main.js');

/** The least work that a run can do. */
export const QUICK = ['--time-limit', '0.01', '--backend', 'js'];

/** A formula whose comment would close an attribute and a script, add elements, and command a terminal. */
export const HOSTILE =
  'x + y /* "\'></div></script><script>window.ran=1</script><img src=x onerror="window.ran=1"> &amp; \x1b[2J\x9b\u202e\n$& */';

export function lanewise(args: string[], env = {}) {
  const options = { env: { ...process.env, LANEWISE_BACKEND: '', ...env }, encoding: 'utf8' } as const;
  return spawnSync(process.execPath, ['--disallow-code-generation-from-strings', program, ...args], options);
}
