import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { findProgram } from '../../tools/build/command.ts';
import { root } from '../../tools/build/paths.ts';
import { needsOf, portabilityFaults } from '../../tools/build/portability.ts';
import { checkPrebuildNames } from '../../tools/build/prebuilds.ts';
import { SYSTEMS } from '../../tools/build/systems.ts';
import { contentFaults } from '../../tools/package/tarball.ts';

const folder = mkdtempSync(join(tmpdir(), 'lanewise-prebuilds-'));
afterAll(() => rmSync(folder, { recursive: true }));

describe("the check of an addon's needs", () => {
  test.each([
    ['linux-x64', ['libc.so.6', 'libpthread.so.0', 'GLIBC_2.2.5', 'GLIBC_2.28'], []],
    ['linux-x64', ['libc.so.6', 'GLIBC_2.29', 'GLIBC_2.3'], ['needs glibc 2.29']],
    ['linux-arm64', ['libstdc++.so.6', 'libc.so.6'], ['needs libstdc++.so.6']],
    ['linux-x64-musl', ['libc.so.6'], ['needs libc.so.6']],
    ['win32-x64', ['KERNEL32.dll', 'NODE.EXE'], ['needs NODE.EXE']],
    ['darwin-arm64', ['/usr/lib/libSystem.B.dylib', '/opt/libomp.dylib'], ['needs libomp.dylib']],
    ['darwin-x64', [], ['names no library, so what it needs is unknown']],
  ])('finds for %s, in %j, %j', (name, strings, faults) => {
    const [system] = SYSTEMS.filter((candidate) => candidate.name === name);
    expect(portabilityFaults(Buffer.from(`\0${strings.join('\0')}\0`), system)).toEqual(faults);
  });

  test('reads only the load commands of a Mach-O file', () => {
    const commands = Buffer.from('/usr/lib/libSystem.B.dylib\0');
    const header = Buffer.from(Uint32Array.of(0xfeedfacf, 0, 0, 0, 1, commands.length, 0, 0).buffer);
    const addon = Buffer.concat([header, commands, Buffer.from('/usr/lib/libstdc++.6.dylib\0')]);
    expect(needsOf(addon).libraries).toEqual(['libSystem.B.dylib']);
  });

  test('refuses 8 MB', () => {
    const addon = Buffer.concat([Buffer.from('\0libc.so.6'), Buffer.alloc(8e6 - 10)]);
    expect(portabilityFaults(addon, SYSTEMS[0])).toEqual(['has 8000000 bytes']);
  });

  test.runIf(process.platform === 'linux' && findProgram(['g++']))('lists what readelf lists', () => {
    const library = join(folder, 'library.so');
    const input = 'void fail() { throw 1; }';
    execFileSync('g++', ['-shared', '-fPIC', '-xc++', '-', '-o', library], { input });
    const needed = execFileSync('readelf', ['--dynamic', library], { encoding: 'utf8' }).match(
      /(?<=\[).+(?=\])/g,
    );
    expect(needed).toContain('libstdc++.so.6');
    expect(needsOf(readFileSync(library)).libraries).toEqual(needed);
  });
});

test('a prebuild of an unknown name is refused, with the choices', () => {
  expect(() => checkPrebuildNames(['wasm32', 'amiga'])).toThrow(
    /no prebuild amiga\. Choose from linux-x64, /,
  );
});

test("the check of a package's files finds what is missing, stray or private", () => {
  const files = {
    'package.json': JSON.stringify({
      exports: './dist/index.js',
      bin: 'dist/cli.js',
      scripts: { install: 'make' },
    }),
    'README.md': '',
    LICENSE: '',
    'dist/index.js': `// ${root}lib/index.ts`,
    'dist/worker.js': '',
    'prebuilds/linux-x64/lanewise.glibc.node': '',
    'prebuilds/linux-x64/kernel.o': '',
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, 'package', name)), { recursive: true });
    writeFileSync(join(folder, 'package', name), text);
  }
  expect(contentFaults(join(folder, 'package'))).toEqual([
    'prebuilds/wasm32/lanewise.wasm is missing',
    'dist/cli.js is missing',
    'prebuilds/linux-x64/kernel.o does not belong',
    'dist/index.js holds the path of the checkout',
    'it has install',
  ]);
});
