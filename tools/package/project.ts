import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { root } from '../build/paths.ts';
import { type Command, npm, run } from './programs.ts';
import type { Report } from './smoke.ts';

/** The smoke program in each module format. */
export const SMOKE = { esm: 'smoke.mjs', cjs: 'smoke.cjs' } as const;

/** A module format. */
export type Format = keyof typeof SMOKE;

/** Both module formats. */
export const FORMATS: readonly Format[] = ['esm', 'cjs'];

/** A user's project, outside the checkout, that has installed Lanewise and holds the smoke program. */
export class Project {
  readonly folder: string;
  /** Where Lanewise is installed. */
  readonly installed: string;

  /** `installArguments` name the package to `npm install`. */
  constructor(folder: string, installArguments: readonly string[]) {
    this.folder = folder;
    this.installed = join(folder, 'node_modules', 'lanewise');
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
    const { peerDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
    const peer = `ml-matrix@${peerDependencies['ml-matrix']}`;
    run(folder, npm('install', '--prefer-offline', '--no-audit', ...installArguments, peer));
    const source = readFileSync(new URL('smoke.ts', import.meta.url), 'utf8');
    for (const format of FORMATS) {
      writeFileSync(join(folder, SMOKE[format]), transformSync(source, { loader: 'ts', format }).code);
    }
  }

  /** Runs a form of the smoke program, which checks its own results. */
  smoke(script: string, runtime: Command = [process.execPath]): Report {
    return JSON.parse(run(this.folder, [...runtime, script]));
  }

  /** Runs the `lanewise` command, as npm has linked it. */
  command(...args: string[]): string {
    return run(this.folder, npm('exec', '--offline', '--no', '--', 'lanewise', ...args));
  }

  /** Runs `action` while some files or folders of the installed package are gone. */
  without(paths: readonly string[], action: () => void): void {
    const moves = paths.map((path, i): string[] => [
      join(this.installed, path),
      join(this.folder, `away-${i}`),
    ]);
    for (const [home, away] of moves) renameSync(home, away);
    try {
      action();
    } finally {
      for (const [home, away] of moves) renameSync(away, home);
    }
  }
}

/** Asserts that a run had the addon, and a worker for its async call. */
export function assertNative({ native, fallbackReason, warnings }: Report): void {
  assert.deepEqual(
    { native, fallbackReason, warnings },
    { native: true, fallbackReason: undefined, warnings: [] },
  );
}
