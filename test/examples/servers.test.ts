import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { DIMENSIONS, randomEmbeddings } from '../../examples/service/embeddings.ts';
import { Vector } from '../../lib/index.ts';
import { root } from '../../tools/build/paths.ts';

const program = (name: string) => join(root, 'build/programs/examples', name, 'main.js');
const ROWS = 500;

describe('the ranking service', () => {
  let service: ChildProcess;
  let url: string;
  beforeAll(async () => {
    service = spawn(process.execPath, [program('service'), '--rows', `${ROWS}`, '--port', '0'], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const [line] = await Promise.race([once(service.stdout, 'data'), once(service, 'exit')]);
    [url] = /http:\/\/127\.0\.0\.1:\d+\/rank/.exec(line);
  });
  afterAll(() => service.kill());

  const post = (body) =>
    fetch(url, { method: 'POST', body: typeof body === 'string' ? body : JSON.stringify(body) });
  const query = (seed) => Array.from({ length: DIMENSIONS }, (_, i) => Math.sin(seed * i + 1));

  test('ranks as a plain loop does, for several clients at once', async () => {
    const rows = randomEmbeddings(ROWS).toArray();
    const client = async (seed) => {
      const vector = query(seed);
      const cosine = (row) =>
        row.reduce((sum, value, i) => sum + value * vector[i], 0) /
        Math.hypot(...vector) /
        Math.hypot(...row);
      const expected = rows.map((row, id) => ({ id, score: cosine(row) })).sort((a, b) => b.score - a.score);
      const { matches } = await (await post({ vector, count: 5 })).json();
      expect(matches).toEqual(
        expected.slice(0, 5).map(({ id, score }) => ({ id, score: expect.closeTo(score, 5) })),
      );
    };
    await Promise.all([1, 2, 3, 4].map(client));
  });

  test.each([
    [400, '{'],
    [400, 'null'],
    [400, { vector: [1, 2] }],
    [400, { vector: query(1).fill(0) }],
    [400, { vector: query(1).fill(1e300) }],
    [400, { vector: query(1), count: 0 }],
    [413, ' '.repeat(70_000)],
  ])('answers %i to a bad query (%#)', async (status, body) => {
    const response = await post(body);
    expect([response.status, await response.json()]).toEqual([status, { error: expect.any(String) }]);
  });
});

test('the Piscina pool finds the neighbours that a plain loop finds', () => {
  const { stdout, stderr, status } = spawnSync(process.execPath, [program('pool'), '--rows', `${ROWS}`], {
    encoding: 'utf8',
  });
  const values = Vector.random(ROWS * 64, { seed: 1 }).toArray();
  const points = Array.from({ length: ROWS }, (_, i) => values.slice(64 * i, 64 * (i + 1)));
  const lines = points.slice(0, 16).map((p, index) => {
    const distances = points.map((q) =>
      p === q ? Infinity : Math.hypot(...q.map((value, k) => value - p[k])),
    );
    return `The nearest to point ${index} is ${distances.indexOf(Math.min(...distances))}\n`;
  });
  expect({ stdout, stderr, status }).toEqual({ stdout: lines.join(''), stderr: '', status: 0 });
});
