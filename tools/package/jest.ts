// The tests of test/jest/, run by jest in a user's project that has no configuration.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { transformSync } from 'esbuild';
import { root } from '../build/paths.ts';
import { filesUnder } from '../build/step.ts';
import { type Check, lazily, scratchFolder } from './checklist.ts';
import { type Command, run } from './programs.ts';
import { FORMATS, type Format, Project } from './project.ts';
import { RUNTIMES } from './runtimes.ts';

const VERSIONS = { previous: '29.7.0', current: '30.5.2' };
const SPECS = filesUnder(join(root, 'test', 'jest'));

/** Each format has a folder, whose package.json says only which it is. */
function newProject(tarball: string, version: string): Project {
  const packages = ['jest', 'jest-environment-jsdom'].map((name): string => `${name}@${version}`);
  const project = new Project(scratchFolder(), ['--ignore-scripts', tarball, ...packages]);
  for (const format of FORMATS) {
    const folder = join(project.folder, format);
    mkdirSync(folder);
    writeFileSync(
      join(folder, 'package.json'),
      JSON.stringify({ type: format === 'esm' ? 'module' : 'commonjs' }),
    );
    for (const spec of SPECS) {
      const { code } = transformSync(readFileSync(spec, 'utf8'), { loader: 'ts', format });
      writeFileSync(join(folder, `${basename(spec, '.ts')}.js`), code);
    }
  }
  return project;
}

/** All the files run in one process, and each loads the package again. */
function runJest({ folder }: Project, format: Format, node: Command, ...flags: string[]): string {
  const output = run(join(folder, format), [
    ...node,
    ...(format === 'esm' ? ['--experimental-vm-modules'] : []),
    join(folder, 'node_modules', 'jest', 'bin', 'jest.js'),
    ...['--runInBand', '--json', '--detectOpenHandles', '--cacheDirectory', join(folder, 'cache'), ...flags],
  ]);
  const { numPassedTestSuites, numPassedTests, openHandles } = JSON.parse(output);
  assert.deepEqual(
    { numPassedTestSuites, openHandles },
    { numPassedTestSuites: SPECS.length, openHandles: [] },
  );
  return `${numPassedTests} tests`;
}

/** Checks jest in its default CommonJS mode, as ESM, and in its jsdom environment. */
export function checkJest(check: Check, tarball: () => string): void {
  const node: Command = [process.execPath];
  for (const version of Object.values(VERSIONS)) {
    const project = lazily((): Project => newProject(tarball(), version));
    for (const format of FORMATS) {
      check(`${version} passes as ${format}`, () => runJest(project(), format, node));
      // There jest can `require` an ES module, if it runs as ESM.
      if (version === VERSIONS.current)
        check(`${version} passes as ${format} on Node 24`, () =>
          runJest(project(), format, RUNTIMES['Node 24']()),
        );
    }
    check(`${version} passes under jsdom`, () => runJest(project(), 'cjs', node, '--env', 'jsdom'));
  }
}
