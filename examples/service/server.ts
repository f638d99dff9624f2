import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import { type Matrix, norm2 } from 'lanewise';
import { DIMENSIONS, rank } from './embeddings.ts';

const MOST_BODY_BYTES = 64 * 1024;
const MOST_MATCHES = 100;
/** Lanewise queues whatever it is given, so it is the server that has to turn work away. */
const MOST_UNDER_WAY = 64;

/** A request that is turned down. */
class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Answers `POST /rank` with `{ "vector": [...], "count": 10 }` by the nearest of `embeddings`. */
export function rankingServer(embeddings: Matrix<'float32'>): Server {
  let underWay = 0;
  return createServer(async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    // A client that hangs up takes its work with it.
    const hangUp = new AbortController();
    response.on('close', () => hangUp.abort());
    try {
      if (++underWay > MOST_UNDER_WAY) throw new Refusal(503, 'Too many queries are under way.');
      const { query, count } = await readQuery(request);
      reply(response, 200, { matches: await rank(embeddings, query, count, hangUp.signal) });
    } catch (error) {
      if (hangUp.signal.aborted) return;
      if (error instanceof Refusal) return reply(response, error.status, { error: error.message });
      console.error(error);
      reply(response, 500, { error: 'The query failed.' });
    } finally {
      underWay--;
    }
  });
}

async function readQuery(request: IncomingMessage): Promise<{ query: Float32Array; count: number }> {
  if (request.method !== 'POST' || request.url !== '/rank')
    throw new Refusal(404, 'There is only POST /rank.');
  if (!(Number(request.headers['content-length']) <= MOST_BODY_BYTES))
    throw new Refusal(413, `The body needs a Content-Length of at most ${MOST_BODY_BYTES}.`);
  const body = await json(request).catch((): never => {
    throw new Refusal(400, 'The body is not JSON.');
  });
  const { vector, count = 10 }: { vector?: unknown; count?: unknown } = Object(body);
  if (typeof count !== 'number' || !Number.isInteger(count) || count < 1 || count > MOST_MATCHES)
    throw new Refusal(400, `count is a whole number from 1 to ${MOST_MATCHES}.`);
  const areNumbers = Array.isArray(vector) && vector.every((element) => typeof element === 'number');
  const query = Float32Array.from(areNumbers ? vector : []);
  const length = norm2(query);
  if (query.length !== DIMENSIONS || !(length > 0 && length < Infinity))
    throw new Refusal(400, `vector is ${DIMENSIONS} numbers in the range of float32, not all zero.`);
  return { query, count };
}

function reply(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
}
