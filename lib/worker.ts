// What each worker of lib/workers/pool.ts runs. Importing the package makes every recipe known.
import { parentPort } from 'node:worker_threads';
import { setThreads, withBackend } from './index.ts';
import { SOLVE } from './linalg/solve-async.ts';
import { EVALUATE_UNPADDED } from './syntax/async-call.ts';
import { formulasOf } from './workers/sent-graph.ts';
import { describeError, describeResult } from './workers/sent-outcome.ts';
import { DENSIFY, EVALUATE } from './workers/tasks.ts';
import type { Request } from './workers/thread.ts';

const TASKS = Object.fromEntries(
  [EVALUATE, EVALUATE_UNPADDED, DENSIFY, SOLVE].map((task) => [task.name, task]),
);

parentPort?.on('message', ({ caller, task, backend, threads, graph }: Request): void => {
  try {
    setThreads(threads);
    const result = withBackend(backend, () => TASKS[task].run(caller, formulasOf(graph)));
    parentPort?.postMessage(...describeResult(result));
  } catch (thrown) {
    parentPort?.postMessage(describeError(thrown));
  }
});
parentPort?.on('messageerror', (thrown: Error): void => parentPort?.postMessage(describeError(thrown)));
parentPort?.postMessage('ready');
