import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { type ErrorCode, LanewiseError } from '../../lib/index.ts';

/** Keys of an .npz that are no plain relative paths. */
export const ODD_KEYS = [
  'W:0',
  '/g/x',
  'a\\b',
  'a/b',
  '../up',
  'C:\\x',
  'g/',
  'g\\',
  '',
  ' ',
  '.',
  'a\tb\n',
  'x.npy',
  '__MACOSX/x',
  'größe',
  '重み',
];

/** A Matrix Market file with `kind` in its banner. */
export function mtx(kind: string, ...lines: string[]): Buffer {
  return Buffer.from([`%%MatrixMarket ${kind}`, ...lines, ''].join('\n'));
}

/** An .npy file, without the padding that would align its data. */
export function npy(dict: string, data: ArrayBufferView | number[], version = 1): Buffer {
  const length = Buffer.alloc(version === 1 ? 2 : 4);
  length.writeUInt16LE(dict.length + 1);
  const body = Array.isArray(data)
    ? Buffer.from(data)
    : Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const magic = Buffer.from('\x93NUMPY', 'latin1');
  return Buffer.concat([magic, Buffer.of(version, 0), length, Buffer.from(`${dict}\n`), body]);
}

/** The header of an .npy file. */
export function dict(descr: string, shape: string, fortran = 'False'): string {
  return `{'descr': '${descr}', 'fortran_order': ${fortran}, 'shape': ${shape}, }`;
}

/** `bytes` as a stream of pieces of `size`, after one of `head`. */
export async function* inPieces(bytes: Uint8Array, size: number, head = 0) {
  yield bytes.subarray(0, head);
  for (let at = head; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** A folder that goes when the test ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'lanewise-io-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Asserts that `work` rejects with a LanewiseError with `code`, and with a message that matches. */
export async function expectRefusal(code: ErrorCode, work: Promise<unknown>, message: RegExp): Promise<void> {
  const thrown = await work.catch((error) => error);
  expect(thrown, String(message)).toBeInstanceOf(LanewiseError);
  expect({ code: thrown.code, message: thrown.message }).toEqual({
    code,
    message: expect.stringMatching(message),
  });
}
