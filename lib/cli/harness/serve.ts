import { createInterface } from 'node:readline';
import { isAsyncFunction } from 'node:util/types';
import type { Answer, Request } from './peer.ts';
import { type AsyncCall, type Call, valuesOf } from './task.ts';

const NO_VALUES = new Float64Array(0);

/** Holds the last result, so that the optimiser cannot drop the work. */
export let sink: unknown;

function secondsFor(call: Call | AsyncCall, calls: number): number {
  let outcome: unknown;
  const start = performance.now();
  for (let i = 0; i < calls; i++) outcome = call();
  const seconds = (performance.now() - start) / 1000;
  sink = outcome;
  return seconds;
}

async function secondsAwaiting(call: Call | AsyncCall, calls: number): Promise<number> {
  const start = performance.now();
  for (let i = 0; i < calls; i++) sink = await call();
  return (performance.now() - start) / 1000;
}

/** The other end of a `Peer`: answers requests until its input ends. `select` prepares the call that is chosen. */
export async function serve<Choice>(
  select: (choice: Choice) => Promise<Call | AsyncCall | undefined>,
): Promise<void> {
  let call: Call | AsyncCall | undefined;

  async function answer(request: Request<Choice>): Promise<Answer> {
    const start = performance.now();
    const elapsed = (): number => (performance.now() - start) / 1000;
    if (request.do === 'select') call = await select(request.choice);
    if (call === undefined) throw new Error(`There is no workload for ${JSON.stringify(request)}`);
    if (request.do === 'select') return { seconds: elapsed(), values: NO_VALUES };
    if (request.do === 'time') {
      const seconds = await (isAsyncFunction(call) ? secondsAwaiting : secondsFor)(call, request.calls);
      return { seconds, values: NO_VALUES };
    }
    const outcome = await call();
    return { seconds: elapsed(), values: valuesOf(outcome) };
  }

  // Ending by `exit` lets a workload remove its files.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
  for await (const line of createInterface({ input: process.stdin })) {
    const { seconds, values } = await answer(JSON.parse(line));
    process.stdout.write(`${seconds} ${values.length}\n`);
    if (values.length > 0)
      process.stdout.write(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
  }
}
