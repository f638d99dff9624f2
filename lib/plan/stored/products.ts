// Products of two packed or sparse operands, which are sparse themselves.

import {
  type Compressed,
  compressed,
  countingIndices,
  mapIndices,
  newIndices,
  transposedCompressed,
} from '../../core/compressed.ts';
import { type DType, isComplex, isFloat } from '../../core/dtype.ts';
import { matrixShape, type Shape } from '../../core/shape.ts';
import { asStoredMatrix, isStored, type Stored } from '../../core/store.ts';
import { cast } from '../../graph/conversion.ts';
import { arrayNode, type Node, type StoredStage, stageNode } from '../../graph/node.ts';
import { portable } from '../../graph/recipe.ts';
import { EVERYTHING, Reduction, type Scope } from '../../graph/reductions.ts';
import { multiplySparse } from '../../sparse/multiply.ts';
import { inOrder, linesOfEntries } from '../../sparse/reorder.ts';
import { sortPlaces, withoutRepeats } from '../../sparse/triplets.ts';
import { gathered } from '../../sparse/values.ts';
import { asSparseVector } from '../../sparse/windows.ts';
import { evaluate } from '../evaluate.ts';
import { requireConformable } from '../multiplications.ts';
import { readAny, toCompressed } from './evaluate.ts';
import { foldSegments } from './segments.ts';
import { storedStage } from './stages.ts';
import { keepingKind, multiplyWide } from './structured-products.ts';

/**
 * The product of two operands of `dtype`. In `matmul` a vector is a row on the left and a column on the right, and in
 * `outer` it is the other way round.
 */
export function sparseProductNode(
  caller: 'matmul' | 'outer',
  operands: readonly Node[],
  dtype: DType,
  shape: Shape,
  precise: boolean,
): Node {
  return stageNode(productStage(caller, dtype, shape.rank, precise), dtype, shape, operands);
}

const productStage = portable(
  'sparse product',
  (caller: string, dtype: DType, rank: 1 | 2, precise: boolean): StoredStage => {
    const read = (settled: readonly Node[]): Stored => {
      const factors = settled.map((operand) => readAny(caller, operand));
      const hasKernel = !precise && (isFloat(dtype) || isComplex(dtype));
      const [x, y] = factors.map((a) => (isStored(a) && a.kind === 'structured' ? a : undefined));
      if (x && y) requireConformable(caller, x, y);
      const wide = x && y && hasKernel ? multiplyWide(caller, x, y) : undefined;
      if (wide !== undefined) return wide;
      const [left, right] = factors.map((factor) => toCompressed(caller, factor));
      const a = asFactor(left, caller === 'outer');
      const b = asFactor(right, caller === 'matmul');
      requireConformable(caller, a, b);
      const product = hasKernel ? multiplySparse(caller, a, b) : multiplyByTerms(caller, a, b, precise);
      if (rank === 2) return x && y ? keepingKind(caller, product, x, y) : product;
      return asSparseVector(caller, right.rank === 1 ? transposedCompressed(product) : product);
    };
    return storedStage({ name: 'sparse product', read, isNew: true });
  },
);

function asFactor(x: Compressed, isColumn: boolean): Compressed {
  return x.rank === 1 && isColumn ? transposedCompressed(x) : asStoredMatrix(x);
}

/** For integers and for precise products: every pair of entries that meet is listed, and each element is a `dot`. */
function multiplyByTerms(caller: string, left: Compressed, right: Compressed, precise: boolean): Compressed {
  const [a, b] = [inOrder(caller, left, 'row-major'), inOrder(caller, right, 'row-major')];
  const count = a.indices.reduce((sum, k) => sum + b.starts[k + 1] - b.starts[k], 0);
  const [fromA, fromB] = [newIndices(caller, count), newIndices(caller, count)];
  for (let p = 0, term = 0; p < a.indices.length; p++) {
    for (let q = b.starts[a.indices[p]]; q < b.starts[a.indices[p] + 1]; q++, term++) {
      fromA[term] = p;
      fromB[term] = q;
    }
  }
  const lines = linesOfEntries(caller, a);
  const places = {
    rows: mapIndices(caller, fromA, (p) => lines[p]),
    cols: mapIndices(caller, fromB, (q) => b.indices[q]),
  };
  const sorted = sortPlaces(caller, matrixShape(a.rows, b.cols), 'row-major', places);
  const { pattern, runs = countingIndices(caller, count + 1) } = withoutRepeats(caller, sorted.pattern);
  const terms = (x: Compressed, entries: Int32Array): Node =>
    arrayNode(
      gathered(
        caller,
        x.values,
        mapIndices(caller, sorted.sources, (term) => entries[term]),
      ),
    );
  const fold: Scope['fold'] = (name, dtype, operands) =>
    arrayNode(foldSegments(caller, name, dtype, operands, runs));
  const sums = new Reduction(caller, precise, { ...EVERYTHING, fold }).dot(terms(a, fromA), terms(b, fromB));
  return compressed(pattern, evaluate(caller, cast(caller, sums, a.dtype)));
}
