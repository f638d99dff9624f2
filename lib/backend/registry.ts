import { requireFunction } from '../core/arguments.ts';
import { describe, LanewiseError } from '../core/errors.ts';
import { BACKEND_NAMES, type Backend, type BackendName } from './common/backend.ts';
import type { Failure } from './common/failure.ts';
import { threadCount } from './common/threads.ts';
import { jsBackend } from './js/backend.ts';
import { loadAddon } from './native/addon.ts';
import { nativeBackends } from './native/backend.ts';
import { loadWasm } from './wasm/load.ts';

/** The state of the back end in use. */
export interface BackendInfo {
  /** Its name, as `withBackend` takes it. */
  readonly name: BackendName;
  /** Whether it runs machine code. */
  readonly native: boolean;
  /** How many threads a large call may use. */
  readonly threads: number;
  /** Why the addon, and then WebAssembly, did not load, and what would cure each. It is absent if the addon did. */
  readonly fallbackReason?: string;
}

/**
 * Whether a back end runs here; if not, why, and what would cure it.
 * @internal
 */
export interface BackendState extends Partial<Failure> {
  readonly name: BackendName;
  readonly available: boolean;
}

const NEEDS = {
  avx512: 'an x86-64 CPU with AVX-512 F, BW, DQ and VL',
  avx2: 'an x86-64 CPU with AVX2 and FMA',
  sse: 'an x86-64 CPU with SSE4.2',
  neon: 'an arm64 CPU',
  scalar: 'the native addon',
};

const { addon, failure } = loadAddon();
const natives: readonly Backend[] = addon ? nativeBackends(addon) : [];
const requested = process.env.LANEWISE_BACKEND;
let current = requested
  ? find('LANEWISE_BACKEND', requested)
  : (natives[0] ?? loadWasm().backend ?? jsBackend);
// A wrong LANEWISE_THREADS is reported at load, as a wrong LANEWISE_BACKEND is.
if (process.env.LANEWISE_THREADS) threadCount();

/** The back end on which formulas now run. */
export function currentBackend(): Backend {
  return current;
}

/** Describes the back end on which formulas now run. */
export function backend(): BackendInfo {
  const { name, native } = current;
  const info = { name, native, threads: native ? threadCount() : 1 };
  return failure === undefined ? info : { ...info, fallbackReason: inWords([failure, loadWasm().failure]) };
}

/** The names of the back ends that run here, fastest first. */
export function availableBackends(): BackendName[] {
  return BACKEND_NAMES.filter((name) => lookUp(name) !== undefined);
}

/**
 * Runs a synchronous function on the named back end, and returns its value. What counts is where a formula is
 * evaluated, not where it was built.
 * @example withBackend('js', () => sum(x))
 */
export function withBackend<T>(name: BackendName, fn: () => T): T {
  const chosen = find('withBackend', name);
  requireFunction('withBackend', 'fn', fn);
  const previous = current;
  current = chosen;
  try {
    return fn();
  } finally {
    current = previous;
  }
}

/**
 * Whether each back end runs here, in order of preference.
 * @internal
 */
export function backendStates(): BackendState[] {
  return BACKEND_NAMES.map((name) => ({ name, available: lookUp(name) !== undefined, ...failureOf(name) }));
}

/** The module is loaded only when it is asked for. */
function lookUp(name: unknown): Backend | undefined {
  if (name === 'js') return jsBackend;
  return name === 'wasm' ? loadWasm().backend : natives.find((candidate) => candidate.name === name);
}

function failureOf(name: BackendName): Failure | undefined {
  if (lookUp(name) !== undefined || name === 'js') return undefined;
  if (name === 'wasm') return loadWasm().failure;
  return (
    failure ?? { reason: `It needs ${NEEDS[name]}.`, cure: `None is needed: ${natives[0].name} runs here.` }
  );
}

function inWords(failures: readonly (Failure | undefined)[]): string {
  return failures.flatMap((each) => (each ? [each.reason, each.cure] : [])).join(' ');
}

function find(operation: string, name: unknown): Backend {
  const found = lookUp(name);
  if (found !== undefined) return found;
  const problem = BACKEND_NAMES.some((known) => known === name) ? 'cannot run here' : 'is not a back end';
  const detail = `${describe(name)} ${problem}. Choose from ${availableBackends().join(', ')}.`;
  const why = inWords([name === 'wasm' ? loadWasm().failure : failure]);
  throw new LanewiseError('BACKEND', operation, `${detail} ${why}`.trimEnd());
}
