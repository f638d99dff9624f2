import { evalAsync, Matrix, matmul, solve, solveAsync, span, Vector } from 'lanewise';
import type { Call, Outcome } from '#harness';
import { Mi, uniform } from '#harness';
import { type Group, type Row, workload } from '../tables/workload.ts';

/** The same computation, in a worker and on the calling thread. */
interface Pair {
  readonly later: () => Promise<Outcome>;
  readonly now: Call;
}

function row(
  name: string,
  length: number,
  pair: (a: Float64Array, b: Float64Array) => Pair,
  shared = false,
): Row {
  const side = (call: (calls: Pair) => Call | Pair['later']): ReturnType<typeof workload> =>
    workload({
      operands: () => ({ a: uniform(Float64Array, length, 1), b: uniform(Float64Array, length, 2) }),
      lanewise: ({ a, b }) => call(pair(Vector.from(a, { shared }).data, Vector.from(b, { shared }).data)),
      numpy: { timed: 'a' },
    });
  return {
    name: shared ? `${name}, shared` : name,
    sides: [
      {
        label: 'Async',
        runner: 'lanewise',
        workload: side(
          ({ later }) =>
            async () =>
              later(),
        ),
        threads: 2,
      },
      { label: 'Synchronous', runner: 'lanewise', workload: side(({ now }) => now), threads: 2 },
    ],
  };
}

const ORDER = 1024;

function product(a: Float64Array, b: Float64Array): Pair {
  const formula = matmul(Matrix.wrap(a, ORDER, ORDER), Matrix.wrap(b, ORDER, ORDER));
  return { later: () => evalAsync(formula), now: () => formula.eval() };
}

function system(a: Float64Array, b: Float64Array): Pair {
  const [A, side] = [Matrix.wrap(a, ORDER, ORDER), b.subarray(0, ORDER)];
  return { later: () => solveAsync(A, side), now: () => solve(A, side) };
}

function sums(a: Float64Array, b: Float64Array): Pair {
  const formula = span(a).add(b);
  return { later: () => evalAsync(formula), now: () => formula.eval() };
}

/** What a call costs for leaving the event loop free. */
export const servers: Group = {
  name: 'servers',
  onlyTimed: ['add 4Mi'],
  title: 'Async calls against synchronous ones, on two threads',
  rows: [
    row('gemm64 1024', ORDER * ORDER, product),
    row('gemm64 1024', ORDER * ORDER, product, true),
    row('solve 1024', ORDER * ORDER, system),
    row('add 16', 16, sums),
    row('add 4Mi', 4 * Mi, sums),
    row('add 4Mi', 4 * Mi, sums, true),
  ],
};
