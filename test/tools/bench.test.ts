import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { expect, onTestFinished, test } from 'vitest';
import { headlineChart, ratiosIn } from '../../build/programs/bench/chart.js';
import { inHalves } from '../../build/programs/bench/groups/direction.js';
import { axpby } from '../../build/programs/bench/groups/formulas.js';
import { GROUPS } from '../../build/programs/bench/groups/index.js';
import { startNumpyPeer } from '../../build/programs/bench/peers/python.js';
import { SURVEYS } from '../../build/programs/bench/surveys/index.js';
import { meanCells, timingCells } from '../../build/programs/bench/tables/cells.js';
import { root } from '../../tools/build/paths.ts';
import { pythonLack } from '../support/python.ts';

function bench(args: string[], env = {}) {
  const program = join(root, 'build/programs/bench/main.js');
  return spawnSync(process.execPath, [program, ...args], {
    env: { ...process.env, ...env },
    encoding: 'utf8',
  });
}

const inDocs = (name: string) => readFileSync(join(root, 'docs', name), 'utf8');

test('imports between the folders of bench/ run one way', () => {
  const downwards = ['', 'groups', 'surveys', 'probes', 'tables', 'peers'];
  const top = join(root, 'bench');
  const imports = downwards.flatMap((folder) =>
    readdirSync(join(top, folder))
      .filter((name) => name.endsWith('.ts'))
      .flatMap((name) => ts.preProcessFile(readFileSync(join(top, folder, name), 'utf8')).importedFiles)
      .filter(({ fileName }) => fileName.startsWith('.'))
      .map(({ fileName }) => [folder, relative(top, dirname(join(top, folder, fileName)))]),
  );
  expect(imports).toContainEqual(['groups', 'tables']);
  expect(imports.filter(([from, to]) => downwards.indexOf(to) < downwards.indexOf(from))).toEqual([]);
});

test('every group has one section in the docs, after a sentence of method', () => {
  const pages = inDocs('benchmarks.md') + inDocs('benchmark-tables.md');
  const sections = [...pages.matchAll(/^`([\w-]+)`: (?:.+\n)+\n<!-- \1 -->\n[^<]*<!-- \/\1 -->/gm)];
  expect(sections.map(([, name]) => name).sort()).toEqual(
    [...GROUPS, ...SURVEYS].map(({ name }) => name).sort(),
  );
});

test('the chart shows the ratios to NumPy that its table holds', () => {
  const table = [
    '| Workload | Lanewise µs | JS loop µs | Ratio | NumPy µs | Ratio |',
    '| --- | --: | --: | --: | --: | --: |',
    '| dot, 1,000 | 1 | 5 | 5.00 | 2 | 2.00 |',
    '| sum | 1 | 5 | 5.00 | 1,200 | 1,200 |',
  ].join('\n');
  expect(ratiosIn(table)).toEqual([
    ['dot, 1,000', 2],
    ['sum', 1200],
  ]);
  expect(() => ratiosIn(table.replace('NumPy', 'gcc'))).toThrow('no ratios to NumPy');
  expect(inDocs('headline.svg')).toBe(headlineChart());
});

test('a formula in halves makes one call on each half, and gives the whole result', () => {
  const lengths: number[] = [];
  const counted = (length: number) => ({
    ...axpby(length),
    lanewise: (arrays) => () => {
      lengths.push(arrays.out.length);
      return axpby(length).lanewise(arrays)();
    },
  });
  const work = inHalves(counted, 11);
  const { x, y, out } = work.operands();
  expect(work.lanewise({ x, y, out })()).toEqual(x.map((_, i) => 2.5 * x[i] + 0.5 * y[i]));
  expect(lengths).toEqual([5, 6]);
});

const hasGlibc = process.report.getReport().header.glibcVersionRuntime !== undefined;

test.skipIf(pythonLack || !hasGlibc)(
  'NumPy repeats a solver without page faults if it keeps its heap',
  async () => {
    const code = {
      setup: `from resource import getrusage; faults = lambda: getrusage(0).ru_minflt
A = np.eye(500); [np.linalg.cholesky(A).shape for _ in range(3)]`,
      timed: 'before = faults(); np.linalg.cholesky(A); faults() - before',
    };
    const peer = startNumpyPeer(true);
    onTestFinished(() => peer.close());
    await peer.ask({ do: 'select', choice: { code, arrays: [] } });
    // The result alone has 488 pages of 4 KiB. Python's own objects may touch a few.
    expect((await peer.ask({ do: 'compute' })).values[0]).toBeLessThan(20);
  },
);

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
