// The conformance program as a WASI module, built from npm packages alone.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { type ClangJob, WASM_FLAGS } from '../build/wasm-compiler.ts';
import { Compilers } from '../build/wasm-pool.ts';
import { HARNESS } from './conformance-build.ts';
import { CONFORMANCE } from './emit/conformance.ts';
import { generate } from './generate.ts';
import type { Library } from './records/library.ts';

/** This compiler reads only below the working folder. */
const FOLDER = 'build/conformance/wasm';
const PAGE_BYTES = 65536;
const PAGES = 64;

/** The harness takes the one page by which the memory can grow, and puts arrays against its end. */
const LINK_FLAGS = [
  ...['-Wl,--stack-first', '-Wl,-z,stack-size=262144'],
  ...[`-Wl,--initial-memory=${PAGES * PAGE_BYTES}`, `-Wl,--max-memory=${(PAGES + 1) * PAGE_BYTES}`],
];

/** Builds the program for the Wasm target, with the flags of the kernels, and gives its path. */
export async function buildWasmConformance(
  library: Library,
  flags: readonly string[],
  jobs: number,
): Promise<string> {
  generate(library, FOLDER);
  cpSync(HARNESS, `${FOLDER}/harness`, { recursive: true });
  // The standard library's headers take this compiler ten seconds, so all that uses them is one unit.
  const standardLibraryUsers = [
    ...readdirSync(HARNESS).filter((file) => file.endsWith('.cpp')),
    ...['expectations', 'entries'].map((name) => `${CONFORMANCE}/${name}.cpp`),
  ];
  writeFileSync(
    `${FOLDER}/harness/all.cpp`,
    standardLibraryUsers.map((file) => `#include "${file}"\n`).join(''),
  );

  const common = [...WASM_FLAGS, '-Werror', `-I${FOLDER}`, `-I${FOLDER}/harness`];
  const units = [
    { source: `${FOLDER}/harness/all.cpp`, own: ['-O0', '-DWITH_WASM'], object: `${FOLDER}/harness.o` },
    { source: `${FOLDER}/${CONFORMANCE}/wasm.cpp`, own: [], object: `${FOLDER}/wasm.o` },
  ];
  const compilations = units.map(
    ({ source, own, object }): ClangJob => ({
      args: [...common, ...own, ...flags, '-c', source, '-o', object],
      inputs: [`${FOLDER}/lanewise`, `${FOLDER}/harness`],
      outputs: [object],
    }),
  );
  const objects = units.map(({ object }) => object);
  const module = `${FOLDER}/conformance.wasm`;
  const args = [...LINK_FLAGS, ...flags, ...objects, '-o', module];

  const compilers = new Compilers();
  try {
    for (let first = 0; first < compilations.length; first += jobs) {
      await compilers.runAll(compilations.slice(first, first + jobs));
    }
    await compilers.runAll([{ args, inputs: objects, outputs: [module] }]);
  } finally {
    compilers.close();
  }
  return module;
}

/** The part of the global that is used here. TypeScript declares it only for browsers. */
declare const WebAssembly: {
  instantiate(
    bytes: Uint8Array,
    imports: object,
  ): Promise<{ instance: { exports: Record<string, unknown> } }>;
};

/** Runs the program, which prints its own results, and gives its exit status. */
export async function runWasmConformance(module: string, args: readonly string[]): Promise<number> {
  const { WASI } = await import('node:wasi');
  const wasi = new WASI({ version: 'preview1', args: ['conformance', ...args], returnOnExit: true });
  const { instance } = await WebAssembly.instantiate(readFileSync(module), {
    wasi_snapshot_preview1: wasi.wasiImport,
  });
  try {
    return wasi.start(instance);
  } catch (error) {
    const { report_fault: report } = instance.exports;
    if (!String(error).includes('memory access out of bounds') || typeof report !== 'function') throw error;
    report();
    return 2;
  }
}
