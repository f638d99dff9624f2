import { pipeline, Readable, type Transform } from 'node:stream';
import { createGunzip, createGzip, createInflateRaw } from 'node:zlib';
import { errorCode, messageOf } from '../core/builtins.ts';
import { CHUNK_BYTES, type Chunks } from './byte-stream.ts';
import type { Reading } from './reading.ts';

/** What gzip data holds. Its checksum is tested at the end, so a reader must go that far. */
export async function* gunzipped(reading: Reading, chunks: Chunks): AsyncGenerator<Buffer> {
  let total = 0;
  for await (const chunk of decompressed(reading, chunks, createGunzip({ chunkSize: CHUNK_BYTES }))) {
    total += chunk.length;
    reading.requireWithin('maxDecompressedBytes', total, 'or more decompressed bytes');
    yield chunk;
  }
}

/** What a deflated member of a zip archive holds. */
export function inflated(reading: Reading, chunks: Chunks): AsyncIterable<Buffer> {
  return decompressed(reading, chunks, createInflateRaw({ chunkSize: CHUNK_BYTES }));
}

/** `chunks` as gzip data. */
export function gzipped(chunks: Chunks): AsyncIterable<Buffer> {
  return through(chunks, createGzip({ chunkSize: CHUNK_BYTES }));
}

async function* decompressed(reading: Reading, chunks: Chunks, decoder: Transform): AsyncGenerator<Buffer> {
  try {
    yield* through(chunks, decoder);
  } catch (error) {
    if (!errorCode(error)?.startsWith('Z_')) throw error;
    throw reading.broken(`the compressed data is damaged or cut short (${messageOf(error)}).`);
  }
}

function through(chunks: Chunks, transform: Transform): AsyncIterable<Buffer> {
  // An error destroys the transform, and so reaches whoever iterates over it.
  return pipeline(Readable.from(chunks, { objectMode: false }), transform, (): void => {});
}
