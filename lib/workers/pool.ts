// The workers of one JavaScript thread. They start when jobs wait, and end when there have been none for a while.

import { clearTimeout, setTimeout } from 'node:timers';
import { firstLine } from '../backend/common/failure.ts';
import { threadCount } from '../backend/common/threads.ts';
import { errorCode } from '../core/builtins.ts';
import { unlessAborted } from './abort.ts';
import { requireMemoryForWorkers } from './memory-limits.ts';
import { Thread } from './thread.ts';

/** With two, a short job need not wait behind a long one. */
const MIN_WORKERS = 2;
const MAX_WORKERS = 8;
/** An idle worker collects no garbage, so it would hold its last operands indefinitely. */
const IDLE_MS = 10_000;

/** A job that waits. It is given undefined if no worker can start. */
type Waiter = (thread: Thread | undefined) => void;

const queue = new Set<Waiter>();
/** The workers that have started and not exited. */
const started = new Set<Thread>();
const idle = new Map<Thread, NodeJS.Timeout>();
let starting = 0;
let hasWarned = false;

/** A worker for the caller alone until it is released, in the order of the calls; or undefined if none can start. */
export async function acquire(signal: AbortSignal | undefined): Promise<Thread | undefined> {
  let waiter: Waiter = (): void => {};
  const turn = new Promise<Thread | undefined>((resolve): void => {
    waiter = resolve;
  });
  queue.add(waiter);
  dispatch();
  try {
    return await unlessAborted(turn, signal);
  } catch (reason) {
    // Its turn may have come just as it was aborted.
    if (!queue.delete(waiter)) void turn.then((thread) => thread && release(thread));
    throw reason;
  }
}

/** Takes back a worker that has no job under way. */
export function release(thread: Thread): void {
  if (thread.hasEnded) return;
  const retire = (): void => {
    removeFromIdle(thread);
    thread.terminate();
  };
  thread.setBusy(false);
  idle.set(thread, setTimeout(retire, IDLE_MS).unref());
  dispatch();
}

function removeFromIdle(thread: Thread): void {
  clearTimeout(idle.get(thread));
  idle.delete(thread);
}

function dispatch(): void {
  for (const waiter of queue) {
    // The most recently used has the warmest caches, and the others can then time out.
    const thread = [...idle.keys()].at(-1);
    if (thread === undefined) break;
    removeFromIdle(thread);
    thread.setBusy(true);
    queue.delete(waiter);
    waiter(thread);
  }
  const most = Math.min(Math.max(threadCount(), MIN_WORKERS), MAX_WORKERS);
  for (let wanted = Math.min(queue.size, most - started.size) - starting; wanted > 0; wanted--) void start();
}

async function start(): Promise<void> {
  starting++;
  let thread: Thread;
  try {
    requireMemoryForWorkers(starting);
    thread = new Thread(forget);
    await thread.ready;
  } catch (cause) {
    if (--starting + started.size === 0) fallBackToCallingThread(cause);
    return;
  }
  starting--;
  started.add(thread);
  release(thread);
}

/** A worker counts until it has exited, so that aborts cannot accumulate threads. */
function forget(thread: Thread): void {
  removeFromIdle(thread);
  if (started.delete(thread)) dispatch();
}

function fallBackToCallingThread(cause: unknown): void {
  if (!hasWarned) {
    const cure = errorCode(cause) === 'ERR_ACCESS_DENIED' ? ' Run Node with --allow-worker.' : '';
    const message = `No worker thread could start (${firstLine(cause)}), so async calls block the event loop.${cure}`;
    process.emitWarning(message, { type: 'LanewiseWarning', code: 'LANEWISE_NO_WORKER' });
  }
  hasWarned = true;
  for (const waiter of queue) waiter(undefined);
  queue.clear();
}
