// Telling a file's format from its first bytes, and running its reader.
import type { Order } from '../core/shape.ts';
import { ByteStream, joined, type Seekable, seekableBytes } from './byte-stream.ts';
import { gunzipped } from './compression.ts';
import { MatrixMarketParser } from './matrix-market/parser.ts';
import { NPY_MAGIC } from './numpy/npy-header.ts';
import { readNpy } from './numpy/read-npy.ts';
import { readNpz } from './numpy/read-npz.ts';
import type { Content, Reading } from './reading.ts';
import { parseText, utf8Of } from './text/blocks.ts';
import { UblasParser } from './ublas/parser.ts';

const GZIP_MAGIC = '\x1f\x8b';
const ZIP_MAGICS = ['PK\x03\x04', 'PK\x05\x06'];

/** Files that people mistake for ours: where their mark is, the mark, and what to say. */
const FOREIGN: readonly (readonly [offset: number, mark: string, account: string])[] = [
  [257, 'ustar\0', 'a tar archive. Unpack it, and load the file inside'],
  [257, 'ustar  \0', 'a tar archive. Unpack it, and load the file inside'],
  [0, GZIP_MAGIC, 'gzipped twice. Decompress it once first'],
  [0, 'BZh', 'compressed with bzip2. Decompress it first; only gzip is read'],
  [0, '\xfd7zXZ', 'compressed with xz. Decompress it first; only gzip is read'],
  [0, '\x28\xb5\x2f\xfd', 'compressed with zstd. Decompress it first; only gzip is read'],
  [0, '\x89HDF', 'an HDF5 file, which is not read'],
  [0, 'MATLAB ', 'a MAT-file, which is not read'],
  [0, '\x80', 'a Python pickle, which is never read. Save the array with numpy.save'],
];

/** The checked options that bear on the readers. */
export interface Request {
  readonly order: Order | undefined;
  readonly names: readonly string[] | undefined;
  readonly signal: AbortSignal | undefined;
}

type Found = Content | Map<string, Content>;

/** Reads a file of any format. `seekable` has the same bytes as `stream`, if the source allows that. */
export async function readAnyFormat(
  reading: Reading,
  stream: ByteStream,
  seekable: Seekable | undefined,
  request: Request,
): Promise<Found> {
  if ((await stream.peek(2)).toString('latin1') !== GZIP_MAGIC)
    return readPlain(reading, stream, seekable, request);
  return new ByteStream(gunzipped(reading, stream.rest()), undefined, request.signal).use(
    (plain: ByteStream): Promise<Found> => readPlain(reading, plain, undefined, request),
  );
}

async function readPlain(
  reading: Reading,
  stream: ByteStream,
  seekable: Seekable | undefined,
  { order, names, signal }: Request,
): Promise<Found> {
  const start = (await stream.peek(512)).toString('latin1');
  if (start === '') throw reading.broken('the file is empty.');
  if (ZIP_MAGICS.includes(start.slice(0, 4)))
    return readNpz(reading, seekable ?? (await collected(reading, stream)), names, signal);
  if (names !== undefined)
    throw reading.error('ARGUMENT', 'the option names is for an .npz, and this is none.');
  if (start.startsWith(NPY_MAGIC)) return readNpy(reading, stream);
  for (const [offset, mark, account] of FOREIGN)
    if (start.startsWith(mark, offset)) throw reading.broken(`this is ${account}.`);

  const text = new ByteStream(utf8Of(reading, stream), undefined, signal);
  const isUblas = /^\s*\[/.test((await text.peek(4096)).toString('latin1'));
  const parser = isUblas
    ? new UblasParser(reading)
    : new MatrixMarketParser(reading, stream.size ?? 0, order ?? 'row-major');
  return parseText(reading, text.rest(), parser);
}

/** A zip archive's directory is at its end, so one that comes as a stream is held in memory. */
async function collected(reading: Reading, stream: ByteStream): Promise<Seekable> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream.rest()) {
    size += chunk.length;
    reading.requireWithin('maxDecompressedBytes', size, 'or more bytes of a streamed archive');
    chunks.push(chunk);
  }
  return seekableBytes(joined(reading.caller, chunks));
}
