import { spawnSync } from 'node:child_process';
import { Peer } from '#harness';

/** Python, with NumPy as `np` and the operands as arrays. */
export interface NumpyCode {
  /** Runs once, untimed. */
  readonly setup?: string;
  /** The timed statements. The last is an expression that gives the result. */
  readonly timed: string;
  /** What is compared, as an expression in `result`, if not the result itself. It is not timed. */
  readonly compared?: string;
}

/** What numpy_peer.py prepares: code, on arrays that it reads from files. */
export interface NumpyChoice {
  readonly code: NumpyCode;
  readonly arrays: readonly { readonly name: string; readonly dtype: string; readonly path: string }[];
}

/** The version of a package that `python3` has, if it has one. */
export function versionInPython(name: 'numpy' | 'scipy'): string | undefined {
  const script = 'import sys; print(__import__(sys.argv[1]).__version__)';
  const { status, stdout } = spawnSync('python3', ['-c', script, name]);
  return status === 0 ? String(stdout).trim() : undefined;
}

/** Makes glibc's malloc take every block from its heap, and never shrink that. See mallopt(3). */
const KEEP_HEAP = { MALLOC_MMAP_MAX_: '0', MALLOC_TRIM_THRESHOLD_: String(2 ** 40) };

/**
 * Starts NumPy on one thread, with OpenBLAS free to choose its best kernel. With `keepsHeap`, a call's results and
 * workspaces reuse the pages of the call before.
 */
export function startNumpyPeer(keepsHeap: boolean): Peer<NumpyChoice> {
  const script = new URL('bench/peers/numpy_peer.py', import.meta.resolve('lanewise/package.json'));
  const env = { OPENBLAS_NUM_THREADS: '1', OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  return new Peer('python3', script, keepsHeap ? { ...env, ...KEEP_HEAP } : env);
}
