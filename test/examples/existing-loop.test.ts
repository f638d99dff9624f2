import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../tools/build/paths.ts';

test('the existing loop is translated, and gives the same pixels', () => {
  const program = join(root, 'build/programs/examples/existing-loop/main.js');
  const { status, stdout, stderr } = spawnSync(process.execPath, [program], { encoding: 'utf8' });
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(
    /^Before: [\d.]+ ms\nAfter: +[\d.]+ ms\nAccelerated: true, .*\n.* differ: 0 of 307200\n$/,
  );
});
