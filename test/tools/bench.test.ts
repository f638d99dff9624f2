import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { headlineChart, ratioIn } from '../../build/programs/bench/chart.js';
import { GROUPS } from '../../build/programs/bench/groups/index.js';
import { SURVEYS } from '../../build/programs/bench/surveys/index.js';
import { meanCells, timingCells } from '../../build/programs/bench/tables/cells.js';
import { root } from '../../tools/build/paths.ts';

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

test('the chart shows the ratios to NumPy that the tables hold', () => {
  const table =
    '| Workload | Lanewise µs | JS loop µs | Ratio | NumPy µs | Ratio |\n| dot | 1 | 5 | 5.00 | 2 | 2.00 |';
  expect(ratioIn(table, 'dot')).toBe(2);
  expect(() => ratioIn(table, 'sum')).toThrow('no ratio to NumPy for sum');
  expect(inDocs('headline.svg')).toBe(headlineChart());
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
