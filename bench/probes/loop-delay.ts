// Prints the 99th percentile of the event loop's delay in milliseconds, while clients ask for 1024 x 1024 products.
// It takes in the start of the workers, and the copying of operands that are not shared.
import { availableParallelism } from 'node:os';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { evalAsync, Matrix, matmul, setThreads } from 'lanewise';
import { uniform } from '#harness';

const ORDER = 1024;
const CLIENTS = 8;
const MOST_PRODUCTS_EACH = 16;
const MOST_MS = 2000;

setThreads(Math.min(availableParallelism(), 8));
const [A, B] = [1, 2].map((seed) => Matrix.wrap(uniform(Float64Array, ORDER * ORDER, seed), ORDER, ORDER));

const delay = monitorEventLoopDelay({ resolution: 1 });
const end = performance.now() + MOST_MS;

async function client(): Promise<void> {
  for (let i = 0; i < MOST_PRODUCTS_EACH && performance.now() < end; i++) await evalAsync(matmul(A, B));
}

delay.enable();
await Promise.all(Array.from({ length: CLIENTS }, client));
delay.disable();
console.log(delay.percentile(99) / 1e6);
