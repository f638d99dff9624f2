import { type ChildProcessByStdio, spawn, spawnSync } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import type { NumpyCode } from '../workload.ts';

/** What a peer is asked, as one line of JSON. It answers with one line that holds a number. */
export type Request =
  /** Prepares a side of a row in Node. */
  | {
      readonly do: 'select';
      readonly group: string;
      readonly row: string;
      readonly side: number;
      readonly isOnlyChecked: boolean;
    }
  /** Prepares code in Python, on arrays that are read from files. */
  | { readonly do: 'load'; readonly code: NumpyCode; readonly arrays: readonly ArrayFile[] }
  /** Makes some calls, and answers with the seconds that they took. */
  | { readonly do: 'time'; readonly calls: number }
  /** Makes one call, and writes its result to a file as float64s. */
  | { readonly do: 'save'; readonly path: string };

/** An operand on its way to Python. */
export interface ArrayFile {
  readonly name: string;
  readonly dtype: string;
  readonly path: string;
}

/** A contender in a process of its own. */
export class Peer {
  readonly #child: ChildProcessByStdio<Writable, Readable, null>;
  readonly #answers: AsyncIterator<string>;

  constructor(command: string, script: string, env: NodeJS.ProcessEnv) {
    this.#child = spawn(command, [script], {
      env: { ...process.env, ...env },
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    // A peer that has died is reported by `ask`, when no answer comes.
    this.#child.stdin.on('error', () => {});
    this.#answers = createInterface({ input: this.#child.stdout })[Symbol.asyncIterator]();
  }

  /** Sends a request and waits for its answer. */
  async ask(request: Request): Promise<number> {
    this.#child.stdin.write(`${JSON.stringify(request)}\n`);
    const { done, value } = await this.#answers.next();
    if (done) throw new Error(`${this.#child.spawnfile} stopped at the request "${request.do}"`);
    return Number(value);
  }

  /** Ends the peer's input, at which it exits. */
  close(): void {
    this.#child.stdin.end();
  }
}

/**
 * Starts a Node process for one side of one row. Its call sites then see one workload, so that no row's time
 * depends on the rows before it.
 */
export function startNodePeer(backend: string, threads: number): Peer {
  const script = fileURLToPath(new URL('node-peer.js', import.meta.url));
  return new Peer(process.execPath, script, { LANEWISE_BACKEND: backend, LANEWISE_THREADS: String(threads) });
}

/** The version of a package that `python3` has, if it has one. */
export function versionInPython(name: 'numpy' | 'scipy'): string | undefined {
  const script = 'import sys; print(__import__(sys.argv[1]).__version__)';
  const { status, stdout } = spawnSync('python3', ['-c', script, name]);
  return status === 0 ? String(stdout).trim() : undefined;
}

/** Starts NumPy on one thread, with OpenBLAS free to choose its best kernel. */
export function startNumpyPeer(): Peer {
  const script = new URL('bench/peers/numpy_peer.py', import.meta.resolve('lanewise/package.json'));
  const env = { OPENBLAS_NUM_THREADS: '1', OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  return new Peer('python3', fileURLToPath(script), env);
}
