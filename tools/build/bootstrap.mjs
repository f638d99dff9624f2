// The entry of every npm script that builds. It is plain JavaScript because it runs in a fresh clone,
// before anything that could run TypeScript is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));

/**
 * The version of the package in a folder, if one is there.
 * @param {string} folder
 * @returns {string | undefined}
 */
function installedVersion(folder) {
  const manifest = join(root, folder, 'package.json');
  return existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')).version : undefined;
}

/**
 * Whether node_modules holds every package that the lock file requires, at its version.
 * @returns {boolean}
 */
function isInstalled() {
  /** @type {{ packages: Record<string, { version: string, optional?: boolean }> }} */
  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  return Object.entries(packages).every(
    ([folder, { version, optional }]) => folder === '' || optional || installedVersion(folder) === version,
  );
}

if (!isInstalled()) {
  console.error('Installing the dependencies');
  // Scripts are off because `prepare` would run this script again.
  const { status } = spawnSync('npm', ['install', '--no-save', '--ignore-scripts', '--include=dev'], {
    cwd: root,
    stdio: ['ignore', process.stderr, process.stderr],
    shell: process.platform === 'win32',
  });
  if (status !== 0) {
    console.error('The dependencies could not be installed.');
    process.exit(1);
  }
}

const { register } = await import('tsx/esm/api');
register();
await import('./main.ts');
