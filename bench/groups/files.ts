import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CompressedMatrix, Matrix } from 'lanewise';
import { load } from 'lanewise/io';
import type { Outcome } from '#harness';
import { uniform } from '#harness';
import { type Group, type Row, type Workload, workload } from '../tables/workload.ts';

const LINES_AT_A_TIME = 10_000;

/** Each side writes the same bytes to a folder of its own, which goes when its process ends or takes other work. */
const PYTHON_SETUP = [
  'import os, tempfile, scipy.io',
  'scipy.io._fast_matrix_market.PARALLELISM = 1',
  'folder = tempfile.TemporaryDirectory(prefix="lanewise-bench-")',
  'path = os.path.join(folder.name, "matrix.mtx")',
  'text.tofile(path)',
].join('\n');

function temporaryFile(bytes: Uint8Array): string {
  const folder = mkdtempSync(join(tmpdir(), 'lanewise-bench-'));
  process.once('exit', (): void => rmSync(folder, { recursive: true }));
  const path = join(folder, 'matrix.mtx');
  writeFileSync(path, bytes);
  return path;
}

/** A header and `count` pieces of text, as bytes. */
function textOf(header: string, count: number, pieceOf: (k: number) => string): Uint8Array {
  const pieces = [Buffer.from(header)];
  for (let start = 0; start < count; start += LINES_AT_A_TIME) {
    let text = '';
    for (let k = start; k < Math.min(count, start + LINES_AT_A_TIME); k++) text += pieceOf(k);
    pieces.push(Buffer.from(text));
  }
  const { buffer, byteOffset, length } = Buffer.concat(pieces);
  return new Uint8Array(buffer, byteOffset, length);
}

/** A Matrix Market file of `count` lines, each of which ends in a number of 17 digits. */
function fileOf(header: string, count: number, placeOf: (k: number) => string): Uint8Array {
  const values = uniform(Float64Array, count, 1);
  const lineOf = (k: number): string => `${placeOf(k)}${values[k].toExponential(16)}\n`;
  return textOf(`%%MatrixMarket matrix ${header}\n`, count, lineOf);
}

/** Random coordinates: column after column, as collections list them, or in no order. */
function coordinates(isByColumns: boolean, scale: number): Uint8Array {
  const [n, count] = [1_000_000 * scale, 2_700_000 * scale];
  const [rows, cols] = [2, 3].map((seed: number): Int32Array => uniform(Int32Array, count, seed, [1, n + 1]));
  if (isByColumns) cols.sort();
  return fileOf(
    `coordinate real general\n${n} ${n} ${count}`,
    count,
    (k: number): string => `${rows[k]} ${cols[k]} `,
  );
}

function array(scale: number): Uint8Array {
  const [rows, cols] = [4300 * scale, 1000];
  return fileOf(`array real general\n${rows} ${cols}`, rows * cols, (): string => '');
}

/** Numbers of `digits` significant digits, 20 to a row. */
function table(digits: number, scale: number): Uint8Array {
  const cols = 20;
  const values = uniform(Float64Array, cols * Math.round((5e6 * scale) / (digits + 3.6)), 1);
  return textOf('', values.length, (k: number): string => {
    return `${values[k].toPrecision(digits)}${(k + 1) % cols === 0 ? '\n' : ','}`;
  });
}

/** `scale` is 1 for a file of 100 MB. */
function loading(file: (scale: number) => Uint8Array, timed: string, compared: string): Workload {
  return workload({
    operands: (isOnlyChecked?: boolean) => ({ text: file(isOnlyChecked ? 0.01 : 1) }),
    lanewise({ text }) {
      const path = temporaryFile(text);
      return async (): Promise<Outcome> => {
        const loaded = await load(path);
        if (loaded instanceof Matrix || loaded instanceof CompressedMatrix) return loaded;
        throw new Error('The file holds no matrix.');
      };
    },
    numpy: { setup: PYTHON_SETUP, timed, compared },
  });
}

function row(name: string, work: Workload, label = 'SciPy', target = 0.334): Row {
  return {
    name,
    sides: [
      { label: 'Lanewise', runner: 'lanewise', workload: work },
      { label, runner: 'numpy', workload: work, target },
    ],
  };
}

function sparseRows(name: string, isByColumns: boolean): Row[] {
  const file = (scale: number): Uint8Array => coordinates(isByColumns, scale);
  return [
    row(name, loading(file, 'scipy.io.mmread(path)', 'result.tocsr().data')),
    row(`${name}, to CSR`, loading(file, 'scipy.io.mmread(path).tocsr()', 'result.data')),
  ];
}

function tableRow(digits: number): Row {
  const file = (scale: number): Uint8Array => table(digits, scale);
  const work = loading(file, 'np.loadtxt(path, delimiter=",")', 'result.ravel()');
  return row(`CSV, ${digits} digits`, work, 'NumPy', 1);
}

/** The operands are bytes, so the two sides must agree to the bit. */
export const files: Group = {
  name: 'files',
  title: 'Loading 100 MB of Matrix Market or CSV',
  usesScipy: true,
  rows: [
    ...sparseRows('by columns', true),
    ...sparseRows('unsorted', false),
    row('dense array', loading(array, 'scipy.io.mmread(path)', 'result.T.ravel()')),
    tableRow(17),
    tableRow(4),
  ],
};
