import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Files } from './emit/text.ts';
import { InputError } from './records/yaml-file.ts';

/** Lists what the last run wrote, so that the next removes only its own stale files. */
const MANIFEST = 'lanewise/simd/manifest.txt';

function textAt(path: string): string | undefined {
  if (!existsSync(path)) return undefined;
  if (!statSync(path).isFile()) throw new InputError(`${path} is in the way of a generated file`);
  return readFileSync(path, 'utf8');
}

/**
 * Brings a directory up to date. A file whose text is the same keeps its time stamp, and none is replaced until
 * all have been written to temporary files.
 *
 * @returns how many files changed
 */
export function writeFiles(directory: string, files: Files): number {
  const leftovers = (textAt(join(directory, MANIFEST)) ?? '')
    .split('\n')
    .filter((path) => /^lanewise(\/\w[\w.]*)+$/.test(path) && !files.has(path));
  const changed = [...files, [MANIFEST, `${[...files.keys()].join('\n')}\n`]]
    .map(([path, text]) => ({ path: join(directory, path), text }))
    .filter(({ path, text }) => textAt(path) !== text);

  const temporaryOf = (path: string): string => `${path}.${process.pid}.tmp`;
  try {
    for (const { path, text } of changed) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(temporaryOf(path), text);
    }
    for (const { path } of changed) renameSync(temporaryOf(path), path);
  } finally {
    for (const { path } of changed) if (existsSync(temporaryOf(path))) rmSync(temporaryOf(path));
  }
  for (const path of leftovers) rmSync(join(directory, path), { force: true });
  return changed.length;
}
