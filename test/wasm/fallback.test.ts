// These run copies of the built package, with parts missing or damaged, in processes of their own.
import { spawnSync } from 'node:child_process';
import fs, {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, afterEach, beforeAll, expect, it, vi } from 'vitest';
import { diagnose } from '../../lib/backend/native/diagnosis.ts';
import { backendStates } from '../../lib/backend/registry.ts';
import { availableBackends, backend } from '../../lib/index.ts';

const root = fileURLToPath(new URL('../..', import.meta.url));
const MODULE = 'wasm32/lanewise.wasm';
const platform = `${process.platform}-${process.arch}`;
const module = readFileSync(join(root, 'prebuilds', MODULE));

let copy: string;
beforeAll(() => {
  copy = mkdtempSync(join(tmpdir(), 'lanewise-'));
  for (const entry of ['dist', 'package.json'])
    cpSync(join(root, entry), join(copy, entry), { recursive: true });
  symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'), 'junction');
});
afterAll(() => rmSync(copy, { recursive: true }));

function run(script: string, cwd: string, flags: string[] = [], requested = '') {
  const env = { ...process.env, LANEWISE_BACKEND: requested };
  const { stdout, stderr, status } = spawnSync(process.execPath, [...flags, '-p', script], {
    cwd,
    env,
    encoding: 'utf8',
  });
  return status === 0 ? JSON.parse(stdout) : { stderr };
}

