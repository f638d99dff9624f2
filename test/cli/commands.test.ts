import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { availableBackends } from '../../lib/index.ts';
import { HOSTILE, lanewise, program, QUICK } from './program.ts';

const folder = mkdtempSync(join(tmpdir(), 'lanewise-cli-'));
afterAll(() => rmSync(folder, { recursive: true }));

test('info gives the CPU, and a reason and a cure for each back end that does not run', () => {
  const { machine, backends, backend } = JSON.parse(lanewise(['info', '--json']).stdout);
  expect(machine.cpu).toBe(cpus()[0].model.trim());
  expect(backend).toBe(availableBackends()[0]);
  expect(backends.filter((each) => each.available).map((each) => each.name)).toEqual(availableBackends());
  const { stdout } = lanewise(['info']);
  const absent = backends.filter((each) => !each.available);
  expect(absent.length).toBeGreaterThan(0);
  for (const { reason, cure } of absent) expect(stdout).toContain(`Reason: ${reason}\n        Cure: ${cure}`);
});

test('a wrong variable is a plain error', () => {
  const { stderr, status } = lanewise(['info'], { LANEWISE_BACKEND: 'gpu' });
  expect(stderr).toMatch(/^lanewise: LANEWISE_BACKEND: .*is not a back end.*\n$/);
  expect(status).toBe(1);
});

test.each([[['bnch']], [['bench', '--size', '0']]])('%j ends with status 2 and no output', (args) => {
  expect(lanewise(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('--help') });
});

test('every workload agrees with its plain loop, and the JSON is alone on standard output', () => {
  const { stdout, stderr, status } = lanewise(['bench', ...QUICK, '--size', '50', '--json']);
  expect([status, stderr]).toEqual([0, '']);
  const report = JSON.parse(stdout);
  expect(Object.keys(report).join()).toBe('version,machine,backends,date,results,skipped,disagreements');
  expect(report.results).toHaveLength(14 * 2);
  const gemm = report.results.find(({ workload }) => workload === 'gemm');
  expect(gemm).toEqual({
    ...{
      workload: 'gemm',
      formula: 'C = A B',
      dtype: 'float64',
      size: 49,
      shape: [7, 7],
      backend: 'js',
      threads: 1,
    },
    ...{ seconds: expect.any(Number), throughput: 686 / gemm.seconds, unit: 'flop/s' },
  });
});

test('a size that does not fit in the time limit is left out, and the run says so', () => {
  const { stdout, status } = lanewise(['bench', ...QUICK, '--workload', 'sum', '--size', '16,1Mi']);
  expect(stdout).toMatch(
    /\| Size \| +js \| +loop \| js \/ loop \|\n.*\n\| 16 +\| +\d.*\n\| 1Mi +\| +- \| +- \| +- \|/,
  );
  expect(stdout).toContain('2 cases are left out to keep to the time limit.');
  expect(status).toBe(0);
});

const [best] = availableBackends();

test.skipIf(best === 'js')('a disagreement is reported and fails the run', () => {
  // The last bit of an exponential, in which the kernels and Math.exp may differ, decides this sine.
  const chaotic = ['--expr', 'sin(1e17 * exp(x))', '--size', '4Ki', '--time-limit', '0.01'];
  const { stdout, stderr, status } = lanewise(['bench', ...chaotic, '--backend', best, '--json']);
  expect(stderr).toContain(`${best} and js disagree`);
  expect(JSON.parse(stdout).disagreements).toMatchObject([{ backend: best, reference: { backend: 'js' } }]);
  expect(status).toBe(1);
});

test("a user's text cannot send control codes to the terminal, and comes back whole in the JSON", () => {
  const args = ['bench', ...QUICK, '--size', '16', '--expr'];
  const json = lanewise([...args, HOSTILE, '--json']).stdout;
  expect(JSON.parse(json).results[0].formula).toBe(HOSTILE);
  for (const text of [
    json,
    lanewise([...args, HOSTILE]).stdout,
    lanewise([...args, `${HOSTILE.replace('\n', '')} +`]).stderr,
  ]) {
    expect(text).toContain('\\u001b[2J\\u009b\\u202e');
    expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  }
});

test.each([
  ['Ctrl-C', (child) => child.kill('SIGINT'), 130],
  ['a closed pipe', (child) => child.stdout.destroy(), 141],
])('%s ends a run in silence, and leaves an earlier report as it was', async (_, stop, expected) => {
  const report = join(folder, 'earlier.html');
  writeFileSync(report, 'earlier');
  const child = spawn(process.execPath, [program, 'bench', ...QUICK, '--size', '16', '--html', report]);
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  child.stdout.once('data', () => stop(child));
  const [status] = await once(child, 'close');
  expect([status, stderr, readFileSync(report, 'utf8')]).toEqual([expected, '', 'earlier']);
});
