import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { missingTool } from '../tools/build/native.ts';
import { cmakeFolder, root } from '../tools/build/paths.ts';

const programs = readdirSync(join(root, 'test', 'native'))
  .filter((file) => file.endsWith('.cpp'))
  .map((file) => basename(file, '.cpp'));

test.skipIf(missingTool()).each(programs)('the native test %s passes', (name) => {
  const run = spawnSync(join(root, cmakeFolder(process.arch), 'test', name), { encoding: 'utf8' });
  expect(run.error, 'npm test builds the native tests').toBeUndefined();
  expect({ status: run.status, signal: run.signal }, run.stdout + run.stderr).toEqual({
    status: 0,
    signal: null,
  });
});