/** What the package says and computes when prebuilds/ holds just these files. */
function withPrebuilds(files: Record<string, Uint8Array | string>, flags?: string[], requested?: string) {
  rmSync(join(copy, 'prebuilds'), { recursive: true, force: true });
  for (const [name, content] of Object.entries(files)) {
    const path = join(copy, 'prebuilds', name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
  const report = '{ ...lw.backend(), available: lw.availableBackends(), sum: lw.mul([1, 2], 3).sum() }';
  return run(`const lw = require('lanewise'); JSON.stringify(${report})`, copy, flags, requested);
}

const on = (available: string[], reason: RegExp) => ({
  name: available[0],
  native: false,
  threads: 1,
  fallbackReason: expect.stringMatching(reason),
  available,
  sum: 9,
});

it('without an addon for the platform, wasm runs', () => {
  const reason = new RegExp(
    `^The native addon did not load \\(the package has none for ${platform}\\).*checkout.$`,
  );
  expect(withPrebuilds({ [MODULE]: module })).toEqual(on(['wasm', 'js'], reason));
});

it.runIf(process.platform === 'linux')('an addon for another C library is named', () => {
  const other = `lanewise.${process.report.getReport().header.glibcVersionRuntime ? 'musl' : 'glibc'}.node`;
  expect(withPrebuilds({ [MODULE]: module, [`${platform}/${other}`]: '' })).toEqual(
    on(['wasm', 'js'], new RegExp(`only ${other}, for another C library`)),
  );
});

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const otherArch = process.arch === 'x64' ? 'arm64' : 'x64';
const [libc, otherLibc] = process.report.getReport().header.glibcVersionRuntime
  ? ['glibc', 'musl']
  : ['musl', 'glibc'];

it.runIf(backend().native && process.platform === 'linux').each([
  ['npm_config_arch', otherArch, process.arch, `linux-${otherArch}/lanewise.node`],
  ['npm_config_platform', 'darwin', 'linux', `darwin-${process.arch}/lanewise.node`],
  ['LIBC', otherLibc, libc, `${platform}/lanewise.${otherLibc}.node`],
])('%s=%s is named as the cause, and its cure works', (name, value, actual, foreign) => {
  const own = `${platform}/lanewise.${libc}.node`;
  const files = { [MODULE]: module, [own]: readFileSync(join(root, 'prebuilds', own)) };
  const reason = new RegExp(
    `\\(${name} is ${value}, but this process runs on ${actual}\\). Run with ${name}=${actual}\\.`,
  );
  vi.stubEnv(name, value);
  expect(withPrebuilds(files)).toEqual(on(['wasm', 'js'], reason));
  expect(withPrebuilds({ ...files, [foreign]: 'for another system' })).toEqual(on(['wasm', 'js'], reason));
  vi.stubEnv(name, actual);
  expect(withPrebuilds(files)).toMatchObject({ native: true });
});

it('every wrong variable is named, and a right one is not blamed', () => {
  const error = new Error('lanewise.node: file too short');
  vi.stubEnv('npm_config_arch', process.arch);
  expect(diagnose(error).cure).toMatch(/damaged/);
  vi.stubEnv('npm_config_arch', otherArch);
  vi.stubEnv('npm_config_platform', 'aix');
  expect(diagnose(error).cure).toContain(
    `npm_config_platform=${process.platform} npm_config_arch=${process.arch}`,
  );
});

it.runIf(process.platform === 'linux').each([
  ['/usr/lib/x86_64-linux-musl/libc.so', false, 'Run with LIBC=musl.'],
  ['/lib/ld-musl-x86_64.so.1', false, 'Run with LIBC=musl.'],
  ['/usr/glibc-compat/lib/libc-2.28.so', true, 'Run with LIBC=glibc.'],
  ['/lib/ld-musl-x86_64.so.1', true, 'damaged'],
])('a process that has %s (on Alpine: %s) is told: %s', (library, isAlpine, cure) => {
  vi.spyOn(fs, 'readFileSync').mockReturnValue(`7f00-7f01 r-xp 00000000 08:01 42 ${library}\n`);
  vi.spyOn(fs, 'existsSync').mockReturnValue(isAlpine);
  expect(diagnose(new Error('lanewise.node: file too short')).cure).toContain(cure);
});

it('a LANEWISE_PREBUILD without an addon is named', () => {
  vi.stubEnv('LANEWISE_PREBUILD', join(copy, 'nowhere'));
  expect(withPrebuilds({ [MODULE]: module })).toEqual(
    on(['wasm', 'js'], /LANEWISE_PREBUILD is .*nowhere. Unset it/),
  );
  vi.stubEnv('PREBUILDS_ONLY', '1');
  expect(diagnose(new Error('No native build was found')).cure).toMatch(/since PREBUILDS_ONLY is set/);
});

it("a linker's complaint about a library is told from one about the file", () => {
  const file = '/app/prebuilds/linux-x64/lanewise.musl.node';
  const tooOld = new Error(`/lib/libc.so.6: version \`GLIBC_2.38' not found (required by ${file})`);
  expect(diagnose(tooOld).cure).toMatch(/another C or C\+\+ library/);
  expect(diagnose(new Error(`${file}: file too short`)).cure).toMatch(/damaged/);
});

it('with both files damaged, js runs and gives both reasons in order', () => {
  const files = { [MODULE]: module.subarray(0, 5000), [`${platform}/lanewise.node`]: 'not a library' };
  expect(withPrebuilds(files)).toEqual(
    on(['js'], /native addon.*damaged.*again.*WebAssembly module.*damaged.*again/),
  );
});

it('under --jitless js runs, and asking for wasm is an error with the cure', () => {
  const files = { [MODULE]: module };
  expect(withPrebuilds(files, ['--jitless'])).toEqual(on(['js'], /has no WebAssembly.*without --jitless/));
  expect(withPrebuilds(files, ['--jitless'], 'wasm').stderr).toMatch(
    /"wasm" cannot run here.*without --jitless/,
  );
});

it.runIf(process.arch === 'x64')('an engine without SIMD is not taken for a damaged file', () => {
  expect(withPrebuilds({ [MODULE]: module }, ['--no-enable-sse4-1'])).toEqual(on(['js'], /has no SIMD here/));
});

it.runIf(backend().native)('while the addon works, the module is compiled only when it is asked for', () => {
  const script = `
    let compiled = 0;
    WebAssembly.Module = class extends WebAssembly.Module { constructor(bytes) { super(bytes); compiled++; } };
    const lw = require('lanewise');
    lw.backend(), lw.sum([1, 2]), lw.withBackend('js', () => lw.sum([1, 2]));
    JSON.stringify([compiled, lw.withBackend('wasm', () => lw.sum([1, 2])), lw.availableBackends().slice(-2), compiled])`;
  expect(run(script, root)).toEqual([0, 3, ['wasm', 'js'], 1]);
});

it('every back end that does not run has a reason and a cure, and no other has', () => {
  const states = backendStates();
  expect(states.filter(({ available }) => available).map(({ name }) => name)).toEqual(availableBackends());
  for (const { available, reason, cure } of states) expect([!reason, !cure]).toEqual([available, available]);
});
