import { spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { basename, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { allowedTargets, DEFAULT_COMPILER as compiler } from '../../tools/simd/compiler.ts';
import { buildConformance } from '../../tools/simd/conformance-build.ts';
import { readLibrary } from '../../tools/simd/records/library.ts';
import { subset } from '../../tools/simd/records/subset.ts';
import { copyOfRecords, hasCompiler, scratch } from './records.ts';

describe.skipIf(!hasCompiler)('the conformance program', () => {
  test('passes every variant of every target that this CPU has', async () => {
    const library = readLibrary();
    const targets = await allowedTargets(compiler, ['-march=native'], library.targets);
    const directory = resolve('build/conformance', basename(compiler));
    const program = await buildConformance({
      library,
      targets,
      compiler,
      directory,
      jobs: availableParallelism(),
    });
    const { status, stdout } = spawnSync(program, { encoding: 'utf8' });
    const passed = ({ name }: { name: string }) =>
      expect.stringMatching(`^${name}: (\\d{4,}) of \\1 variants passed$`);
    expect(stdout.trim().split('\n')).toEqual(targets.map(passed));
    expect(status).toBe(0);
  });

  test('notices wrong lanes, wrong memory, and a read past either end of an array', async () => {
    const { directory: records, edit } = copyOfRecords();
    const directory = scratch();
    const outputFor = async (...primitives: string[]) => {
      const library = subset(readLibrary(records), { primitives, targets: ['scalar'] });
      const program = await buildConformance({ library, targets: library.targets, compiler, directory });
      const { status, stdout } = spawnSync(program, { encoding: 'utf8' });
      expect(status).not.toBe(0);
      return stdout;
    };

    edit('calc.yaml', "'return a < b ? a : b;'", "'return a <= b ? a : b;'");
    edit('io.yaml', 'if (n > 0) *p = a;', 'if (n > 0) *p = a + 1;');
    const output = await outputFor('min_fast', 'store_partial');
    // The change shows only between 0 and -0.
    expect(output.match(/FAIL min_fast<\w+>/g)).toEqual(['FAIL min_fast<float>', 'FAIL min_fast<double>']);
    expect(output).toContain('FAIL store_partial<uint8_t> on scalar, 1 lanes: wrong memory');

    const reading = (index: number) =>
      `scalar: '[[maybe_unused]] volatile T stray = p[${index}]; return *p;'`;
    edit('io.yaml', 'scalar: return *p;', reading(1));
    expect(await outputFor('load')).toContain(
      'FAIL load<float> on scalar, 1 lanes: touched an unreadable page',
    );
    edit('io.yaml', reading(1), reading(-1));
    expect(await outputFor('load')).toContain(
      'FAIL load<float> on scalar, 1 lanes: touched an unreadable page',
    );
  });
});
