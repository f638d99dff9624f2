import { pipeline, Readable, type Transform } from 'node:stream';
import { createGunzip, createGzip, createInflateRaw } from 'node:zlib';
import { errorCode, messageOf } from '../../core/builtins.ts';
import { CHUNK_BYTES, type Chunks } from './byte-stream.ts';
import type { ReadContext } from './read-context.ts';

/** What gzip data holds. Its checksum is tested at the end, so a reader must go that far. */
export async function* gunzipped(context: ReadContext, chunks: Chunks): AsyncGenerator<Buffer> {
  let total = 0;
  for await (const chunk of decompressed(context, chunks, createGunzip({ chunkSize: CHUNK_BYTES }))) {
    total += chunk.length;
    context.requireWithin('maxDecompressedBytes', total, 'or more decompressed bytes');
    yield chunk;
  }
}

/** What a deflated member of a zip archive holds. */
export function inflated(context: ReadContext, chunks: Chunks): AsyncIterable<Buffer> {
  return decompressed(context, chunks, createInflateRaw({ chunkSize: CHUNK_BYTES }));
}

/** `chunks` as gzip data. */
export function gzipped(chunks: Chunks): AsyncIterable<Buffer> {
  return through(chunks, createGzip({ chunkSize: CHUNK_BYTES }));
}

async function* decompressed(
  context: ReadContext,
  chunks: Chunks,
  decoder: Transform,
): AsyncGenerator<Buffer> {
  try {
    yield* through(chunks, decoder);
  } catch (error) {
    if (!errorCode(error)?.startsWith('Z_')) throw error;
    throw context.broken(`the compressed data is damaged or cut short (${messageOf(error)}).`);
  }
}

function through(chunks: Chunks, transform: Transform): AsyncIterable<Buffer> {
  // An error destroys the transform, and so reaches whoever iterates over it.
  return pipeline(Readable.from(chunks, { objectMode: false }), transform, (): void => {});
}
