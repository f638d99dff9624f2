import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { strayIntrinsics } from '../../tools/simd/intrinsics.ts';
import { scratch } from './records.ts';

function straysIn(directory: string, line: string) {
  const root = scratch();
  mkdirSync(join(root, directory), { recursive: true });
  writeFileSync(join(root, directory, 'cpu.cpp'), `// A file.\n${line}\n`);
  return strayIntrinsics(root);
}

test('no intrinsic appears outside the primitives and CPU detection', () => {
  expect(strayIntrinsics('.')).toEqual([]);
});

test.each([
  ['#include <immintrin.h>', 'immintrin.h'],
  ['#include <arm_neon.h>', 'arm_neon.h'],
  ['return _mm256_add_ps(a, b);', '_mm256_add_ps'],
  ['__m512d x;', '__m512d'],
  ['return vfmaq_n_f32(a, b, c);', 'vfmaq_n_f32'],
  ['float64x2_t x;', 'float64x2_t'],
  ['return wasm_f32x4_add(a, b);', 'wasm_f32x4_add'],
  ['__builtin_ia32_pause();', '__builtin_ia32_pause'],
  ['asm volatile("pause");', 'asm'],
])('%s is found in a kernel', (line, name) => {
  expect(straysIn('src/kernels', line)).toEqual([`src/kernels/cpu.cpp:2: ${name}`]);
});

test.each(['src/simd', 'src/runtime'])('%s/cpu.cpp may use one', (directory) => {
  expect(straysIn(directory, '#include <cpuid.h>')).toEqual([]);
});
