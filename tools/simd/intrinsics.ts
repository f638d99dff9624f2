import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';

/** The directories that hold C++, or tools that write it. */
const SEARCHED = ['src', 'binding', 'lib', 'tools', 'bench', 'examples', 'test'];

/**
 * The primitives, CPU detection, the floating-point mode, Windows' import jumps, and the generator and the tests of
 * checks, which quote intrinsics.
 */
const EXEMPT =
  /^(src\/simd\/|src\/runtime\/(cpu\.cpp|float_mode\.h)$|test\/native\/addons\/float_mode\.cpp$|binding\/windows\/host_imports\.cpp$|tools\/simd\/|test\/.+\.test\.ts$)/;

const INTRINSIC = new RegExp(
  [
    // Headers.
    /\b(\w*intrin|cpuid|arm_(neon|sve|acle)|wasm_simd128)\.h\b/,
    // x86 functions, constants and types.
    /\b(_mm(256|512)?_\w+|_MM_\w+|_k\w+_mask\d+|__m(64|128|256|512)[a-z]*|__mmask\d+|_xgetbv)\b/,
    // NEON functions and types.
    /\bv[a-z][a-z0-9]+(_(n|lane|laneq|high|low|dup))*(_[supf](8|16|32|64)){1,2}(_x\d)?(?=\s*\()/,
    /\b(u?int|float|poly)\d+x\d+(x\d)?_t\b/,
    // WebAssembly.
    /\b(wasm_[iuf]\d+x\d+_\w+|wasm_v128_\w+|v128_t)\b/,
    // Builtins and inline assembly, which could replace them.
    /\b(__builtin_(ia32|neon|aarch64)_\w+|(ext_)?vector_(size|type)(?=\s*\()|(__)?asm(__)?(?=\s*(volatile\s*)?\())/,
  ]
    .map(({ source }) => source)
    .join('|'),
);

/** Every use of an intrinsic in a checkout that is outside the primitives, as `file:line: name`. */
export function strayIntrinsics(root: string): string[] {
  const paths = SEARCHED.filter((directory) => existsSync(join(root, directory)))
    .flatMap((directory) =>
      readdirSync(join(root, directory), { recursive: true, encoding: 'utf8' }).map((path) =>
        join(directory, path),
      ),
    )
    .map((path) => path.replaceAll(sep, '/'))
    .filter(
      (path) =>
        /\.(h|hpp|c|cc|cpp|inc|ts)$/.test(path) && !EXEMPT.test(path) && !path.includes('/node_modules/'),
    );
  return paths.flatMap((path) =>
    readFileSync(join(root, path), 'utf8')
      .split('\n')
      .flatMap((line, index) => {
        const found = INTRINSIC.exec(line);
        return found ? [`${path}:${index + 1}: ${found[0]}`] : [];
      }),
  );
}
