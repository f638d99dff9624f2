// Runs an async call: serializes its formulas, waits for a worker and deserializes the result.
import { clearTimeout, setTimeout } from 'node:timers';
import type { BackendName } from '../backend/common/backend.ts';
import { threadCount } from '../backend/common/threads.ts';
import { currentBackend, withBackend } from '../backend/registry.ts';
import { newStorage } from '../backend/storage.ts';
import type { MatrixSpan } from '../containers/matrix-span.ts';
import type { Span } from '../containers/span.ts';
import type { Strided } from '../core/strided.ts';
import { arrayNode, type Node, type RoutineNode } from '../graph/node.ts';
import { nodesUnder, rewrite } from '../graph/rewrite.ts';
import { notYetKnown } from '../plan/evaluate.ts';
import { unlessAborted } from './abort.ts';
import { type AsyncOptions, signalOf } from './options.ts';
import { acquire, release } from './pool.ts';
import { describeGraph } from './sent-graph.ts';
import { resultOf, type SentOutcome } from './sent-outcome.ts';
import { DENSIFY, type Task } from './tasks.ts';
import type { Thread } from './thread.ts';
import { inTimeSlices } from './time-slices.ts';

/** An aborted job gets this long to end by itself, which costs less than a new worker. */
const GRACE_MS = 10;

/** The settings that all jobs of one call share. */
interface Call {
  readonly caller: string;
  readonly backend: BackendName;
  readonly threads: number;
  readonly signal: AbortSignal | undefined;
}

/**
 * Runs `task` in a worker, on the back end and with the thread count now in force. `build` gives its formulas; it is
 * called at once, and what it throws is a rejection. `R` is what the task gives for them.
 */
export async function offload<R>(
  caller: string,
  task: Task,
  build: () => readonly Node[],
  options: AsyncOptions | undefined,
): Promise<R> {
  const signal = signalOf(caller, options);
  const call = { caller, backend: currentBackend().name, threads: threadCount(), signal };
  const formulas = build();
  if (formulas.some(({ symbolic }) => symbolic)) throw notYetKnown(caller);
  const result = withoutLocalRoutines(call, formulas).then((rest) => runJob(call, task, rest));
  // A caller's static types follow the same rules as the task's result.
  return unlessAborted(result, signal) as Promise<R>;
}

/** `formulas` with its result in the place of each routine that is not serializable, such as a callback. */
async function withoutLocalRoutines(call: Call, formulas: readonly Node[]): Promise<Node[]> {
  const { caller, signal } = call;
  const results = new Map<Node, Node>();
  const isOpen = (node: Node): boolean => !node.fusible && !results.has(node);
  const updated = (formula: Node): Node =>
    rewrite(caller, formula, isOpen, (node, original) => results.get(original) ?? node);
  for (const node of nodesUnder(caller, formulas, isOpen)) {
    if (node.kind !== 'routine' || node.detail.recipe) continue;
    const inputs: Strided[] = [];
    for (const operand of node.operands) {
      // That task gives a dense container.
      const input = (await runJob(call, DENSIFY, [updated(operand)])) as Span | MatrixSpan;
      inputs.push(input.node.detail);
    }
    results.set(node, arrayNode(await inTimeSlices(slicesOf(caller, node, inputs), signal)));
  }
  return results.size === 0 ? [...formulas] : formulas.map(updated);
}

function* slicesOf(
  caller: string,
  { dtype, detail }: RoutineNode,
  inputs: readonly Strided[],
): Generator<void, Strided> {
  if (detail.slices) return yield* detail.slices(inputs);
  // A routine without a recipe is dense.
  return detail.run(inputs.map(arrayNode), (shape) => newStorage(caller, dtype, shape)) as Strided;
}

/** Operands are copied only once there is a worker for them, so a long queue takes no memory. */
async function runJob(
  { caller, backend, threads, signal }: Call,
  task: Task,
  formulas: readonly Node[],
): Promise<unknown> {
  const thread = await acquire(signal);
  if (thread === undefined) return withBackend(backend, () => task.run(caller, formulas));
  let running: Promise<SentOutcome> | undefined;
  try {
    const [graph, transfer] = await inTimeSlices(describeGraph(caller, formulas), signal);
    running = thread.run({ caller, task: task.name, backend, threads, graph }, transfer);
    return resultOf(await unlessAborted(running, signal));
  } finally {
    if (running !== undefined && signal?.aborted) abandon(thread, running);
    else release(thread);
  }
}

function abandon(thread: Thread, running: Promise<SentOutcome>): void {
  let isTerminated = false;
  const timer = setTimeout((): void => {
    isTerminated = true;
    thread.terminate();
  }, GRACE_MS);
  const finish = (): void => {
    clearTimeout(timer);
    if (!isTerminated) release(thread);
  };
  running.then(finish, finish);
}
