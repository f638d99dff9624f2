import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { availableBackends, backend } from '../../lib/index.ts';
import { root } from '../../tools/build/paths.ts';
import { startIn } from './program.ts';
import { encodeWav } from './wav-encoder.ts';

const folder = mkdtempSync(join(tmpdir(), 'lanewise-levels-'));
afterAll(() => rmSync(folder, { recursive: true }));

const start = (args: string[], env = {}) => startIn(folder, args, env);

function startOn(bytes: Uint8Array) {
  writeFileSync(join(folder, 'my take.wav'), bytes);
  return start(['my take.wav']);
}

function expectLevels(run: ReturnType<typeof start>, samples: number[]) {
  let squares = 0;
  let peak = 0;
  for (const sample of samples) {
    squares += sample * sample;
    peak = Math.max(peak, Math.abs(sample));
  }
  expect(run.stderr).toBe('');
  expect(run.status).toBe(0);
  expect(run.stdout).toContain(`RMS:      ${(10 * Math.log10(squares / samples.length)).toFixed(2)} dBFS`);
  expect(run.stdout).toContain(`Peak:     ${(20 * Math.log10(peak)).toFixed(2)} dBFS`);
}

function expectRefusal(run: ReturnType<typeof start>, reason: string) {
  expect(run.status).toBe(1);
  expect(run.stdout).toBe('');
  expect(run.stderr).toMatch(/^Cannot read ".*": .*\n$/);
  expect(run.stderr).toContain(reason);
}

// Multiples of 1/128, which every format holds exactly. The count is odd, so some data chunks are padded.
const samples = Array.from({ length: 303 }, (_, i) => Math.round(40 * Math.sin(i) - 9) / 128);

describe('the levels are those of a plain loop', () => {
  test.each([
    { bits: 8 },
    { bits: 16 },
    { bits: 24 },
    { bits: 32 },
    { bits: 32, format: 3 },
    { bits: 64, format: 3 },
    { bits: 24, extensible: true, channels: 3 },
    { bits: 32, format: 3, extensible: true },
    { bits: 16, dataSize: 0xffffffff },
  ])('for %j', (layout) => {
    expectLevels(startOn(encodeWav(samples, layout)), samples);
  });

  test('over both channels of a stereo file', () => {
    const stereo = samples.flatMap((sample) => [sample, 2 * sample]);
    const run = startOn(encodeWav(stereo, { bits: 16, channels: 2 }));
    expectLevels(run, stereo);
    expect(run.stdout).toContain('2 channels');
  });

  test('for mu-law', () => {
    // G.711 gives the codes 0x8f and 0x4f the 16-bit values 16764 and -924. The encoder adds 128 to a byte.
    const codes = [0x8f, 0x4f].map((code) => (code - 128) / 128);
    expectLevels(startOn(encodeWav(codes, { bits: 8, format: 7 })), [16764 / 32768, -924 / 32768]);
  });

  test.each([
    { name: 'silence', values: [0, 0, 0, 0] },
    { name: 'full scale', values: [-1, 0] },
    { name: 'floats past full scale', values: [2, -4] },
    { name: 'a sound below -100 dBFS', values: [2 ** -20] },
  ])('for $name', ({ values }) => {
    expectLevels(startOn(encodeWav(values, { bits: 32, format: 3 })), values);
  });

  const voice = join(root, '../shared/data/wav/voice.wav');
  test.skipIf(!existsSync(voice))('for recorded speech', () => {
    // The file has the plain 44-byte header, and 16-bit samples.
    const data = readFileSync(voice).subarray(44);
    const speech = Array.from({ length: data.length / 2 }, (_, i) => data.readInt16LE(2 * i) / 32768);
    expectLevels(start([voice]), speech);
  });
});

test('without a file it measures a tone, and times the plain loop and every back end', () => {
  const { stdout } = start([]);
  expect(stdout).toContain(`Back end: ${backend().name} `);
  expect(stdout).toContain('RMS:      -9.03 dBFS');
  expect(stdout).toContain('Peak:     -6.02 dBFS');
  const rows = [...stdout.matchAll(/^(\S.*?) +\S+ dBFS +[\d.]+ µs +[\d.]+x$/gm)].map((row) => row[1]);
  expect(rows).toEqual(['plain loop', ...availableBackends()]);
});

test('without the addon it runs on the fallback and says why', () => {
  const { stdout } = start([], { LANEWISE_PREBUILD: folder, LANEWISE_BACKEND: undefined });
  expect(stdout).toMatch(/^Back end: \w+ \(fallback: .+/);
  expect(stdout).toContain('RMS:      -9.03 dBFS');
});

describe('one line says what is wrong with', () => {
  const whole = encodeWav(samples, { bits: 16 });

  test.each([
    ['a file of no bytes', new Uint8Array(0), 'not a WAV file'],
    ['a text file', Buffer.from('time,level\n0,0.5\n'), 'not a WAV file'],
    ['half a header', whole.subarray(0, 30), 'header is damaged'],
    ['a truncated file', whole.subarray(0, 144), '100 of its 606 bytes'],
    ['a file without samples', encodeWav([], { bits: 16 }), 'no samples'],
    ['a file without channels', encodeWav(samples, { bits: 16, channels: 0 }), 'header is damaged'],
    ['compressed sound', encodeWav(samples, { bits: 16, format: 85 }), 'format 85'],
    ['a NaN', encodeWav([0.5, Number.NaN], { bits: 32, format: 3 }), 'NaN'],
  ])('%s', (_, bytes, reason) => {
    expectRefusal(startOn(bytes), reason);
  });

  test('a missing file', () => {
    expectRefusal(start(['no\nsuch.wav']), 'no such file');
  });

  test('a directory', () => {
    mkdirSync(join(folder, 'takes'));
    expectRefusal(start(['takes']), 'directory');
  });

  test('a second file', () => {
    const run = start(['a.wav', 'b.wav']);
    expect(run.status).toBe(2);
    expect(run.stderr).toMatch(/^Expected one file, but got 2\..*\n$/);
  });
});

describe('the linear predictor', () => {
  test('comes from a product and a solve whose residual is a few rounding errors', () => {
    const { stdout } = startOn(encodeWav(samples, { bits: 16 }));
    expect(stdout).toContain(`matmul(transpose(X), X) for a ${samples.length - 64}x64 X`);
    expect(Number(/^Residual: .* = (\S+)$/m.exec(stdout)?.[1])).toBeLessThan(10 * Number.EPSILON);
  });

  test('is left out for silence', () => {
    const run = startOn(encodeWav(new Array(100).fill(0), { bits: 16 }));
    expect(run.status).toBe(0);
    expect(run.stdout).toContain('too little sound');
  });
});
