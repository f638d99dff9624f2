// Compiles src/ and binding/wasm/ into prebuilds/wasm32/, with nothing but npm packages.
import { createHash } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, join, posix, sep } from 'node:path';
import { generatedFolder } from './paths.ts';
import { filesUnder, runStep } from './step.ts';
import { type ClangJob, WASM_FLAGS } from './wasm-compiler.ts';
import { Compilers } from './wasm-pool.ts';

const FOLDER = 'build/wasm32';
const MODULE = 'prebuilds/wasm32/lanewise.wasm';
const COMPILER = 'node_modules/@yowasp/clang/package.json';
const INCLUDE_PATH = ['src', slashed(generatedFolder), '.'];

/** What needs an operating system. binding/wasm/runtime.cpp replaces it. */
const NATIVE_ONLY = /^src\/runtime\/(cpu|interruption|thread_pool)\.cpp$/;

const COMPILE_FLAGS = [
  ...[...WASM_FLAGS, '-DLANEWISE_TARGET=Wasm', '-DLANEWISE_NAMESPACE=wasm'],
  ...INCLUDE_PATH.map((folder: string): string => `-I${folder}`),
];

const LINK_FLAGS = [
  ...['-mexec-model=reactor', '-fno-exceptions', '-Wl,--strip-debug'],
  // With the stack at the lowest addresses, an overflow traps and overwrites nothing.
  ...['-Wl,--stack-first', '-Wl,-z,stack-size=524288'],
  // The bound on an instance's memory that docs/backends.md states.
  `-Wl,--max-memory=${256 * 2 ** 20}`,
];

/** Compiles the WebAssembly module into prebuilds/. */
export function compileWasm(): Promise<void> {
  return runStep({
    name: 'wasm',
    message: 'Compiling the WebAssembly module',
    inputs: ['src', 'binding/wasm', generatedFolder, COMPILER],
    outputs: [MODULE],
    settings: [...COMPILE_FLAGS, ...LINK_FLAGS],
    run: compileAndLink,
  });
}

async function compileAndLink(): Promise<void> {
  const jobs = units().map(jobFor);
  const objects = jobs.map(({ outputs }: ClangJob): string => outputs[0]);
  for (const name of readdirSync(FOLDER)) {
    if (name.endsWith('.o') && !objects.includes(`${FOLDER}/${name}`)) rmSync(join(FOLDER, name));
  }
  const compilers = new Compilers();
  try {
    await compilers.runAll(jobs.filter(({ outputs }: ClangJob): boolean => !restore(outputs[0])));
    objects.forEach(keep);
    await compilers.runAll([
      { args: [...LINK_FLAGS, ...objects, '-o', MODULE], inputs: objects, outputs: [MODULE] },
    ]);
  } finally {
    compilers.close();
  }
}

/**
 * The files to compile, the slowest first. This compiler takes ten seconds to read the standard library's
 * headers, so all the code that uses them is one unit.
 */
function units(): string[] {
  const sources = ['src', 'binding/wasm']
    .flatMap(filesUnder)
    .map(slashed)
    .filter((file: string): boolean => file.endsWith('.cpp') && !NATIVE_ONLY.test(file));
  const isKernel = (file: string): boolean => file.startsWith('src/kernels/');
  const isTable = (file: string): boolean => file.endsWith('table.cpp');
  const shared = sources.filter((file: string): boolean => !isKernel(file));
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(
    `${FOLDER}/shared.cpp`,
    shared.map((file: string): string => `#include "${file}"\n`).join(''),
  );
  const kernels = sources
    .filter(isKernel)
    .sort((a: string, b: string): number => Number(isTable(b)) - Number(isTable(a)));
  return [`${FOLDER}/shared.cpp`, ...kernels];
}

/** An object's name is a hash of all its inputs, so one that exists is up to date. */
function jobFor(unit: string): ClangJob {
  const inputs = withHeaders(unit);
  const hash = createHash('sha256').update(JSON.stringify([COMPILE_FLAGS, inputs]));
  for (const file of [COMPILER, ...inputs]) hash.update(readFileSync(file));
  const object = `${FOLDER}/${basename(unit, '.cpp')}-${hash.digest('hex').slice(0, 20)}.o`;
  return { args: [...COMPILE_FLAGS, '-c', unit, '-o', object], inputs, outputs: [object] };
}

/** A file and all of ours that it may include, whatever the conditions around the directives. */
function withHeaders(unit: string): string[] {
  const files = new Set([unit]);
  for (const file of files) {
    for (const [, name] of readFileSync(file, 'utf8').matchAll(/^#\s*include "(.+?)"/gm)) {
      const places = [posix.dirname(file), ...INCLUDE_PATH].map((folder: string): string =>
        posix.join(folder, name),
      );
      files.add(places.find(existsSync) ?? unit);
    }
  }
  return [...files];
}

/** Where other checkouts can find an object. */
function cached(object: string): string | undefined {
  const cache = process.env.LANEWISE_CACHE;
  return cache ? join(cache, 'wasm', basename(object)) : undefined;
}

/** Whether the object exists, or could be copied from the cache. */
function restore(object: string): boolean {
  const copy = cached(object);
  if (copy && existsSync(copy) && !existsSync(object)) copyAtomically(copy, object);
  return existsSync(object);
}

function keep(object: string): void {
  const copy = cached(object);
  if (copy && !existsSync(copy)) copyAtomically(object, copy);
}

/** Copies and then renames, so that a partial copy never has the final name. */
function copyAtomically(from: string, to: string): void {
  cpSync(from, `${to}.${process.pid}`);
  renameSync(`${to}.${process.pid}`, to);
}

function slashed(path: string): string {
  return path.replaceAll(sep, '/');
}
