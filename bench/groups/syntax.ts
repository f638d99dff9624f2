import { accelerate, assign, expr } from 'lanewise';
import { Ki, lengthName, triple } from '#harness';
import { type Group, type Row, type Workload, workload } from '../tables/workload.ts';
import { axpby, type Formula, wave } from './formulas.ts';
import { binaryLoop } from './scalar-loops.ts';

type Scalar = (x: number, y: number) => number;

/** "Within a tenth", as a ratio of the other's time to ours. */
const NEARLY_AS_FAST = 0.91;

function accelerated(fn: Scalar, length: number, peers: Pick<Workload, 'numpy'>): Workload {
  return workload({
    operands: () => triple(Float64Array, length),
    lanewise: ({ x, y, out }) => {
      const kernel = accelerate(fn, { strict: true });
      return () => kernel.into(out, x, y);
    },
    loop:
      ({ x, y, out }) =>
      () =>
        binaryLoop(fn, x, y, out),
    numpy: peers.numpy,
  });
}

/** The loop is the formula's own, with its arithmetic written in place. */
function againstCompile(
  name: string,
  fn: Scalar,
  formula: Formula,
  length: number,
  loopTarget?: number,
): Row {
  const compiled = formula(length);
  const target = loopTarget === undefined ? undefined : NEARLY_AS_FAST;
  return {
    name: `${name} ${lengthName(length)}`,
    sides: [
      { label: 'Lanewise', runner: 'lanewise', workload: accelerated(fn, length, compiled) },
      { label: 'compile', runner: 'lanewise', workload: compiled, target },
      { label: 'JS loop', runner: 'loop', workload: compiled, target: loopTarget },
    ],
  };
}

function againstLoop(name: string, fn: Scalar, numpy: string): Row {
  const work = accelerated(fn, 32 * Ki, { numpy: { timed: numpy } });
  return {
    name: `${name} 32Ki`,
    sides: [
      { label: 'Lanewise', runner: 'lanewise', workload: work },
      { label: 'JS loop', runner: 'loop', workload: work },
    ],
  };
}

const axpbyOf: Scalar = (x, y) => 2.5 * x + 0.5 * y;
const waveOf: Scalar = (x, y) => Math.exp(-0.5 * x * x) * Math.sin(y);

function huber(x: number, y: number): number {
  const error = Math.abs(x - y);
  if (error <= 1) return 0.5 * error * error;
  return error - 0.5;
}

function templateRow(length: number): Row {
  const compiled = axpby(length);
  const template = workload({
    operands: () => triple(Float64Array, length),
    lanewise:
      ({ x, y, out }) =>
      () =>
        assign(out, expr`2.5 * ${x} + 0.5 * ${y}`),
    numpy: compiled.numpy,
  });
  return {
    name: `axpby ${lengthName(length)}, expr`,
    sides: [
      { label: 'Lanewise', runner: 'lanewise', workload: template },
      { label: 'compile', runner: 'lanewise', workload: compiled },
      { label: 'JS loop', runner: 'loop', workload: compiled },
    ],
  };
}

/** Functions and templates, beside the same formula through `compile` and beside the loop that they replace. */
export const syntax: Group = {
  name: 'syntax',
  title: 'accelerate and expr, float64',
  isSlowToWarmUp: true,
  rows: [
    againstCompile('axpby', axpbyOf, axpby, 16),
    againstCompile('axpby', axpbyOf, axpby, 4 * Ki),
    againstCompile('axpby', axpbyOf, axpby, 32 * Ki, 4),
    againstCompile('wave', waveOf, wave, 32 * Ki, 10),
    templateRow(Ki),
    templateRow(32 * Ki),
  ],
};

/** Functions that branch or work on bits, beside their own loops. */
export const syntaxBranches: Group = {
  name: 'syntax-branches',
  title: 'accelerate on branches and bits, float64',
  rows: [
    againstLoop('huber', huber, 'e = np.abs(x - y); np.where(e <= 1, 0.5 * e * e, e - 0.5)'),
    againstLoop(
      'bits',
      (x, y) => ((x * 1000) ^ ((y * 1000) >> 3)) & 255,
      '(((x * 1000).astype(np.int32) ^ ((y * 1000).astype(np.int32) >> 3)) & 255).astype(np.float64)',
    ),
  ],
};
