// The loop that a C compiler makes of a formula, as an addon, so that it gets the same arrays as Lanewise.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Computes each element of `out` from those of `x` and `y`. */
export type CompiledLoop = (out: Float64Array, x: Float64Array, y: Float64Array) => void;

const COMPILER = 'gcc';

/** The compiler's best on this CPU that still rounds each step, as JavaScript does. */
const FLAGS = [
  ...['-O3', '-march=native', '-ffp-contract=off', '-fno-math-errno'],
  ...(process.arch === 'x64' ? ['-mprefer-vector-width=512'] : []),
];

function sourceOf(expression: string): string {
  return `#include <math.h>
#include <node_api.h>

static void loop(double* restrict out, const double* xs, const double* ys, size_t count) {
  for (size_t i = 0; i < count; i++) {
    const double x = xs[i], y = ys[i];
    out[i] = ${expression};
  }
}

static napi_value call(napi_env env, napi_callback_info info) {
  size_t count = 3, bytes;
  napi_value arrays[3];
  void* data[3];
  napi_get_cb_info(env, info, &count, arrays, NULL, NULL);
  for (int k = 0; k < 3; k++) napi_get_buffer_info(env, arrays[k], &data[k], &bytes);
  loop(data[0], data[1], data[2], bytes / sizeof(double));
  return NULL;
}

NAPI_MODULE_INIT() {
  napi_create_function(env, "loop", NAPI_AUTO_LENGTH, call, NULL, &exports);
  return exports;
}`;
}

/** Whether loops can be compiled here. */
export function hasCompiler(): boolean {
  return process.platform === 'linux' && spawnSync(COMPILER, ['--version']).status === 0;
}

/** Compiles a C expression in `x` and `y`. */
export function compileLoop(expression: string): CompiledLoop {
  const headers = fileURLToPath(
    new URL('node_modules/node-api-headers/include', import.meta.resolve('lanewise/package.json')),
  );
  const folder = mkdtempSync(join(tmpdir(), 'lanewise-loop-'));
  try {
    const addon = join(folder, 'loop.node');
    const options = [...FLAGS, '-shared', '-fPIC', '-I', headers, '-o', addon];
    execFileSync(COMPILER, [...options, '-x', 'c', '-'], { input: sourceOf(expression) });
    const module = { exports: (): void => undefined };
    process.dlopen(module, addon);
    return module.exports;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
