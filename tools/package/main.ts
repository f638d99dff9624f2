// Checks the package as users get it: `npm run check:package -- [--tarball FILE] [GROUP...]`. See docs/building.md.
import assert from 'node:assert/strict';
import { readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { root } from '../build/paths.ts';
import { MAX_ADDON_BYTES } from '../build/portability.ts';
import { checkBundles } from './bundles.ts';
import { type Check, lazily, runGroups, scratchFolder } from './checklist.ts';
import { checkJest } from './jest.ts';
import { checkPermissions } from './permissions.ts';
import { npm, run } from './programs.ts';
import { assertNative, FORMATS, Project, SMOKE } from './project.ts';
import { RUNTIMES } from './runtimes.ts';
import { contentFaults, listing, pack } from './tarball.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { tarball: { type: 'string' } },
});

const ADDONS = join('prebuilds', `${process.platform}-${process.arch}`);
const WASM = join('prebuilds', 'wasm32');

const tarball = lazily((): string => (values.tarball ? resolve(values.tarball) : pack(scratchFolder())));
const fromTarball = lazily((): Project => new Project(scratchFolder(), ['--ignore-scripts', tarball()]));
/** npm clones what is committed, installs its devDependencies, and builds it through `prepare`. */
const fromGit = lazily((): Project => new Project(scratchFolder(), [`git+${pathToFileURL(root)}`]));

function runTool(...args: string[]): void {
  run(root, npm('exec', '--offline', '--no', '--', ...args));
}

function checkContents(check: Check): void {
  check('the tarball holds what it should and no more', () => {
    assert.deepEqual(contentFaults(fromTarball().installed), []);
    return `${(statSync(tarball()).size / 1e6).toFixed(1)} MB`;
  });
  check('each addon is within the limit of size', () => {
    const { installed } = fromTarball();
    const addons = listing(installed).filter((file): boolean => file.endsWith('.node'));
    const largest = Math.max(...addons.map((file): number => statSync(join(installed, file)).size));
    assert(largest > 0 && largest < MAX_ADDON_BYTES, `the largest has ${largest} bytes`);
    return `the largest of ${addons.length} has ${(largest / 1e6).toFixed(1)} MB`;
  });
  check('the lock files name no registry', () => {
    for (const file of ['package-lock.json', join('bench', 'package-lock.json')]) {
      assert.equal(/"resolved": "\w+:\/\/.*/.exec(readFileSync(join(root, file), 'utf8'))?.[0], undefined);
    }
  });
  check('publint passes', () => runTool('publint', '--strict', tarball()));
  check('attw passes', () => runTool('attw', tarball()));
}

function checkInstallation(check: Check, project: () => Project): void {
  for (const format of FORMATS) {
    check(`${format} runs on the addon`, () => assertNative(project().smoke(SMOKE[format])));
  }
  check('the command runs', () => {
    assert.match(project().command('info'), /scalar/);
    assert.match(project().command('bench', '--workload', 'dot', '--size', '16'), /dot/);
  });
  for (const [expected, removed, reason] of [
    ['wasm', [ADDONS], /native addon did not load/],
    ['js', [ADDONS, WASM], /native addon did not load.*WebAssembly.*did not load/s],
  ] as const) {
    check(`without ${removed.join(' and ')} both formats run on ${expected}`, () =>
      project().without(removed, (): void => {
        for (const format of FORMATS) {
          const { name, fallbackReason, warnings } = project().smoke(SMOKE[format]);
          assert.deepEqual({ name, warnings }, { name: expected, warnings: [] });
          assert.match(fallbackReason ?? '', reason);
        }
      }),
    );
  }
}

function checkRuntimes(check: Check): void {
  for (const [name, runtime] of Object.entries(RUNTIMES)) {
    check(`${name} runs both formats on the addon, and without it on wasm`, () => {
      const project = fromTarball();
      for (const format of FORMATS) assertNative(project.smoke(SMOKE[format], runtime()));
      project.without([ADDONS], (): void => assert.equal(project.smoke(SMOKE.esm, runtime()).name, 'wasm'));
    });
  }
}

runGroups(
  {
    contents: checkContents,
    tarball: (check): void => checkInstallation(check, fromTarball),
    permissions: (check): void => checkPermissions(check, fromTarball),
    bundles: (check): void => checkBundles(check, fromTarball),
    runtimes: checkRuntimes,
    jest: (check): void => checkJest(check, tarball),
    git: (check): void => checkInstallation(check, fromGit),
  },
  positionals,
);
