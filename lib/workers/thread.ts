// One worker thread, as the thread that started it sees it.
import type { Worker } from 'node:worker_threads';
import type { BackendName } from '../backend/common/backend.ts';
import { firstLine } from '../backend/common/failure.ts';
import { loadAddon } from '../backend/native/addon.ts';
import { errorCode } from '../core/builtins.ts';
import { LanewiseError } from '../core/errors.ts';
import { packageFile, requireFromHere } from '../core/package-files.ts';
import type { SentGraph } from './sent-graph.ts';
import type { SentOutcome } from './sent-outcome.ts';

/** A job, as a worker gets it. The worker's first message says that it is ready, and each later one ends a job. */
export interface Request {
  readonly caller: string;
  readonly task: string;
  readonly backend: BackendName;
  readonly threads: number;
  readonly graph: SentGraph;
}

/** A worker that runs one job at a time. */
export class Thread {
  /** Settles once it takes jobs, or has failed to start. */
  readonly ready: Promise<unknown>;
  private readonly worker: Worker;
  private awaited: { resolve(outcome: SentOutcome): void; reject(cause: unknown): void } | undefined;
  private end: { readonly cause: unknown } | undefined;

  /** Throws where there are no workers, or none of our files to run in one. */
  constructor(onExit: (thread: Thread) => void) {
    // A thread can inherit the floating-point mode of the one that starts it, and all workers must compute alike.
    const inDefaultFloatMode = loadAddon().addon?.inDefaultFloatMode;
    this.worker = inDefaultFloatMode ? inDefaultFloatMode(startWorker) : startWorker();
    this.ready = this.nextMessage();
    let failure: unknown;
    this.worker.on('message', (outcome: SentOutcome): void => this.awaited?.resolve(outcome));
    this.worker.on('messageerror', (thrown: unknown): void => this.awaited?.resolve({ thrown }));
    this.worker.on('error', (error: unknown): void => {
      failure = error;
    });
    this.worker.on('exit', (code: number): void => {
      this.end = { cause: failure ?? new Error(`it exited with code ${code}`) };
      this.awaited?.reject(this.end.cause);
      onExit(this);
    });
  }

  /** Whether it has exited. */
  get hasEnded(): boolean {
    return this.end !== undefined;
  }

  /** Sends a job, and gives how it ended. It rejects only if the job cannot be sent, or the worker dies. */
  async run(request: Request, transfer: readonly ArrayBuffer[]): Promise<SentOutcome> {
    try {
      this.worker.postMessage(request, transfer);
    } catch (cause) {
      const detail =
        'an argument of the formula cannot be sent to a worker thread. Pass numbers for indices and sizes.';
      throw new LanewiseError('ARGUMENT', request.caller, detail, { cause });
    }
    try {
      return await this.nextMessage();
    } catch (cause) {
      const isOutOfMemory = errorCode(cause) === 'ERR_WORKER_OUT_OF_MEMORY';
      const detail = `the worker thread died (${firstLine(cause)}). The next call starts another.`;
      throw new LanewiseError(isOutOfMemory ? 'LIMIT' : 'BACKEND', request.caller, detail, { cause });
    }
  }

  /** Whether it keeps the process alive. */
  setBusy(isBusy: boolean): void {
    if (isBusy) this.worker.ref();
    else this.worker.unref();
  }

  /** Ends it, in the middle of native work too: the binding notices, and returns. */
  terminate(): void {
    void this.worker.terminate();
  }

  private nextMessage(): Promise<SentOutcome> {
    if (this.end !== undefined) return Promise.reject(this.end.cause);
    return new Promise<SentOutcome>((resolve, reject): void => {
      this.awaited = { resolve, reject };
    }).finally((): void => {
      this.awaited = undefined;
    });
  }
}

/** The worker's file is found as the addon is, so the sources and a user's bundle both run the built package there. */
function startWorker(): Worker {
  const threads: { Worker: typeof Worker } = requireFromHere()('node:worker_threads');
  return new threads.Worker(packageFile('dist', 'worker.js'), {
    name: 'lanewise',
    // The program's preloads and its --input-type are not for this file. Its permissions are.
    execArgv: 'permission' in process && process.permission ? undefined : [],
    // Each job names its own back end and thread count.
    env: { ...process.env, LANEWISE_BACKEND: '', LANEWISE_THREADS: '' },
  });
}
