import { requireFunction } from '../core/arguments.ts';
import { describe, LanewiseError } from '../core/errors.ts';
import { BACKEND_NAMES, type Backend, type BackendName } from './backend.ts';
import { jsBackend } from './js/backend.ts';
import { loadAddon } from './native/addon.ts';
import { nativeBackends } from './native/backend.ts';
import { threadCount } from './threads.ts';

/** The state of the back end in use. */
export interface BackendInfo {
  readonly name: BackendName;
  /** Whether it runs machine code. */
  readonly native: boolean;
  /** How many threads a large call may use. */
  readonly threads: number;
  /** Why no native back end runs here, and what would cure it. It is absent when one does. */
  readonly fallbackReason?: string;
}

const { addon, failure } = loadAddon();
const backends: readonly Backend[] = [...(addon ? nativeBackends(addon) : []), jsBackend];
const requested = process.env.LANEWISE_BACKEND;
let current = requested ? find('LANEWISE_BACKEND', requested) : backends[0];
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
  return failure === undefined ? info : { ...info, fallbackReason: failure };
}

/** The names of the back ends that run here, fastest first. */
export function availableBackends(): BackendName[] {
  return backends.map(({ name }) => name);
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

function find(operation: string, name: unknown): Backend {
  const found = backends.find((candidate) => candidate.name === name);
  if (found !== undefined) return found;
  const problem = BACKEND_NAMES.some((known) => known === name) ? 'cannot run here' : 'is not a back end';
  const detail = `${describe(name)} ${problem}. Choose from ${availableBackends().join(', ')}.`;
  throw new LanewiseError('BACKEND', operation, failure === undefined ? detail : `${detail} ${failure}`);
}
