// The smoke program, bundled by esbuild with Lanewise inside it.
import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { type Check, scratchFolder } from './checklist.ts';
import { assertNative, FORMATS, type Format, type Project, SMOKE } from './project.ts';
import type { Report } from './smoke.ts';

/** The usual line that lets CommonJS packages reach Node's modules from an ES bundle. Only .npz files need it, away from the package. */
const REQUIRE_BANNER =
  "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);";

function bundle(project: Project, format: Format, folder: string): string {
  const outfile = join(folder, SMOKE[format]);
  const { warnings } = buildSync({
    entryPoints: [join(project.folder, SMOKE.esm)],
    outfile,
    format,
    bundle: true,
    minify: true,
    platform: 'node',
    external: ['ml-matrix'],
    banner: format === 'esm' && !folder.startsWith(project.folder) ? { js: REQUIRE_BANNER } : {},
  });
  assert.deepEqual(warnings, []);
  return outfile;
}

/** A folder with the project's other packages, and no Lanewise. */
function folderWithoutLanewise(project: Project): string {
  const folder = scratchFolder();
  const filter = (path: string): boolean =>
    !/node_modules.(lanewise|acorn|papaparse|yazl|yauzl|\.bin)$/.test(path);
  cpSync(join(project.folder, 'node_modules'), join(folder, 'node_modules'), { recursive: true, filter });
  return folder;
}

function assertReportedFallback({ name, fallbackReason, warnings }: Report, reason: RegExp): void {
  assert.equal(name, 'js');
  assert.match(fallbackReason ?? '', reason);
  assert.match(fallbackReason ?? '', /Leave lanewise out of the bundle/);
  assert.match(warnings.join(), /No worker thread could start/);
}

/** Checks bundles beside the installed package, far from it, and beside another version of it. */
export function checkBundles(check: Check, project: () => Project): void {
  const beside = (format: Format): string => bundle(project(), format, join(project().folder, 'out'));
  for (const format of FORMATS) {
    check(`${format}, beside the package, runs on the addon`, () =>
      assertNative(project().smoke(beside(format))),
    );
    check(`${format}, away from the package, runs on js and says why`, () => {
      const script = bundle(project(), format, folderWithoutLanewise(project()));
      assertReportedFallback(project().smoke(script), /cannot be resolved from this bundle/);
    });
  }
  check('the kernels of another version are refused', () => {
    const script = beside('cjs');
    const manifest = join(project().installed, 'package.json');
    const text = readFileSync(manifest, 'utf8');
    writeFileSync(manifest, JSON.stringify({ ...JSON.parse(text), version: '999.0.0' }));
    try {
      assertReportedFallback(project().smoke(script), /but 999\.0\.0 is installed/);
    } finally {
      writeFileSync(manifest, text);
    }
  });
}
