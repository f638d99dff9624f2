// Detects formats that are not read, so that the error can name each and say how to convert it.
import type { ReadContext } from './read-context.ts';
import { quote } from './text/spelling.ts';

const VIA_NUMPY = 'and write its arrays with numpy.savez';
const UNPACK = 'Unpack it, and load the file inside';
const DECOMPRESS = 'Decompress it first; only gzip is read';
const PICKLE = `a Python pickle, which is never read. Open it in Python, ${VIA_NUMPY}`;

/** Where a file's signature is, the signature as Latin-1, and the message. */
const SIGNATURES: readonly (readonly [offset: number, signature: string, message: string])[] = [
  [257, 'ustar\0', `a tar archive. ${UNPACK}`],
  [257, 'ustar  \0', `a tar archive. ${UNPACK}`],
  [0, '7z\xbc\xaf', `a 7z archive. ${UNPACK}`],
  [0, 'Rar!', `a RAR archive. ${UNPACK}`],
  [4, '\0\0\0\0{"', `a safetensors file, which is not read. Open it with safetensors.numpy, ${VIA_NUMPY}`],
  [0, '\x1f\x8b', 'gzipped twice. Decompress it once first'],
  [0, 'BZh', `compressed with bzip2. ${DECOMPRESS}`],
  [0, '\xfd7zXZ', `compressed with xz. ${DECOMPRESS}`],
  [0, '\x28\xb5\x2f\xfd', `compressed with zstd. ${DECOMPRESS}`],
  [0, '\x04\x22\x4d\x18', `compressed with LZ4. ${DECOMPRESS}`],
  [0, '\x89HDF', `an HDF5 file, which is not read. Open it with h5py, ${VIA_NUMPY}`],
  [0, 'MATLAB 7.3', `a MAT-file in HDF5 form, which is not read. Open it with h5py, ${VIA_NUMPY}`],
  [0, 'MATLAB ', `a MAT-file, which is not read. Open it with scipy.io.loadmat, ${VIA_NUMPY}`],
  [0, 'CDF\x01', `a NetCDF file, which is not read. Open it with xarray, ${VIA_NUMPY}`],
  [0, 'CDF\x02', `a NetCDF file, which is not read. Open it with xarray, ${VIA_NUMPY}`],
  [0, 'PAR1', `a Parquet file, which is not read. Open it with pandas.read_parquet, ${VIA_NUMPY}`],
  [
    0,
    'ARROW1',
    'an Arrow (Feather) file, which is not read. Open it with apache-arrow, and pass its arrays to span',
  ],
  [
    0,
    '\xd0\xcf\x11\xe0',
    `an Excel or other Office file, which is not read. Open it with pandas, ${VIA_NUMPY}`,
  ],
  [0, '\x80', PICKLE],
  [0, 'cnumpy', PICKLE],
  [0, '(dp0\n', PICKLE],
  [0, '(lp0\n', PICKLE],
];

/** The start of a text that neither Matrix Market nor uBLAS can have, and the message. */
const TEXTS: readonly (readonly [start: RegExp, message: string])[] = [
  [/^\s*$/, 'an empty file, but for white space. Check the program that wrote it'],
  [
    /^[^%\n]{1,3}NUMPY/,
    'an .npy file that was converted as text, which destroys it. Write or copy it in binary mode',
  ],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, and not the file itself. Run git lfs pull'],
  [/^\s*<(!doctype|html|\?xml)/i, 'an HTML or XML page. If it is a download, fetch the raw file'],
  [
    /^[^%[\s][^\n]*[^\t-\r -\xff]/,
    'binary data in no known format. For raw numbers, pass a TypedArray over them to span',
  ],
];

/** Names in a zip archive that show what wrote it. */
const ZIPS: readonly (readonly [name: RegExp, message: string])[] = [
  [
    /(^|\/)data\.pkl$/,
    `a PyTorch checkpoint, which is a pickle and is never read. Open it with torch.load, ${VIA_NUMPY}`,
  ],
  [/^xl\/workbook/, `an Excel workbook, which is not read. Open it with pandas.read_excel, ${VIA_NUMPY}`],
];

/** Refuses a binary format that is not read. `start` is the first 512 bytes, as Latin-1. */
export function refuseForeignBytes(context: ReadContext, start: string): void {
  for (const [offset, signature, message] of SIGNATURES)
    if (start.startsWith(signature, offset)) throw context.broken(`this is ${message}.`);
}

/** Refuses a text format that is not read. `start` is its first part, or all of it if `isWhole`. */
export function refuseForeignText(context: ReadContext, start: string, isWhole: boolean): void {
  if (/MatrixMarket/i.test(start) || (!isWhole && start.trim() === '')) return;
  refuseJson(context, start, isWhole);
  for (const [pattern, message] of TEXTS)
    if (pattern.test(start)) throw context.broken(`this is ${message}.`);
  const lines = start.split(/\r\n?|\n/);
  const first = lines.findIndex((line: string): boolean => line.trim() !== '');
  const isRow = (line: string): boolean => /(^|[,;\t])\s*"?[+-]?\.?\d[\d.e+\- ]*"?([,;\t]|$)/i.test(line);
  if (/^\s*[%[]/.test(start) || !lines.some(isRow)) return;
  const detail =
    `expected a %%MatrixMarket banner, but got ${quote(lines[first])}. This looks like CSV or another table of text, ` +
    'which is not read. Parse it, and pass its rows to Matrix.from. If it is Matrix Market, add the banner.';
  throw context.broken(detail, first + 1);
}

/** Refuses JSON, whose lists start as uBLAS's text does. That has one or two sizes, and then a parenthesis. */
export function refuseJson(context: ReadContext, start: string, isWhole: boolean): void {
  const isFlatList = /^\s*\[[^(]*$/.test(start) && (isWhole ? /\]\s*$/ : /,.*,/s).test(start);
  if (!isFlatList && !/^\s*(\{\s*["}]|\[\s*[[{"])/.test(start)) return;
  throw context.broken(
    'this looks like JSON, which is not read. Use JSON.parse, and pass the lists to Vector.from or Matrix.from.',
  );
}

/** The error for a zip archive whose files have `names`, and are no arrays. */
export function foreignZip(context: ReadContext, names: readonly string[]): Error {
  const known = ZIPS.find(([pattern]): boolean => names.some((name: string): boolean => pattern.test(name)));
  const held = `${quote(names[0])}${names.length > 1 ? ` and ${names.length - 1} more` : ''}`;
  return context.broken(`this is ${known?.[1] ?? `a zip archive of ${held}, and no .npz. ${UNPACK}`}.`);
}
