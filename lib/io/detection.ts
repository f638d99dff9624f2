// Telling a file's format from its first bytes, and running its reader.
import type { Order } from '../core/shape.ts';
import { ByteStream, joined, type Seekable, seekableBytes } from './byte-stream.ts';
import { gunzipped } from './compression.ts';
import { refuseForeignBytes, refuseForeignText } from './foreign.ts';
import { MatrixMarketParser } from './matrix-market/parser.ts';
import { NPY_MAGIC } from './numpy/npy-header.ts';
import { readNpy } from './numpy/read-npy.ts';
import { readNpz, type Selection } from './numpy/read-npz.ts';
import type { Content, Reading } from './reading.ts';
import { parseText, utf8Of } from './text/blocks.ts';
import { UblasParser } from './ublas/parser.ts';

const GZIP_MAGIC = '\x1f\x8b';
/** How much of a text is looked at to tell its format. */
const TEXT_START_BYTES = 4096;
const ZIP_MAGICS = ['PK\x03\x04', 'PK\x05\x06'];

/** The checked options that bear on the readers. */
export interface Request extends Selection {
  readonly order: Order | undefined;
  /** The option that made the selection, if any did. */
  readonly selector: string | undefined;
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
  request: Request,
): Promise<Found> {
  const { order, selector, signal } = request;
  const start = (await stream.peek(512)).toString('latin1');
  if (start === '')
    throw reading.broken('the file is empty. Check the program or the download that wrote it.');
  if (ZIP_MAGICS.includes(start.slice(0, 4)))
    return readNpz(reading, seekable ?? (await collected(reading, stream)), request, signal);
  const isNpy = start.startsWith(NPY_MAGIC);
  if (!isNpy) refuseForeignBytes(reading, start);
  if (selector !== undefined)
    throw reading.error('ARGUMENT', `the option ${selector} is for an .npz, and this is none.`);
  if (isNpy) return readNpy(reading, stream);

  const text = new ByteStream(utf8Of(reading, stream), undefined, signal);
  const head = (await text.peek(TEXT_START_BYTES)).toString('latin1');
  refuseForeignText(reading, head, head.length < TEXT_START_BYTES);
  const isUblas = /^\s*\[/.test(head);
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
