// clang and lld from npm. They are WebAssembly themselves, and see only the files that they are handed.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import type { Tree } from '@yowasp/clang';
import { BuildError } from './command.ts';
import { filesUnder } from './step.ts';

/** The flags of all C++ for wasm32. As in CMakeLists.txt, the compiler may not fuse a product with a sum. */
export const WASM_FLAGS: readonly string[] = [
  ...['-std=c++20', '-O2', '-DNDEBUG', '-msimd128', '-fno-exceptions', '-fno-rtti', '-fvisibility=hidden'],
  ...['-ffp-contract=off', '-fno-math-errno', '-fno-strict-aliasing', '-Wall', '-Wextra'],
  ...(process.env.LANEWISE_WERROR === '1' ? ['-Werror'] : []),
];

/** One run of clang++. Its paths are relative to the working folder, stay below it, and use `/`. */
export interface ClangJob {
  readonly args: readonly string[];
  /** The files and the folders that it may read. */
  readonly inputs: readonly string[];
  /** The files that it writes. */
  readonly outputs: readonly string[];
}

/** Runs clang++ for wasm32-wasip1 on this thread. The first run in a process is some seconds slower. */
export async function runClang({ args, inputs, outputs }: ClangJob): Promise<void> {
  const { commands, Exit, runLLVM } = await import('@yowasp/clang');
  // With no arguments it only loads, which is the one way to keep it from printing its progress.
  await runLLVM(undefined, {}, { fetchProgress(): void {} });
  const tree: Tree = {};
  for (const file of inputs.flatMap(filesUnder)) {
    const [folder, name] = folderAndName(tree, file);
    folder[name] = readFileSync(file);
  }
  for (const file of outputs) folderAndName(tree, file);

  const print = (bytes: Uint8Array | null): void => void process.stderr.write(bytes?.slice() ?? '');
  const options = { stdout: print, stderr: print, decodeASCII: false };
  try {
    const written = (await commands['clang++']([...args], tree, options)) ?? {};
    for (const file of outputs) save(written, file);
  } catch (error) {
    throw error instanceof Exit ? new BuildError(`clang failed to make ${outputs[0]}.`) : error;
  }
}

/** The folder of `tree` that a path is in, made if need be, and its name there. */
function folderAndName(tree: Tree, path: string): [folder: Tree, name: string] {
  const names = path.replaceAll(sep, '/').split('/');
  let folder = tree;
  for (const name of names.slice(0, -1)) {
    const entry = folder[name];
    const inner: Tree = typeof entry === 'object' && !(entry instanceof Uint8Array) ? entry : {};
    folder[name] = inner;
    folder = inner;
  }
  return [folder, names[names.length - 1]];
}

/** The last step is a rename, so no process ever reads half of a file. */
function save(tree: Tree, file: string): void {
  const [folder, name] = folderAndName(tree, file);
  const content = folder[name];
  if (typeof content !== 'string' && !(content instanceof Uint8Array)) {
    throw new BuildError(`clang did not write ${file}.`);
  }
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(`${file}.new`, content);
  renameSync(`${file}.new`, file);
}
