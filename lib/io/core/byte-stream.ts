import type { FileHandle } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import { LanewiseError, unexpected } from '../../core/errors.ts';
import { detached, dtypeOfArray, requireAttached } from '../../core/typed-array.ts';
import { throwIfAborted } from '../../workers/abort.ts';

/** How many bytes are handled at a time: few enough to stay in the cache. */
export const CHUNK_BYTES = 1 << 18;

/** Bytes in pieces. */
export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** Bytes that can be read in any order, as those of a zip archive must be. */
export interface Seekable {
  readonly size: number;
  /** `length` bytes from `position`, or fewer at the end. */
  read(position: number, length: number): Promise<Buffer>;
}

/** Bytes that are read once, from the front, with a look ahead. */
export class ByteStream {
  private readonly chunks: AsyncIterator<Buffer>;
  private buffered: Buffer = Buffer.alloc(0);

  constructor(
    chunks: AsyncIterable<Buffer>,
    /** How many bytes there are in all, if that is known from the source and not from a header. */
    readonly size: number | undefined,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  /** The next `count` bytes, or all that are left if they are fewer. They stay in the stream. */
  async peek(count: number): Promise<Buffer> {
    const parts = [this.buffered];
    for (let length = this.buffered.length; length < count; ) {
      const chunk = await this.pull();
      if (chunk === undefined) break;
      parts.push(chunk);
      length += chunk.length;
    }
    if (parts.length > 1) this.buffered = Buffer.concat(parts);
    return this.buffered.subarray(0, count);
  }

  /** As `peek`, but the bytes leave the stream. */
  async take(count: number): Promise<Buffer> {
    const bytes = await this.peek(count);
    this.buffered = this.buffered.subarray(bytes.length);
    return bytes;
  }

  /** All that is left. */
  async *rest(): AsyncGenerator<Buffer> {
    if (this.buffered.length > 0) yield await this.take(this.buffered.length);
    for (let chunk = await this.pull(); chunk !== undefined; chunk = await this.pull()) yield chunk;
  }

  /** Gives the stream to `read`, and releases its source afterwards, on an error too. */
  async use<R>(read: (stream: ByteStream) => Promise<R>): Promise<R> {
    try {
      return await read(this);
    } finally {
      await this.chunks.return?.();
    }
  }

  private async pull(): Promise<Buffer | undefined> {
    throwIfAborted(this.signal);
    const { done, value } = await this.chunks.next();
    return done ? undefined : value;
  }
}

/** The bytes from `start` to below `end`. Each piece is fetched while the one before it is in use. */
export async function* chunksOfRange(source: Seekable, start: number, end: number): AsyncGenerator<Buffer> {
  const fetch = (at: number): Promise<Buffer> => {
    const chunk = source.read(at, Math.max(0, Math.min(CHUNK_BYTES, end - at)));
    // A reader that stops early never sees this piece, nor its error.
    chunk.catch((): void => {});
    return chunk;
  };
  for (let at = start, chunk = await fetch(at); chunk.length > 0; ) {
    at += chunk.length;
    const next = fetch(at);
    yield chunk;
    chunk = await next;
  }
}

/** Copies of a caller's bytes in pieces of bounded size, so that a stream may reuse its buffer. */
export async function* chunksOfBytes(caller: string, source: Chunks): AsyncGenerator<Buffer> {
  for await (const bytes of source) {
    if (dtypeOfArray(bytes) !== 'uint8') throw unexpected('ARGUMENT', caller, 'a stream of bytes', bytes);
    requireAttached(caller, bytes);
    const { length } = bytes;
    for (let start = 0; start < length; start += CHUNK_BYTES) {
      // Bytes in memory never make the reader wait, so the event loop would otherwise be blocked.
      if (start > 0) await setImmediate();
      if (bytes.length < length) throw detached(caller);
      yield Buffer.from(bytes.subarray(start, start + CHUNK_BYTES));
    }
  }
}

/** An open regular file of `size` bytes. Closing it waits for any read that is under way. */
export function seekableFile(file: FileHandle, size: number): Seekable {
  const read = async (position: number, length: number): Promise<Buffer> => {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, position);
    return buffer.subarray(0, bytesRead);
  };
  return { size, read };
}

/** Bytes in memory. */
export function seekableBytes(bytes: Uint8Array): Seekable {
  const read = async (position: number, length: number): Promise<Buffer> =>
    Buffer.from(bytes.subarray(position, position + length));
  return { size: bytes.length, read };
}

/** `chunks` in one array, which shares its buffer with no other. */
export function joined(caller: string, chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const size = chunks.reduce((sum: number, chunk: Uint8Array): number => sum + chunk.length, 0);
  let bytes: Uint8Array<ArrayBuffer>;
  try {
    bytes = new Uint8Array(size);
  } catch (cause) {
    throw new LanewiseError('LIMIT', caller, `cannot hold ${size} bytes in one array. Use a file.`, {
      cause,
    });
  }
  for (let k = 0, at = 0; k < chunks.length; at += chunks[k++].length) bytes.set(chunks[k], at);
  return bytes;
}
