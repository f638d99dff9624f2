// Reading and writing a descriptor that is already open. Opening its path anew would fail for a socket, and would
// lose a file's offset.
import { read, write } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { errorCode } from '../core/builtins.ts';
import { throwIfAborted } from '../workers/abort.ts';
import { CHUNK_BYTES } from './core/byte-stream.ts';

/** How often a transfer is tried again at once, and then the longest pause between two tries. */
const EAGER_TRIES = 8;
const MAX_PAUSE_MS = 20;

/** The bytes of an open pipe, socket or device, up to their end. */
export async function* chunksOfDescriptor(
  fd: number,
  signal: AbortSignal | undefined,
): AsyncGenerator<Buffer> {
  for (;;) {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    const { bytesRead } = await whenReady(
      (): Promise<{ bytesRead: number }> => promisify(read)(fd, buffer, 0, CHUNK_BYTES, null),
      signal,
    );
    if (bytesRead === 0) return;
    yield buffer.subarray(0, bytesRead);
  }
}

/** Writes `chunks` at the descriptor's offset, after whatever `console.log` has queued for it. It stays open. */
export async function writeToDescriptor(
  fd: number,
  chunks: AsyncIterable<Uint8Array>,
  signal: AbortSignal | undefined,
): Promise<void> {
  const stream = fd === 1 ? process.stdout : fd === 2 ? process.stderr : undefined;
  if (stream?.writableLength) await new Promise((resolve): unknown => stream.write('', resolve));
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; ) {
      const { bytesWritten } = await whenReady(
        (): Promise<{ bytesWritten: number }> => promisify(write)(fd, chunk.subarray(at)),
        signal,
      );
      at += bytesWritten;
    }
  }
}

/** Node makes its standard streams non-blocking, and has no call that waits on a bare descriptor, so this polls. */
async function whenReady<R>(transfer: () => Promise<R>, signal: AbortSignal | undefined): Promise<R> {
  for (let tries = 1; ; tries++) {
    try {
      return await transfer();
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
    }
    if (tries > EAGER_TRIES) await setTimeout(Math.min(tries - EAGER_TRIES, MAX_PAUSE_MS));
    throwIfAborted(signal);
  }
}
