// Paths that name a descriptor, in a process of the built package whose descriptors the test chooses.
import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { load, save, toBytes } from '../../lib/io/index.ts';
import { root } from '../../tools/build/paths.ts';
import { scratchFolder } from './files.ts';

/** Far more than a pipe holds. */
const LONG = new Float64Array(100_000).fill(1);

function run(body: string, options = {}): Buffer {
  const script = `const { load, save } = require('lanewise/io'); (async () => { ${body} })()`;
  const { status, stdout, stderr } = spawnSync(process.execPath, ['-e', script], { cwd: root, ...options });
  expect([status, `${stderr}`]).toEqual([0, '']);
  return stdout;
}

function opened(path: string, flags: string): number {
  const fd = fs.openSync(path, flags);
  onTestFinished(() => fs.closeSync(fd));
  return fd;
}

describe.skipIf(process.platform !== 'linux')('a path that names a descriptor', () => {
  it('is written in turn with other output, when standard output is a file', () => {
    const path = join(scratchFolder(), 'out');
    run("console.log('a'); await save('/dev/stdout', [1], 'ublas'); console.log('b');", {
      stdio: ['ignore', opened(path, 'w'), 'pipe'],
    });
    expect(fs.readFileSync(path, 'utf8')).toBe('a\n[1](1)\nb\n');
  });

  it('is written at its offset and stays open, under each of its names', async () => {
    const folder = scratchFolder();
    const [path, link] = [join(folder, 'out'), join(folder, 'link')];
    const fd = opened(path, 'w');
    fs.symlinkSync(`/dev/fd/${fd}`, link);
    fs.writeSync(fd, 'a\n');
    for (const name of [`/dev/fd/${fd}`, `/proc/self/fd/${fd}`, `/proc/${process.pid}/fd/${fd}`, link])
      await save(name, [1], 'ublas');
    fs.writeSync(fd, 'b\n');
    expect(fs.readFileSync(path, 'utf8')).toBe(`a\n${'[1](1)\n'.repeat(4)}b\n`);
    expect(fs.readdirSync(folder).sort()).toEqual(['link', 'out']);
  });

  it('is an error when it is not open for writing', async () => {
    const path = join(scratchFolder(), 'in');
    fs.writeFileSync(path, 'old');
    await expect(save(`/dev/fd/${opened(path, 'r')}`, [1], 'npy')).rejects.toMatchObject({ code: 'EBADF' });
    expect(fs.readFileSync(path, 'utf8')).toBe('old');
  });

  it('is read and written whole when it is a non-blocking socket', async () => {
    const input = await toBytes(LONG, 'npy');
    const body =
      "process.stdin; console.log('a'); await save('/dev/stdout', await load('/dev/stdin'), 'npy');";
    expect(run(body, { input }).equals(Buffer.concat([Buffer.from('a\n'), input]))).toBe(true);
  });

  it('is read when it is a file', async () => {
    const path = join(scratchFolder(), 'a.npz');
    await save(path, { x: [1, 2] });
    expect((await load(`/dev/fd/${opened(path, 'r')}`)).x.toArray()).toEqual([1, 2]);
  });

  it('may be a named pipe', async () => {
    const path = join(scratchFolder(), 'pipe.npy');
    execFileSync('mkfifo', [path]);
    const [vector] = await Promise.all([load(path), save(path, LONG)]);
    expect([vector.sum(), fs.statSync(path).isFIFO()]).toEqual([LONG.length, true]);
  });
});
