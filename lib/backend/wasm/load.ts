import type { Backend } from '../common/backend.ts';
import { type Failure, failureOf, firstLine, REINSTALL } from '../common/failure.ts';
import { wasmBackend } from './backend.ts';
import { Engine } from './instance.ts';
import { compileModule, hasSimd, hasWebAssembly } from './module.ts';

/** The wasm back end and its engine, or why there are none. */
export interface WasmResult {
  readonly backend?: Backend;
  readonly engine?: Engine;
  readonly failure?: Failure;
}

const SUBJECT = 'The WebAssembly module';

let result: WasmResult | undefined;

/** Loads the module, once. */
export function loadWasm(): WasmResult {
  result ??= attemptLoad();
  return result;
}

function attemptLoad(): WasmResult {
  if (!hasWebAssembly()) {
    const cure = 'Run without --jitless and --no-expose-wasm.';
    return { failure: failureOf(SUBJECT, 'this process has no WebAssembly', cure) };
  }
  try {
    const engine = new Engine(compileModule());
    return { backend: wasmBackend(engine), engine };
  } catch (error) {
    return { failure: diagnose(error) };
  }
}

function diagnose(error: unknown): Failure {
  if (!hasSimd()) {
    const cure = 'Use an engine that has it, on a CPU with SSE4.1 or NEON.';
    return failureOf(SUBJECT, 'WebAssembly has no SIMD here', cure);
  }
  if (Object(error).code === 'ERR_ACCESS_DENIED') {
    return failureOf(SUBJECT, error, "Let the process read the package's folder, with --allow-fs-read.");
  }
  if (/out of memory/i.test(firstLine(error))) {
    const cure = 'Raise the limit on address space (ulimit -v), or run with --disable-wasm-trap-handler.';
    return failureOf(SUBJECT, error, cure);
  }
  return failureOf(SUBJECT, error, `Its file is missing or damaged. ${REINSTALL}`);
}
