// A Piscina pool whose threads all search one matrix, of which there is one copy.
import { parseArgs } from 'node:util';
import { Matrix, toMessage, Vector } from 'lanewise';
import { Piscina } from 'piscina';
import type { Shared } from './nearest.ts';

const DIMENSIONS = 64;
const QUERIES = 16;

const { values } = parseArgs({ options: { rows: { type: 'string', default: '200000' } } });
const rows = Number(values.rows);
const points = Matrix.wrap(
  Vector.random(rows * DIMENSIONS, { shared: true, seed: 1 }).data,
  rows,
  DIMENSIONS,
);

const pool = new Piscina<number, number>({
  filename: new URL('nearest.js', import.meta.url).href,
  workerData: { points: toMessage(points) } satisfies Shared,
  // The pool has one thread for each core, so each call uses one thread.
  env: { ...process.env, LANEWISE_THREADS: '1' },
});
const queries = Array.from({ length: Math.min(QUERIES, rows) }, (_, index) => index);
const found = await Promise.all(queries.map((index) => pool.run(index)));
for (const index of queries) console.log(`The nearest to point ${index} is ${found[index]}`);
await pool.destroy();
