import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import { type Matrix, norm2 } from 'lanewise';
import { DIMENSIONS, rank } from './embeddings.ts';

const MAX_BODY_BYTES = 64 * 1024;
const MAX_MATCHES = 100;
/** Lanewise's queue is unbounded, so the server must shed load. */
const MAX_IN_FLIGHT = 64;

/** A rejected request, with its HTTP status. */
class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Answers `POST /rank` with `{ "vector": [...], "count": 10 }` by the nearest of `embeddings`. */
export function rankingServer(embeddings: Matrix<'float32'>): Server {
  let inFlight = 0;
  return createServer(async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    // A client that disconnects cancels its query.
    const disconnect = new AbortController();
    response.on('close', () => disconnect.abort());
    try {
      if (++inFlight > MAX_IN_FLIGHT) throw new HttpError(503, 'Too many queries are under way.');
      const { query, count } = await readQuery(request);
      reply(response, 200, { matches: await rank(embeddings, query, count, disconnect.signal) });
    } catch (error) {
      if (disconnect.signal.aborted) return;
      if (error instanceof HttpError) return reply(response, error.status, { error: error.message });
      console.error(error);
      reply(response, 500, { error: 'The query failed.' });
    } finally {
      inFlight--;
    }
  });
}

async function readQuery(request: IncomingMessage): Promise<{ query: Float32Array; count: number }> {
  if (request.method !== 'POST' || request.url !== '/rank')
    throw new HttpError(404, 'There is only POST /rank.');
  if (!(Number(request.headers['content-length']) <= MAX_BODY_BYTES))
    throw new HttpError(413, `The body needs a Content-Length of at most ${MAX_BODY_BYTES}.`);
  const body = await json(request).catch((): never => {
    throw new HttpError(400, 'The body is not JSON.');
  });
  const { vector, count = 10 }: { vector?: unknown; count?: unknown } = Object(body);
  if (typeof count !== 'number' || !Number.isInteger(count) || count < 1 || count > MAX_MATCHES)
    throw new HttpError(400, `count is a whole number from 1 to ${MAX_MATCHES}.`);
  const areNumbers = Array.isArray(vector) && vector.every((element) => typeof element === 'number');
  const query = Float32Array.from(areNumbers ? vector : []);
  const length = norm2(query);
  if (query.length !== DIMENSIONS || !(length > 0 && length < Infinity))
    throw new HttpError(400, `vector is ${DIMENSIONS} numbers in the range of float32, not all zero.`);
  return { query, count };
}

function reply(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
}
