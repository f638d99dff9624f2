// node-gyp-build chooses the addon by environment variables before it asks the system. One that was set for another
// purpose, such as a cross-build, makes it choose a file that cannot load here, or none.
import { fileSystem, readIfPresent } from '../../core/file-system.ts';

/** What the environment says wrongly of this system, as a clause, and the cure. */
export interface Mismatch {
  readonly cause: string;
  readonly cure: string;
}

const ALPINE_MARK = '/etc/alpine-release';

/** Runs `load` with LIBC set, if the permission model would make the loader's own test for musl throw. */
export function withLibcKnown<T>(load: () => T): T {
  if (process.env.LIBC || !isLibcHidden()) return load();
  process.env.LIBC = Object(process.report.getReport()).header.glibcVersionRuntime ? 'glibc' : 'musl';
  try {
    return load();
  } finally {
    delete process.env.LIBC;
  }
}

function isLibcHidden(): boolean {
  return process.platform === 'linux' && process.permission?.has('fs.read', ALPINE_MARK) === false;
}

/** Why the loader looks for another system's addon, if it does. */
export function systemMismatch(): Mismatch | undefined {
  const libc = cLibrary();
  const system = { npm_config_platform: process.platform, npm_config_arch: process.arch, LIBC: libc };
  const wrong = Object.entries(system).filter(([name, actual]): boolean => {
    const value = process.env[name];
    return Boolean(value && actual && value !== actual);
  });
  if (wrong.length === 0) {
    if (libc === undefined || isLibcHidden()) return undefined;
    const assumed = process.env.LIBC || (fileSystem().existsSync(ALPINE_MARK) ? 'musl' : 'glibc');
    if (libc === assumed) return undefined;
    return {
      cause: `the loader assumes ${assumed}, but this process runs on ${libc}`,
      cure: `Run with LIBC=${libc}.`,
    };
  }
  const causes = wrong.map(
    ([name, actual]): string => `${name} is ${process.env[name]}, but this process runs on ${actual}`,
  );
  const settings = wrong.map(([name, actual]): string => `${name}=${actual}`).join(' ');
  const isFromNpm = wrong.some(([name]): boolean => name.startsWith('npm_config_'));
  const source = isFromNpm
    ? ' In a script, npm sets npm_config_ variables from its flags and from .npmrc.'
    : '';
  return { cause: causes.join('; '), cure: `Run with ${settings}.${source}` };
}

/** The C library of this process, on Linux. */
function cLibrary(): string | undefined {
  const files = process.platform === 'linux' ? readIfPresent('/proc/self/maps') : '';
  if (/\/libc(\.so\.6|-2\.\d+\.so)/.test(files)) return 'glibc';
  return /\/(ld-musl-|libc\.so$)/m.test(files) ? 'musl' : undefined;
}
