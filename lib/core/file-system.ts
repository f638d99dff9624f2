import type * as Fs from 'node:fs';

/** `node:fs`. An `import` of it would read each of its getters, which load the streams and slow our own import. */
export function fileSystem(): typeof Fs {
  return process.getBuiltinModule('node:fs');
}

/** The text of one of the system's files, or ''. */
export function readIfPresent(path: string): string {
  try {
    return fileSystem().readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
