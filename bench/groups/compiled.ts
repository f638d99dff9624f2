import { accelerate } from 'lanewise';
import { Ki, triple } from '#harness';
import { compileLoop } from '../peers/compiled-loop.ts';
import { type Group, type Row, workload } from '../tables/workload.ts';

/** Taking at most 1.5 times as long, as a ratio of the other's time to ours. */
const WITHIN_A_HALF = 0.667;

/** `fn` has the parameters x and y, and without `Math.` its body reads the same in C and in Python. */
function rowOf(name: string, fn: (x: number, y: number) => number): Row {
  const expression = String(fn)
    .replace(/^.*?=>/, '')
    .replaceAll('Math.', '')
    .trim();
  const work = workload({
    operands: () => triple(Float64Array, 32 * Ki),
    lanewise: ({ x, y, out }) => {
      const kernel = accelerate(fn, { strict: true });
      return () => kernel.into(out, x, y);
    },
    gcc: ({ x, y, out }) => {
      const loop = compileLoop(expression);
      return () => {
        loop(out, x, y);
        return out;
      };
    },
    numpy: { setup: 'from numpy import sqrt', timed: expression },
  });
  return {
    name,
    sides: [
      { label: 'Lanewise', runner: 'lanewise', workload: work },
      { label: 'gcc -O3', runner: 'gcc', workload: work, target: WITHIN_A_HALF },
    ],
  };
}

/** Arithmetic formulas beside the loop that a compiler fuses, which is as fast as they can be. */
export const compiled: Group = {
  name: 'compiled',
  title: 'Arithmetic beside a compiled loop, float64, 32Ki',
  rows: [
    rowOf('axpby', (x, y) => 2.5 * x + 0.5 * y),
    rowOf('lerp', (x, y) => x + 0.25 * (y - x)),
    rowOf('difference of squares', (x, y) => (x + y) * (x - y)),
    rowOf('poly', (x, y) => (((2 * x + 3) * x + 4) * x + 5) * y - x),
    rowOf('quadratic form', (x, y) => 2 * x * x + 3 * x * y - 0.5 * y * y + 7),
    rowOf('three factors', (x, y) => (x + y - 1) * (2 * x - y) * (x + 3 * y + 2)),
    rowOf('rational', (x, y) => (x * y + 1) / (x * x + 2)),
    rowOf('length', (x, y) => Math.sqrt(x * x + y * y)),
  ],
};
