import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compile, DEFAULT_COMPILER, FLAGS } from '../../tools/simd/compiler.ts';
import { generate } from '../../tools/simd/generate.ts';
import { type Library, readLibrary } from '../../tools/simd/records/library.ts';
import { subset } from '../../tools/simd/records/subset.ts';
import { copyOfRecords, hasCompiler, scratch } from './records.ts';

/** Builds and runs a program over one header of a library, and gives its exit status. */
async function statusOf(library: Library, header: string, main: string) {
  const out = scratch();
  generate(library, out);
  const source = `#include "lanewise/${header}"\nusing namespace lanewise::simd;\nint main() { ${main} }`;
  await compile(
    DEFAULT_COMPILER,
    [...FLAGS, '-I', out, '-x', 'c++', '-', '-o', join(out, 'program')],
    source,
  );
  return spawnSync(join(out, 'program')).status;
}

describe.skipIf(!hasCompiler)('plain C++', () => {
  const library = readLibrary();

  test('can use every operator, with a constant on either side', async () => {
    const main = `
      const auto a = broadcast<Style<Scalar, int32_t>>(12), b = broadcast<Style<Scalar, int32_t>>(5);
      const auto right = (a + b == 17) & (a - 2 == 10) & (2 - a == -10) & (a * b == 60) & (a / b == 2) & (-a == -12) &
          ((a & b) == 4) & ((a | b) == 13) & ((a ^ b) == 9) & (~a == -13) & (a != b) & (b < a) & (5 <= b) & (a > 5) &
          (a >= 12) & ~(a < 12) & ((a < b) | (a > b)) & ~((a == a) ^ (b == b));
      return all_true(right) ? 42 : 1;`;
    expect(await statusOf(library, 'simd.h', main)).toBe(42);
  });

  test('can include one class of a subset on its own', async () => {
    const main = 'return mod(Vec<Style<Scalar, double>>{142.0}, Vec<Style<Scalar, double>>{50.0}).raw;';
    expect(await statusOf(subset(library, { primitives: ['mod'] }), 'simd/calc.h', main)).toBe(42);
  });

  test('is told the primitive and the style of a variant that does not exist', async () => {
    const building = statusOf(library, 'simd.h', 'sqrt(zero<Style<Scalar, short>>());');
    await expect(building).rejects.toThrow('sqrt has no body for this Scalar style');
    await expect(building).rejects.toThrow(/kHasBody<.*Style<.*Scalar, short/);
  });

  test('can use a target that only records add, with the default of a template parameter or without', async () => {
    const { directory, edit } = copyOfRecords();
    const toy = 'type: Toy, doc: A toy., widths: [], registers: 4, fma: false, masks: bits, incomplete: true';
    edit('library.yaml', 'targets:\n', `targets:\n  toy: { ${toy} }\n`);
    edit('library.yaml', "scalar: '{type}'", "scalar toy: '{type}'");
    edit('library.yaml', 'scalar: bool', 'scalar toy: bool');
    const times = `  - name: times
    doc: A multiple.
    signature: '<int Factor = 2>(a: Vec) -> Vec'
    bodies: { toy any: return a * Factor; }
    test: { lane: a * Factor }
`;
    edit('calc.yaml', 'primitives:\n', `primitives:\n${times}`);
    const main = 'return times<3>(times(Vec<Style<Toy, int>>{7})).raw;';
    expect(await statusOf(subset(readLibrary(directory), { primitives: ['times'] }), 'simd.h', main)).toBe(
      42,
    );
  });

  test('builds and runs the examples with their one command', () => {
    const args = ['--import', 'tsx', 'tools/simd/examples.ts', '--out', scratch(), '1'];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    const sums = [...stdout.matchAll(/(\d+) x \(1\.5 \+ 2\) = (.+)/g)];
    expect(sums.length).toBeGreaterThan(1);
    for (const [, lanes, sum] of sums) expect(Number(sum)).toBe(3.5 * Number(lanes));
    expect(stdout.match(/ GB\/s$/gm)).toHaveLength(sums.length);
  });
});
