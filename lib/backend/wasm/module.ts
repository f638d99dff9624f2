// Finds and compiles the WebAssembly module.
import { fileSystem } from '../../core/file-system.ts';
import { packageFile } from '../../core/package-files.ts';

/** What binding/wasm exports. An address is a count of bytes from the start of `memory`. */
export interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  /** Runs the module's constructors. */
  _initialize(): void;
  /** How many programs an instance holds at once. */
  cacheSize(): number;
  /** Frees a block, and gives the address of its `bytes` of new memory. Block 0 is the staging area. */
  reserveBlock(block: number, bytes: number): number;
  /** Checks and links the encoded program in the staging area, and keeps it in `entry`. */
  load(entry: number, words: number): void;
  /** Runs a program. The staging area has its input slots and its arrays' shapes, and then gets its result. */
  run(entry: number): void;
  /** Runs a routine. The staging area has its frame and the block of each operand, and then gets its results. */
  runRoutine(code: number): void;
}

/** Moves a rectangle of a program's array to or from an address, where its elements lie row after row. */
export type MoveTile = (
  address: number,
  array: number,
  row: number,
  col: number,
  rows: number,
  cols: number,
) => void;

/** What the module calls. It has no exceptions, so the last two throw for it. */
export interface Imports {
  readonly fetchTile: MoveTile;
  readonly storeTile: MoveTile;
  refuse(complaint: number): never;
  outOfMemory(): never;
}

/** Makes an instance of the module, with a memory of its own. */
export type Instantiate = (imports: Imports) => Exports;

/** The part of the global that is used here. TypeScript declares it only for browsers. */
declare const WebAssembly: {
  validate(bytes: Uint8Array): boolean;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: { env: Imports }) => { exports: Exports };
};

/** Whether this engine has WebAssembly at all. */
export function hasWebAssembly(): boolean {
  return typeof WebAssembly === 'object';
}

/** Whether this engine and CPU run SIMD128. */
export function hasSimd(): boolean {
  const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  // One function, () -> v128, whose body is i32.const 0 and i8x16.splat.
  const types = [1, 5, 1, 0x60, 0, 1, 0x7b];
  const functions = [3, 2, 1, 0];
  const code = [10, 8, 1, 6, 0, 0x41, 0, 0xfd, 0x0f, 0x0b];
  return WebAssembly.validate(Uint8Array.of(...header, ...types, ...functions, ...code));
}

/** Reads and compiles the package's module. The engine turns each function into machine code on its first call. */
export function compileModule(): Instantiate {
  const module = new WebAssembly.Module(
    fileSystem().readFileSync(packageFile('prebuilds', 'wasm32', 'lanewise.wasm')),
  );
  return (imports) => new WebAssembly.Instance(module, { env: imports }).exports;
}
