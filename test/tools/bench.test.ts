import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { disagreement } from '../../bench/agreement.ts';
import { meanCells, timingCells } from '../../bench/report.ts';
import { root } from '../../tools/build/paths.ts';

function bench(args: string[], env = {}) {
  const program = join(root, 'build/programs/bench/main.js');
  return spawnSync(process.execPath, [program, ...args], {
    env: { ...process.env, ...env },
    encoding: 'utf8',
  });
}

test.each([
  [[1, 2 + 1e-15], undefined],
  [[1, 2.001], '2.001 against 2 at index 1'],
  [[Number.NaN, 2], 'NaN against 1 at index 0'],
  [[1], '1 values against 2'],
])('the benchmark judges %j against 1, 2', (values, verdict) => {
  expect(disagreement(Float64Array.from(values), Float64Array.of(1, 2), 1e-12)).toBe(verdict);
});

const timings = (ours: number, theirs: number) => [
  { side: { label: 'Lanewise' }, seconds: ours },
  { side: { label: 'NumPy', target: 2.5 }, seconds: theirs },
];

test("a ratio is the peer's time over ours, and a missed target is marked", () => {
  expect(timingCells(timings(2e-6, 6e-6))).toEqual(['2.00', '6.00', '3.00', '2.5']);
  expect(timingCells(timings(2e-6, 4e-6))).toEqual(['2.00', '4.00', '2.00', '2.5 MISS']);
});

test('the mean of ratios is geometric', () => {
  const rows = [timings(1, 8), timings(2, 1)];
  expect(meanCells({ meanTargets: { NumPy: 1 } }, rows)).toEqual(['', '', '2.00', '1']);
});

test('without NumPy the benchmark says so and runs the rows asked for', () => {
  const { stdout, status } = bench(['vector', '--only', 'dot', '--seconds', '0'], { PATH: '' });
  expect(status).toBe(0);
  expect(stdout).toContain('No python3 with NumPy was found');
  expect(stdout.match(/^\| \w+/gm)).toEqual(['| Workload', '| dot']);
});

test.each([
  [['matrices'], 'There is no group "matrices"'],
  [['--backend', 'gpu'], 'There is no back end "gpu"'],
  [['--only', 'nothing'], 'No row matches'],
  [['--seconds', 'few'], '--seconds takes a number'],
  [['--write', '--only', 'dot'], '--write takes whole'],
])('the benchmark refuses %j', (args, message) => {
  const { stderr, status } = bench(args);
  expect(stderr).toContain(message);
  expect(status).toBe(1);
});
