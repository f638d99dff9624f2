import { type Compressed, compressed, countingIndices, mapIndices, newIndices } from '../core/compressed.ts';
import { matrixShape } from '../core/shape.ts';
import { evaluateFused } from '../fusion/evaluate.ts';
import { cast } from '../graph/conversion.ts';
import { arrayNode, type Node } from '../graph/node.ts';
import { EVERYTHING, Reduction, type Scope } from '../graph/reductions.ts';
import { inOrder, outerIndicesOf } from './reorder.ts';
import { reduceSegments } from './segments.ts';
import { sortCoordinates, withoutRepeats } from './triplets.ts';
import { gathered } from './values.ts';

/** `a b` for integers and for precise products: every product of two entries is listed, and each element is a `dot`. */
export function multiplyByTerms(
  caller: string,
  left: Compressed,
  right: Compressed,
  precise: boolean,
): Compressed {
  const [a, b] = [inOrder(caller, left, 'row-major'), inOrder(caller, right, 'row-major')];
  const count = a.indices.reduce((sum, k) => sum + b.indptr[k + 1] - b.indptr[k], 0);
  const [fromA, fromB] = [newIndices(caller, count), newIndices(caller, count)];
  for (let p = 0, term = 0; p < a.indices.length; p++) {
    for (let q = b.indptr[a.indices[p]]; q < b.indptr[a.indices[p] + 1]; q++, term++) {
      fromA[term] = p;
      fromB[term] = q;
    }
  }
  const outers = outerIndicesOf(caller, a);
  const coordinates = {
    rows: mapIndices(caller, fromA, (p) => outers[p]),
    cols: mapIndices(caller, fromB, (q) => b.indices[q]),
  };
  const sorted = sortCoordinates(caller, matrixShape(a.rows, b.cols), 'row-major', coordinates);
  const { pattern, runs = countingIndices(caller, count + 1) } = withoutRepeats(caller, sorted.pattern);
  const terms = (x: Compressed, entries: Int32Array): Node => {
    const positions = mapIndices(caller, sorted.sources, (term) => entries[term]);
    return arrayNode(gathered(caller, x.values, positions));
  };
  const reduce: Scope['reduce'] = (name, dtype, operands) =>
    arrayNode(reduceSegments(caller, name, dtype, operands, runs));
  const reduction = new Reduction(caller, precise, { ...EVERYTHING, reduce });
  const sums = reduction.dot(terms(a, fromA), terms(b, fromB));
  return compressed(pattern, evaluateFused(caller, cast(caller, sums, a.dtype)));
}
