import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { DEFAULT_COMPILER } from '../../tools/simd/compiler.ts';
import { RECORDS } from '../../tools/simd/records/library.ts';

/** Without a compiler the package runs on its fallback, and there is no C++ to test. */
export const hasCompiler = spawnSync(DEFAULT_COMPILER, ['--version']).status === 0;

/** An empty directory that goes when the test ends. */
export function scratch() {
  const directory = mkdtempSync(join(tmpdir(), 'lanewise-simd-'));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

/** A copy of the project's records, and a way to change it. */
export function copyOfRecords() {
  const directory = scratch();
  cpSync(RECORDS, directory, { recursive: true });
  /** Replaces the first occurrence of a text, and gives its place as `file:line`. */
  const edit = (file: string, before: string, after: string) => {
    const path = join(directory, file);
    const text = readFileSync(path, 'utf8');
    expect(text).toContain(before);
    writeFileSync(
      path,
      text.replace(before, () => after),
    );
    return `${path}:${text.slice(0, text.indexOf(before)).split('\n').length}`;
  };
  return { directory, edit };
}
