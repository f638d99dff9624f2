import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { findProgram } from '../../tools/build/command.ts';
import { cycleFaults } from '../../tools/checks/cycles.ts';
import { layerFaults } from '../../tools/checks/layers.ts';
import { instructionFaults, linkageFaults } from '../../tools/checks/objects.ts';
import { realmFaults } from '../../tools/checks/realms.ts';

describe('the check of layers', () => {
  test.each([
    ['lib/plan/a.ts', "import { x } from '../core/x.ts'; import './b.ts'; import 'node:fs';", 0],
    ['lib/index.ts', "export * from './functions/x.ts';", 0],
    ['lib/core/a.ts', "import type { X } from '../graph/x.ts';", 1],
    ['lib/backend/js/a.ts', "export { x } from '../../plan/x.ts';", 1],
    ['lib/plan/a.ts', "const all = await import('../index.ts');", 1],
    ['lib/plan/a.ts', "import '../../tools/x.ts'; import 'lanewise';", 2],
    ['lib/other/a.ts', '', 1],
  ])('finds in %s, holding %s, %i faults', (file, source, count) => {
    expect(layerFaults(join(file), source)).toHaveLength(count);
  });
});

describe('the check of cycles', () => {
  const faultsIn = (files) => cycleFaults(new Map(Object.entries(files)), { '#c': './c/index.ts' });
  const cyclesIn = (files) => faultsIn(files).map((fault) => /cycle: (.*)/.exec(fault)[1]);

  test.each([
    "import { x } from '../a/other.ts';",
    "import type { X } from '../a/other.ts';",
    "import '../a/other.ts';",
    "export * as x from '../a/other.ts';",
    "export type { X } from '../a/other.ts';",
    "const load = () => import('../a/other.ts');",
    "type X = import('../a/other.ts').X;",
    "const x = require('../a/other.cjs');",
  ])('finds two folders that import each other, one by %s', (source) => {
    expect(cyclesIn({ 'a/x.ts': "import '../b/x.ts';", 'b/y.ts': source })).toEqual(['a -> b -> a']);
  });

  test('finds a folder and its subfolder, and names the imports', () => {
    const files = { 'a/x.ts': "import './b/x.ts'; import './b/y.ts';", 'a/b/x.ts': "import '../y.ts';" };
    expect(faultsIn(files)).toEqual([
      'These folders form a cycle: a -> a/b -> a\n  a/x.ts imports a/b/x.ts, and 1 more\n  a/b/x.ts imports a/y.ts',
    ]);
  });

  test('finds a longer cycle once, through an alias too, and a second cycle beside it', () => {
    const files = {
      'a/x.ts': "import '../b/x.ts';",
      'b/x.ts': "import '#c';",
      'c/x.ts': "import '../a/y.ts'; import '../d/x.ts';",
      'd/x.ts': "import '../c/y.ts';",
    };
    expect(cyclesIn(files)).toEqual(['c -> d -> c', 'a -> b -> c -> a']);
  });

  test('follows the includes of C++', () => {
    const files = { 'a/x.h': '#include "b/y.h"', 'a/b/y.h': '#include <vector>\n#include "../x.h"' };
    expect(cyclesIn(files)).toEqual(['a -> a/b -> a']);
  });

  test('passes a diamond, imports within a folder, packages, comments and strings', () => {
    const files = {
      'a/x.ts': "import '../b/x.ts'; import '#c'; import './y.ts';",
      'b/x.ts': "import '../d/x.ts';",
      'c/index.ts': "import '../d/x.ts';",
      'd/x.ts': `import 'a'; const text = "import '../a/x.ts'"; // import '../a/x.ts';`,
    };
    expect(faultsIn(files)).toEqual([]);
  });
});

describe('the check of realms', () => {
  test.each([
    ['x instanceof Error; f(() => !(x instanceof Float32Array));', 2],
    ['x instanceof URL || x instanceof AbortSignal || x instanceof Buffer', 3],
    ['x instanceof WebAssembly.RuntimeError; x instanceof (globalThis.Map)', 2],
    ["import { URL as Address } from 'node:url'; x instanceof Address", 1],
    ['x.constructor === Object; Array !== x.constructor; Object.getPrototypeOf(x) === Object.prototype', 3],
    ['Error.prototype.isPrototypeOf(x)', 1],
    ["import { Range } from './range.ts'; class Event {} x instanceof Range; x instanceof Event", 0],
    ["x instanceof kind.class; a.constructor === b.constructor; x === Infinity; 'x instanceof Error'", 0],
  ])('finds in %s %i faults', (source, count) => {
    expect(realmFaults('lib/a.ts', source)).toHaveLength(count);
  });
});

const compiler = process.platform === 'linux' && process.arch === 'x64' && findProgram(['g++', 'clang++']);

describe.skipIf(!compiler)('the check of objects', () => {
  const folder = mkdtempSync(join(tmpdir(), 'lanewise-objects-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  function objectOf(source: string) {
    const object = join(folder, 'unit.o');
    execFileSync(String(compiler), ['-c', '-x', 'c++', '-', '-o', object], { input: source });
    return object;
  }

  test.each([
    ['addpd %xmm8, %xmm1', []],
    ['movddup %xmm0, %xmm1', ['scalar']],
    ['roundpd $1, %xmm8, %xmm1', ['scalar']],
    ['vaddpd %xmm0, %xmm1, %xmm2', ['scalar', 'sse']],
    ['vaddpd %ymm16, %ymm1, %ymm2', ['scalar', 'sse', 'avx2']],
    ['kmovw %k1, %eax', ['scalar', 'sse', 'avx2']],
    ['shlx %eax, %ebx, %ecx', ['scalar', 'sse', 'avx2', 'avx512']],
  ])('refuses %s in %j', (instruction, targets) => {
    const object = objectOf(`asm("${instruction}");`);
    const all = ['scalar', 'sse', 'avx2', 'avx512'];
    expect(all.filter((target) => instructionFaults(object, target).length > 0)).toEqual(targets);
  });

  test.each([
    ['inline int one() { return 1; } int f() { return one(); }', 'weak symbol one()'],
    ['namespace lanewise { int f(); } int x = lanewise::f();', 'static initialiser'],
    ['double f(double x) { return __builtin_sin(x); }', 'calls sin'],
  ])('refuses %s', (source, fault) => {
    expect(linkageFaults(objectOf(source), 'avx2')).toEqual([expect.stringContaining(fault)]);
  });

  test('accepts an inline function with internal linkage', () => {
    const object = objectOf('namespace { inline int one() { return 1; } } int f() { return one(); }');
    expect(linkageFaults(object, 'avx2')).toEqual([]);
  });
});
