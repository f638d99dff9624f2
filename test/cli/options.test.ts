import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import '../../lib/index.ts';
import { expressionWorkload } from '../../lib/cli/bench/expression.ts';
import { parseOptions } from '../../lib/cli/bench/options.ts';
import { seriesFor } from '../../lib/cli/bench/series.ts';
import { UsageError } from '../../lib/cli/flags.ts';
import { valuesOf } from '../../lib/cli/harness/task.ts';

test.each([
  [['--fast'], "Unknown option '--fast'"],
  [['gemm'], "Unexpected argument 'gemm'"],
  [['--workload', 'dot,fft'], 'There is no workload "fft"'],
  [['--workload', ''], 'There is no workload ""'],
  [['--backend', 'gpu'], 'There is no back end "gpu"'],
  [['--backend', process.arch === 'arm64' ? 'sse' : 'neon'], 'cannot run here.'],
  [['--dtype', 'int8'], 'There is no dtype "int8"'],
  ...['0', '-4', '1.5', '4k', '257Mi'].map((size) => [['--size', size], `but got "${size}"`]),
  ...['0', '257', 'all'].map((count) => [['--threads', count], '--threads takes whole numbers']),
  ...['0', '', 'Infinity'].map((limit) => [['--time-limit', limit], '--time-limit takes a number']),
  [['--html', '--json'], '--html'],
  [['--html', tmpdir()], '--html cannot write'],
  [['--html', join(tmpdir(), 'no such folder', 'report.html')], '--html cannot write'],
  [['--expr', 'x +'], '--expr: '],
  [['--expr', 'x + w'], 'w is not a function'],
  [['--expr', 'process.exit(x)'], 'process is not a function'],
  [['--expr', '2 + 3'], 'uses none of x, y and z'],
  [['--expr', 'outer(x, y)'], 'must give a vector or a single value'],
])('bench refuses %j', (args, message) => {
  expect(() => parseOptions(args)).toThrow(UsageError);
  expect(() => parseOptions(args)).toThrow(message);
});

test('checking the path of a report leaves no file', () => {
  const path = join(tmpdir(), `lanewise-${process.pid}.html`);
  expect(parseOptions(['--html', path]).html).toBe(path);
  expect(existsSync(path)).toBe(false);
});

test('lists may have commas or repeat, and a matrix gets the nearest square', () => {
  const args = '--expr -x --workload gemm --size 1Mi,17 --size 16 --dtype float32 --backend js --threads 4';
  const series = seriesFor(parseOptions(args.split(' ')));
  const [js, loop] = ['js', 'loop'].map((backend) => ({ backend, threads: 1 }));
  expect(series).toMatchObject([
    { workload: { formula: '-x' }, dtype: 'float32', extents: [16, 17, 2 ** 20], contenders: [js] },
    { workload: { name: 'gemm' }, dtype: 'float32', extents: [4, 1024], contenders: [js, loop] },
  ]);
});

test.each([
  ['2 * x - z', ({ x, z }) => [...x].map((value, i) => 2 * value - z[i])],
  ['x < y', ({ x, y }) => [...x].map((value, i) => Number(value < y[i]))],
  ['maxAbs(y)', ({ y }) => [Math.max(...y.map(Math.abs))]],
])('the call that is timed for %s computes it', (text, expected) => {
  const task = expressionWorkload(text).task(9, 'float64');
  const operands = task.operands();
  const call = task.lanewise(operands);
  for (const array of Object.values(operands)) array[0] = -7 * array[1];
  expect([...valuesOf(call())]).toEqual(expected(operands));
});
