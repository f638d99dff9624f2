// An HTTP service on loopback that ranks embeddings for each query. docs/servers.md shows how to run it.
import { parseArgs } from 'node:util';
import { randomEmbeddings } from './embeddings.ts';
import { rankingServer } from './server.ts';

const { values } = parseArgs({
  options: { rows: { type: 'string', default: '100000' }, port: { type: 'string', default: '8384' } },
});

const embeddings = randomEmbeddings(Number(values.rows));
const server = rankingServer(embeddings).listen(Number(values.port), '127.0.0.1', (): void => {
  const address = server.address();
  const port = typeof address === 'object' ? address?.port : address;
  console.log(`Ranking ${embeddings.rows} embeddings at http://127.0.0.1:${port}/rank`);
});
