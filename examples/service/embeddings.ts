import { divAssign, evalAsync, Matrix, matmul, span, Vector } from 'lanewise';

/** The dimension of an embedding. */
export const DIMENSIONS = 384;

/** An embedding's row, and its cosine with a query. */
export interface Match {
  readonly id: number;
  readonly score: number;
}

/** Random unit vectors, in place of a model's output. Their memory is shared, so no query copies it. */
export function randomEmbeddings(count: number): Matrix<'float32'> {
  const { data } = Vector.random(count * DIMENSIONS, {
    dtype: 'float32',
    shared: true,
    seed: 1,
    low: -1,
    high: 1,
  });
  const embeddings = Matrix.wrap(data, count, DIMENSIONS);
  for (const row of embeddings) divAssign(row, row.norm2());
  return embeddings;
}

/** The `count` embeddings that are nearest to `query`, best first. */
export async function rank(
  embeddings: Matrix<'float32'>,
  query: Float32Array,
  count: number,
  signal: AbortSignal,
): Promise<Match[]> {
  const direction = span(query).div(span(query).norm2());
  const scores = await evalAsync(matmul(embeddings, direction), { signal });
  return best(scores.data, count);
}

function best(scores: Float32Array, count: number): Match[] {
  const matches: Match[] = [];
  let least = -Infinity;
  for (let id = 0; id < scores.length; id++) {
    const score = scores[id];
    if (score <= least) continue;
    matches.splice(matches.findLastIndex((match) => match.score >= score) + 1, 0, { id, score });
    if (matches.length > count) matches.pop();
    if (matches.length === count) least = matches[count - 1].score;
  }
  return matches;
}
