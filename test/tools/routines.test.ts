// The generator of routines, on small packages of its own.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, sep } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, it, onTestFinished } from 'vitest';
import * as framing from '../../lib/backend/compiled/frame.ts';
import { wholeOf } from '../../lib/core/strided.ts';
import { generatedFiles } from '../../tools/routines/generate.ts';

const RECORD = `- name: tally
  doc: A routine for tests.
  dtypes: { T: float }
  parameters:
    out: write vector T[n]
    x: vector T[n]
`;
const BODIES = {
  'src/kernels/tally.cpp': 'void run_tally(const TallyArguments& arguments) {}\n',
  'lib/backend/js/tally.ts': 'export function tally() {}\n',
};

/** The generated files by their paths within the package. */
function generate(record: string, bodies: Record<string, string> = BODIES): Record<string, string> {
  const root = mkdtempSync(join(tmpdir(), 'lanewise-routines-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, text] of Object.entries({ 'src/routines/own.yaml': record, ...bodies })) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const files = [...generatedFiles(root, join(root, 'out'))];
  return Object.fromEntries(files.map(([path, text]) => [relative(root, path).replaceAll(sep, '/'), text]));
}

it.each([
  [
    'src/kernels/tally.cpp',
    /own.yaml:1: tally needs one `run_tally` in a .cpp file under src, but there is none/,
  ],
  ['lib/backend/js/tally.ts', /tally needs one `export function tally` in a .ts file under lib\/backend\/js/],
])('a routine without %s is an error', (path, message) => {
  expect(() => generate(RECORD, { ...BODIES, [path]: '' })).toThrow(message);
});

it.each([
  ['    y: tensor T[n]', /own.yaml:7: tensor is not one of matrix, vector/],
  ['    y: vector U[n]', /y needs a dtype/],
  ['    y: matrix T[n]', /a matrix has 2 extents/],
  ['    y: write flag', /a scalar cannot be written/],
  ['    y?: band T[n, n]', /a band cannot be left out/],
  ['    y: write vector T[m] up to count', /names an integer result/],
  ['  split: { along: k }', /no operand that is always given has the extent k/],
  ['    y: band T[n, m]\n  split: { along: n }', /y cannot be cut along n/],
  ['    y: write vector T[m]\n  split: { along: n }', /would overwrite an operand that is not cut/],
  ['  results: { count: integer }\n  split: { along: n }', /one with its `combine`/],
  ['  split: { by: splitTally }', /needs one `export function splitTally`/],
  ['  access: write', /Unrecognized key/],
  [RECORD, /two routines called tally/],
])('a record with %j is refused', (more, message) => {
  expect(() => generate(`${RECORD}${more}\n`)).toThrow(message);
});

it('a routine may have a dozen operands and several results', () => {
  const more = Array.from({ length: 10 }, (_, i) => `    y${i}: vector T[n]\n`).join('');
  const files = generate(`${RECORD}${more}  results: { count: integer, total: number }\n`);
  expect(files['out/lanewise/routine_limits.h']).toContain('kMaxRoutineOperands = 12;');
  expect(files['lib/backend/common/routines.generated.ts']).toMatch(/y9: Strided\): TallyResults;/);

  const { code } = transformSync(files['lib/backend/native/routines.generated.ts'], {
    loader: 'ts',
    format: 'cjs',
  });
  const module = { exports: {} };
  new Function('module', 'require', code)(module, () => ({ ...framing, putHeader() {} }));
  const arrays = Array.from({ length: 12 }, (_, i) => Float64Array.of(i));
  const addon = {
    runRoutine(frame, ...given) {
      expect(given).toEqual(arrays);
      frame.set([3, 0.5]);
    },
  };
  const routines = module.exports.nativeRoutines(addon, 0);
  expect(routines.tally(...arrays.map((data) => wholeOf('test', data, 'float64')))).toEqual({
    count: 3,
    total: 0.5,
  });
});

it("the manual's example is declared as the manual says", () => {
  const files = generate(readFileSync(new URL('run-starts.yaml', import.meta.url), 'utf8'), {
    'src/kernels/runs.cpp': 'RunStartsResults run_run_starts(const RunStartsArguments& arguments) {}\n',
    'lib/backend/js/runs.ts': 'export function runStarts() {}\n',
  });
  expect(files['out/lanewise/routines/own.h']).toContain(
    'RunStartsResults run_run_starts(const RunStartsArguments& arguments);',
  );
  expect(files['lib/backend/common/routines.generated.ts']).toContain(
    'runStarts(out: Strided, x: Strided): RunStartsResults;',
  );
});
