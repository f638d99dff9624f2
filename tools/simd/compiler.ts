import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import type { Target } from './records/schema.ts';

/** The flags of all code over the primitives. Without the last two, a compiler fuses steps and calls libm. */
export const FLAGS = ['-std=c++20', '-Wall', '-Wextra', '-Werror', '-ffp-contract=off', '-fno-math-errno'];

/** The machine's C++ compiler. */
export const DEFAULT_COMPILER = process.env.CXX || 'c++';

/** Runs a compiler and gives what it prints. A failure rejects with its diagnostics. */
export async function compile(compiler: string, args: readonly string[], input = ''): Promise<string> {
  const running = promisify(execFile)(compiler, args, { maxBuffer: 2 ** 28 });
  // A compiler that ends without reading its input says why in its own exit status.
  running.child.stdin?.on('error', (): void => {}).end(input);
  return (await running).stdout;
}

/** The flags that allow a target. */
export function flagsFor(target: Target): string[] {
  return target.features.map((feature) => `-m${feature}`);
}

/** The targets whose conditions hold under some flags. With `-march=native`, those that this CPU has. */
export async function allowedTargets(
  compiler: string,
  flags: readonly string[],
  targets: readonly Target[],
): Promise<Target[]> {
  const probe = targets.map(({ name, condition }) => `#if ${condition ?? 1}\n"${name}"\n#endif\n`).join('');
  const kept = await compile(compiler, [...flags, '-E', '-P', '-x', 'c++', '-'], probe);
  return targets.filter(({ name }) => kept.includes(`"${name}"`));
}

/** Compiles a source file, unless the compiler, the flags and the preprocessed text are as they last were. */
export async function compileObject(
  compiler: string,
  flags: readonly string[],
  source: string,
  object: string,
): Promise<void> {
  const inputs = [
    await compile(compiler, ['--version']),
    flags,
    await compile(compiler, [...flags, '-E', source]),
  ];
  const digest = createHash('sha256').update(JSON.stringify(inputs)).digest('hex');
  const stamp = `${object}.sha256`;
  if (existsSync(object) && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  mkdirSync(dirname(object), { recursive: true });
  rmSync(stamp, { force: true });
  await compile(compiler, [...flags, '-c', source, '-o', object]);
  writeFileSync(stamp, digest);
}
