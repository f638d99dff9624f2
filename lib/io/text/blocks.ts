// Text in any encoding that a file marks, as UTF-8 in blocks that a scanner can take.
import { TextDecoder } from 'node:util';
import type { ByteStream } from '../core/byte-stream.ts';
import type { ReadContext } from '../core/read-context.ts';
import { LF } from './scanner.ts';

const BYTE_ORDER_MARK = Buffer.from('\ufeff');

/** No line of Matrix Market data and no number is anywhere near this long. */
const MAX_UNBROKEN_BYTES = 1 << 20;

/** A reader of a text format. */
export interface TextParser<R> {
  /** The table of the bytes after which a block may end. */
  readonly breaks: Uint8Array;
  /** The most bytes between two breaks, if that is not 1 MiB. */
  readonly maxUnbrokenBytes?: number;
  /** The line that it has reached. */
  readonly line: number;
  /** Reads a block that is not empty. */
  feed(block: Buffer): void;
  /** A short replacement for `start`, the start of a very long block, if its content is ignored. */
  abridge?(start: Buffer): Buffer | undefined;
  /** What the text held, once it has ended. */
  finish(): R;
}

/** The text of a file as UTF-8 without a byte-order mark. A legacy code page passes as it is: its digits are ASCII. */
export async function* utf8Of(context: ReadContext, stream: ByteStream): AsyncGenerator<Buffer> {
  const [a, b, c, d] = await stream.peek(4);
  if ((a === 0 && b === 0 && c !== 0) || (a !== 0 && c === 0 && d === 0))
    throw context.broken(
      'this is UTF-32 or no text at all. Text must be ASCII, UTF-8 or UTF-16. For raw numbers, pass a TypedArray over them to span.',
    );
  const isLittleEndian = (a === 0xff && b === 0xfe) || (a !== 0 && b === 0);
  const isBigEndian = (a === 0xfe && b === 0xff) || (a === 0 && b !== 0);
  if (isLittleEndian || isBigEndian) {
    const decoder = new TextDecoder(isBigEndian ? 'utf-16be' : 'utf-16le');
    for await (const chunk of stream.rest()) yield Buffer.from(decoder.decode(chunk, { stream: true }));
    yield Buffer.from(decoder.decode());
  } else {
    while (BYTE_ORDER_MARK.equals(await stream.peek(3))) await stream.take(3);
    yield* stream.rest();
  }
}

/** Runs `parser` over text that comes in pieces cut anywhere. */
export async function parseText<R>(
  context: ReadContext,
  chunks: AsyncIterable<Buffer>,
  parser: TextParser<R>,
): Promise<R> {
  const { breaks, maxUnbrokenBytes = MAX_UNBROKEN_BYTES } = parser;
  let pending: Buffer[] = [];
  let pendingBytes = 0;
  for await (const chunk of chunks) {
    let end = chunk.length;
    while (end > 0 && breaks[chunk[end - 1]] === 0) end--;
    if (end > 0) {
      // Only the piece that straddles two chunks is copied.
      let start = 1;
      while (breaks[chunk[start - 1]] === 0) start++;
      parser.feed(Buffer.concat([...pending, chunk.subarray(0, start)]));
      if (start < end) parser.feed(chunk.subarray(start, end));
      [pending, pendingBytes] = [[], 0];
    }
    pending.push(chunk.subarray(end));
    pendingBytes += chunk.length - end;
    if (pendingBytes > maxUnbrokenBytes) {
      const short = parser.abridge?.(Buffer.concat(pending));
      if (short === undefined)
        throw context.broken(`more than ${maxUnbrokenBytes} bytes follow without a break.`, parser.line);
      [pending, pendingBytes] = [[short], short.length];
    }
  }
  if (pendingBytes > 0) parser.feed(Buffer.concat([...pending, Buffer.of(LF)]));
  return parser.finish();
}
