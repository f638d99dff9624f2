// Detects formats that are not read, so that the error can name each and say how to convert it.
// biome-ignore-all lint/suspicious/noControlCharactersInRegex: the signatures are binary
import type { ReadContext } from './read-context.ts';
import { quote } from './spelling.ts';

/** How much of a text is examined to detect its format. */
export const TEXT_START_BYTES = 4096;

/** A pattern that identifies a format, and what the message says that the file is. */
type Signature = readonly [pattern: RegExp, message: string];

const UNPACK = 'Unpack it, and load the file inside';
const DECOMPRESS = 'Decompress it first; only gzip is read';

function viaNumpy(format: string, reader: string): string {
  return `${format}, which is not read. Open it with ${reader}, and write its arrays with numpy.savez`;
}

/** The first bytes of binary formats, as Latin-1. */
const BINARIES: readonly Signature[] = [
  [/^.{257}ustar( {2})?\0/s, `a tar archive. ${UNPACK}`],
  [/^7z\xbc\xaf/, `a 7z archive. ${UNPACK}`],
  [/^Rar!\x1a/, `a RAR archive. ${UNPACK}`],
  [/^.{4}\0{4}\{"/s, viaNumpy('a safetensors file', 'safetensors.numpy')],
  [/^\x1f\x8b/, 'gzipped twice. Decompress it once first'],
  [/^BZh[1-9]/, `compressed with bzip2. ${DECOMPRESS}`],
  [/^\xfd7zXZ/, `compressed with xz. ${DECOMPRESS}`],
  [/^\x28\xb5\x2f\xfd/, `compressed with zstd. ${DECOMPRESS}`],
  [/^\x04\x22\x4d\x18/, `compressed with LZ4. ${DECOMPRESS}`],
  [/^\x89HDF/, viaNumpy('an HDF5 file', 'h5py')],
  [/^MATLAB 7\.3/, viaNumpy('a MAT-file in HDF5 form', 'h5py')],
  [/^MATLAB \d\.\d MAT-file/, viaNumpy('a MAT-file', 'scipy.io.loadmat')],
  [/^CDF[\x01\x02]/, viaNumpy('a NetCDF file', 'xarray')],
  [/^PAR1[\0-\x08\x15]/, viaNumpy('a Parquet file', 'pandas.read_parquet')],
  [/^ARROW1\0/, 'an Arrow (Feather) file, which is not read. Open it with apache-arrow, and use span'],
  [/^\xd0\xcf\x11\xe0/, viaNumpy('an Excel or other Office file', 'pandas')],
  [/^(\x80[\x02-\x05]|cnumpy\S*\n|\([dl]p0\n)/, viaNumpy('a Python pickle', 'pickle.load')],
];

/** The starts of texts in no format that is read. */
const TEXTS: readonly Signature[] = [
  [/^\s*$/, 'an empty file, but for white space. Check the program that wrote it'],
  [
    /^[^%\n]{1,3}NUMPY[\x01-\x03]/,
    'an .npy file that a text conversion destroyed. Write or copy it in binary mode',
  ],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, and not the file itself. Run git lfs pull'],
  [/^\s*<(!doctype|html|\?xml)/i, 'an HTML or XML page. If it is a download, fetch the raw file'],
  [/^[^%[\s][^\n]*[^\t-\r\x1a -\xff]/, 'unknown binary data. For raw numbers, pass a TypedArray to span'],
];

/** Names in a zip archive that show what wrote it. */
const ZIPS: readonly Signature[] = [
  [/(^|\/)data\.pkl$/, viaNumpy('a PyTorch checkpoint', 'torch.load')],
  [/^xl\/workbook/, viaNumpy('an Excel workbook', 'pandas.read_excel')],
];

/** Refuses a binary format that is not read. `start` is the first 512 bytes, as Latin-1. */
export function refuseForeignBytes(context: ReadContext, start: string): void {
  for (const [pattern, message] of BINARIES)
    if (pattern.test(start)) throw context.broken(`this is ${message}.`);
}

/** Refuses a text format that is not read. `start` is its first part, or all of it if `isWhole`. */
export function refuseForeignText(context: ReadContext, start: string, isWhole: boolean): void {
  if (/MatrixMarket/i.test(start) || (!isWhole && start.trim() === '')) return;
  refuseJson(context, start, isWhole);
  for (const [pattern, message] of TEXTS)
    if (pattern.test(start)) throw context.broken(`this is ${message}.`);
}

/** Refuses JSON, whose lists start as uBLAS's text does. That has one or two sizes, and then a parenthesis. */
export function refuseJson(context: ReadContext, start: string, isWhole: boolean): void {
  const isFlatList =
    /^\s*\[(?![^\]\d]+\]\s*[^\]\s])[^(]*$/.test(start) && (isWhole ? /\]\s*$/ : /,.*,/s).test(start);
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
