// The manual's C++ programs, over the primitives with the manual's records among them.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { compile, DEFAULT_COMPILER, FLAGS } from '../../tools/simd/compiler.ts';
import { generate } from '../../tools/simd/generate.ts';
import { readLibrary } from '../../tools/simd/records/library.ts';
import { copyOfRecords, hasCompiler, scratch } from '../simd/records.ts';
import { blocksIn } from './pages.ts';

it.skipIf(!hasCompiler)(
  'the records in the manual are valid, and its C++ programs pass their assertions',
  async () => {
    const records = blocksIn('yaml').filter(({ code }) => code.startsWith('- name:'));
    const programs = blocksIn('cpp');
    expect(Math.min(records.length, programs.length)).toBeGreaterThan(0);

    const { directory, edit } = copyOfRecords();
    for (const { code } of records)
      edit('calc.yaml', 'primitives:\n', `primitives:\n${code.replace(/^/gm, '  ')}\n`);
    const out = scratch();
    generate(readLibrary(directory), out);

    const program = join(out, 'program');
    for (const { path, code } of programs) {
      await compile(
        DEFAULT_COMPILER,
        [...FLAGS, '-march=native', '-I', out, '-x', 'c++', '-', '-o', program],
        code,
      );
      expect(spawnSync(program, { encoding: 'utf8' }), path).toMatchObject({ status: 0, stderr: '' });
    }
  },
);
