// Detects a file's format from its first bytes, and runs its reader.
import type { Order } from '../core/shape.ts';
import { ByteStream, joined, type Seekable, seekableBytes } from './core/byte-stream.ts';
import { gunzipped } from './core/compression.ts';
import { refuseForeignBytes, refuseForeignText, TEXT_START_BYTES } from './core/foreign.ts';
import type { FileContent, ReadContext } from './core/read-context.ts';
import { isTable } from './csv/detection.ts';
import { TABLE_KEYS, type TableRequest } from './csv/options.ts';
import { CsvParser } from './csv/parser.ts';
import { MatrixMarketParser } from './matrix-market/parser.ts';
import { NPY_MAGIC } from './numpy/npy-header.ts';
import { readNpy } from './numpy/read-npy.ts';
import { readNpz, type Selection } from './numpy/read-npz.ts';
import { parseText, utf8Of } from './text/blocks.ts';
import { UblasParser } from './ublas/parser.ts';

const GZIP_MAGIC = '\x1f\x8b';
const ZIP_MAGICS = ['PK\x03\x04', 'PK\x05\x06'];

/** The checked options that the readers use. */
export interface Request extends Selection {
  readonly order: Order | undefined;
  /** The option that made the selection, if any did. */
  readonly selector: string | undefined;
  readonly table: TableRequest;
  readonly signal: AbortSignal | undefined;
}

/** Reads a file of any format. `seekable` has the same bytes as `stream`, if the source allows that. */
export async function readAnyFormat(
  context: ReadContext,
  stream: ByteStream,
  seekable: Seekable | undefined,
  request: Request,
): Promise<FileContent> {
  if ((await stream.peek(2)).toString('latin1') !== GZIP_MAGIC)
    return readPlain(context, stream, seekable, request);
  return new ByteStream(gunzipped(context, stream.rest()), undefined, request.signal).use(
    (plain: ByteStream): Promise<FileContent> => readPlain(context, plain, undefined, request),
  );
}

async function readPlain(
  context: ReadContext,
  stream: ByteStream,
  seekable: Seekable | undefined,
  request: Request,
): Promise<FileContent> {
  const { order, selector, table, signal } = request;
  const tableOption = TABLE_KEYS.find(
    (key): boolean => table[key] !== undefined && !(key === 'columns' && selector === 'members'),
  );
  const refuseOption = (option: string | undefined, format: string): void => {
    if (option !== undefined)
      throw context.error('ARGUMENT', `the option ${option} is for ${format}, and this is none.`);
  };
  const start = (await stream.peek(512)).toString('latin1');
  if (start === '')
    throw context.broken('the file is empty. Check the program or the download that wrote it.');
  if (ZIP_MAGICS.includes(start.slice(0, 4))) {
    // An Excel workbook is a zip archive too, and the error that names it is of more use.
    const content = await readNpz(context, seekable ?? (await collected(context, stream)), request, signal);
    refuseOption(tableOption, 'a table of text');
    return content;
  }
  const refuseOptions = (): void => {
    refuseOption(selector, 'an .npz');
    refuseOption(tableOption, 'a table of text');
  };
  if (start.startsWith(NPY_MAGIC)) {
    refuseOptions();
    return readNpy(context, stream);
  }
  refuseForeignBytes(context, start);

  const text = new ByteStream(utf8Of(context, stream), undefined, signal);
  const head = (await text.peek(TEXT_START_BYTES)).toString('latin1');
  refuseForeignText(context, head, head.length < TEXT_START_BYTES);
  if (isTable(head, tableOption !== undefined || table.isRecord)) {
    if (selector !== 'members') refuseOption(selector, 'an .npz');
    const { default: papa } = await import('papaparse');
    return parseText(context, text.rest(), new CsvParser(context, papa, table, stream.size ?? 0));
  }
  refuseOptions();
  const isUblas = /^\s*\[/.test(head);
  const parser = isUblas
    ? new UblasParser(context)
    : new MatrixMarketParser(context, stream.size ?? 0, order ?? 'row-major');
  return parseText(context, text.rest(), parser);
}

/** A zip archive's directory is at its end, so one that comes as a stream is held in memory. */
async function collected(context: ReadContext, stream: ByteStream): Promise<Seekable> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream.rest()) {
    size += chunk.length;
    context.requireWithin('maxDecompressedBytes', size, 'or more bytes of a streamed archive');
    chunks.push(chunk);
  }
  return seekableBytes(joined(context.caller, chunks));
}
