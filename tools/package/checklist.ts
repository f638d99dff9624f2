import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Runs one check, which passes unless it throws. It may return a figure to print. */
export type Check = (behaviour: string, body: () => unknown) => void;

/** Named groups of checks. */
export type Groups = Readonly<Record<string, (check: Check) => void>>;

/** A folder outside the checkout, which is removed at exit. Its name has a space, as users' folders do. */
export function scratchFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'lanewise check ')));
  process.on('exit', (): void => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Memoizes a function without arguments. */
export function lazily<T>(make: () => T): () => T {
  let made: T | undefined;
  return (): T => {
    made ??= make();
    return made;
  };
}

/** Runs the named groups, or all for no name, and sets the exit status. A failure does not stop the rest. */
export function runGroups(groups: Groups, names: readonly string[]): void {
  const unknown = names.find((name): boolean => !Object.hasOwn(groups, name));
  if (unknown !== undefined) {
    console.error(`There is no group ${unknown}. Choose from ${Object.keys(groups).join(', ')}.`);
    process.exitCode = 2;
    return;
  }
  const counts = { passed: 0, failed: 0 };
  for (const name of names.length > 0 ? names : Object.keys(groups)) {
    groups[name]((behaviour, body): void => {
      const start = performance.now();
      try {
        const figure = body();
        const seconds = ((performance.now() - start) / 1000).toFixed(1);
        console.log(
          `ok      ${name}: ${behaviour}${typeof figure === 'string' ? `: ${figure}` : ''} (${seconds} s)`,
        );
        counts.passed++;
      } catch (error) {
        console.log(`FAILED  ${name}: ${behaviour}\n${error instanceof Error ? error.message : error}`);
        counts.failed++;
      }
    });
  }
  console.log(`${counts.passed} passed, ${counts.failed} failed`);
  if (counts.failed > 0) process.exitCode = 1;
}
