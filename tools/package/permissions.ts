// The installed package under Node's permission model.
import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Check, scratchFolder } from './checklist.ts';
import { type Command, run } from './programs.ts';
import { FORMATS, type Project, SMOKE } from './project.ts';
import { RUNTIMES } from './runtimes.ts';

/** The flag that turns the model on. */
const SWITCHES = {
  'Node 20': '--experimental-permission',
  'Node 22': '--permission',
  'Node 24': '--permission',
};

/** Saves twice to its argument, and loads from there. It prints the elements, or the code of the error. */
const SAVE_TWICE = `import { load, save } from 'lanewise/io';
const [, , path] = process.argv;
const report = (work) => work.then(String, (error) => error.code).then(console.log);
await report(save(path, [1], 'ublas').then(() => save(path, [2, 3], 'ublas')).then(() => 'saved'));
await report(load(path).then((vector) => vector.toArray()));`;

const DENIED = 'ERR_ACCESS_DENIED';
const SAVED = '[2](2,3)\n';

/** Checks the import, `save` and `load` under each grant that they may be given. */
export function checkPermissions(check: Check, project: () => Project): void {
  for (const [name, flag] of Object.entries(SWITCHES)) {
    const node = (...grants: string[]): Command => [
      ...RUNTIMES[name](),
      ...[flag, `--allow-fs-read=${project().folder}/`, ...grants],
    ];
    check(`${name} runs with and without --allow-addons and --allow-worker`, () =>
      checkImport(project(), node),
    );
    check(`${name} saves and loads what it is granted`, () => checkFiles(project(), node));
  }
}

function checkImport(project: Project, node: (...grants: string[]) => Command): void {
  for (const grants of [[], ['--allow-addons'], ['--allow-worker'], ['--allow-addons', '--allow-worker']]) {
    for (const format of FORMATS) {
      const { name, native, fallbackReason, warnings } = project.smoke(SMOKE[format], node(...grants));
      assert.equal(native, grants.includes('--allow-addons'), fallbackReason);
      if (!native) assert.match(`${name}: ${fallbackReason}`, /^wasm: .*--allow-addons/s);
      assert.match(warnings.join(), grants.includes('--allow-worker') ? /^$/ : /--allow-worker/);
    }
  }
}

function checkFiles(project: Project, node: (...grants: string[]) => Command): void {
  writeFileSync(join(project.folder, 'save-twice.mjs'), SAVE_TWICE);
  const scratch = scratchFolder();
  const saveTwice = (path: string, ...grants: string[]): string =>
    run(project.folder, [...node(...grants), 'save-twice.mjs', path]);
  for (const scopes of [['read', 'write'], ['write'], ['read'], []]) {
    for (const [granted, old] of [
      ['/', undefined],
      ['/', '[1](9)\n'],
      ['/x.txt', undefined],
      ['/x.txt', '[1](9)\n'],
    ]) {
      const folder = mkdtempSync(join(scratch, 'case-'));
      const path = join(folder, 'x.txt');
      if (old !== undefined) writeFileSync(path, old, { mode: 0o640 });
      const [mayRead, mayWrite] = [scopes.includes('read'), scopes.includes('write')];
      const loaded = !mayRead ? DENIED : mayWrite ? '2,3' : old ? '9' : 'ENOENT';
      const grants = scopes.map((scope): string => `--allow-fs-${scope}=${folder}${granted}`);
      assert.equal(saveTwice(path, ...grants), `${mayWrite ? 'saved' : DENIED}\n${loaded}\n`);
      const files = readdirSync(folder).map((file): string => readFileSync(join(folder, file), 'utf8'));
      assert.deepEqual(files, mayWrite ? [SAVED] : old ? [old] : []);
      if (old !== undefined) assert.equal(statSync(path).mode & 0o777, 0o640);
    }
  }
  assert.equal(
    saveTwice('/dev/stdout', '--allow-fs-write=/dev/stdout'),
    `[1](1)\n${SAVED}saved\n${DENIED}\n`,
  );
}
