import { newStorage } from '../backend/storage.ts';
import { dtypeOfList, storageOfList } from '../containers/lists.ts';
import { requireLength, requireShape } from '../containers/making.ts';
import { MatrixExpression } from '../containers/matrix-expression.ts';
import type { DTypeOfValue } from '../containers/operand-types.ts';
import { type DTypeOption, readOptions } from '../containers/options.ts';
import type { Storable } from '../containers/span.ts';
import { VectorExpression } from '../containers/vector-expression.ts';
import { requireIndex } from '../core/arguments.ts';
import type { DType, Value } from '../core/dtype.ts';
import { type Shape, vectorShape } from '../core/shape.ts';
import { layout, type Strided, writeElement } from '../core/strided.ts';
import { arrayNode, type Node, routineNode } from '../graph/node.ts';
import { type Routine, serializable } from '../graph/routine.ts';
import { markSoleElement } from '../sparse/known-zeros.ts';

/**
 * `length` zeros that take no memory.
 * @standalone
 */
export function zeroVector<D extends DType = 'float64'>(
  length: number,
  dtype?: DTypeOption<D>,
): VectorExpression<NoInfer<D>> {
  return new VectorExpression(repeated('zeroVector', requireLength('zeroVector', length), 0, dtype));
}

/**
 * `length` times `value`, in the memory of one.
 * @standalone
 */
export function scalarVector<V extends Value>(length: number, value: V): VectorExpression<DTypeOfValue<V>>;
export function scalarVector<D extends DType>(
  length: number,
  value: Storable<NoInfer<D>>,
  dtype: DTypeOption<D>,
): VectorExpression<D>;
export function scalarVector(length: number, value: Value, dtype?: DTypeOption<DType>): VectorExpression {
  return new VectorExpression(repeated('scalarVector', requireLength('scalarVector', length), value, dtype));
}

/**
 * A vector with a 1 at `index` and zeros elsewhere. It holds no memory.
 * @standalone
 */
export function unitVector<D extends DType = 'float64'>(
  length: number,
  index: number,
  dtype?: DTypeOption<D>,
): VectorExpression<NoInfer<D>> {
  const caller = 'unitVector';
  const shape = requireLength(caller, length);
  requireIndex(caller, index, length);
  return new VectorExpression(overStrip(caller, shape, dtype, length, index));
}

/**
 * A matrix of zeros that takes no memory.
 * @standalone
 */
export function zeroMatrix<D extends DType = 'float64'>(
  rows: number,
  cols: number,
  dtype?: DTypeOption<D>,
): MatrixExpression<NoInfer<D>> {
  return new MatrixExpression(repeated('zeroMatrix', requireShape('zeroMatrix', rows, cols), 0, dtype));
}

/**
 * A matrix with `value` everywhere, in the memory of one element.
 * @standalone
 */
export function scalarMatrix<V extends Value>(
  rows: number,
  cols: number,
  value: V,
): MatrixExpression<DTypeOfValue<V>>;
export function scalarMatrix<D extends DType>(
  rows: number,
  cols: number,
  value: Storable<NoInfer<D>>,
  dtype: DTypeOption<D>,
): MatrixExpression<D>;
export function scalarMatrix(
  rows: number,
  cols: number,
  value: Value,
  dtype?: DTypeOption<DType>,
): MatrixExpression {
  return new MatrixExpression(
    repeated('scalarMatrix', requireShape('scalarMatrix', rows, cols), value, dtype),
  );
}

/**
 * The identity matrix of order `size`. It holds no memory, and takes that of two rows while it is evaluated.
 * @standalone
 */
export function identity<D extends DType = 'float64'>(
  size: number,
  dtype?: DTypeOption<D>,
): MatrixExpression<NoInfer<D>> {
  const shape = requireShape('identity', size, size);
  return new MatrixExpression(overStrip('identity', shape, dtype, 2 * size + 1, size));
}

function repeated(caller: string, shape: Shape, value: unknown, dtype: DTypeOption<DType> | undefined): Node {
  const held = readOptions(caller, dtype, ['dtype']).dtype ?? dtypeOfList(caller, [value]);
  return arrayNode(layout(storageOfList(caller, [value], held), shape, 0, 0, 0));
}

/** A view of `length` zeros with a 1 at `index`, which are made at evaluation. */
function overStrip(
  name: string,
  shape: Shape,
  given: DTypeOption<DType> | undefined,
  length: number,
  index: number,
): Node {
  const { dtype = 'float64' } = readOptions(name, given, ['dtype']);
  return routineNode(stripRoutine(name, dtype, shape, length, index), dtype, shape, []);
}

const stripRoutine = serializable(
  'strip',
  (name: string, dtype: DType, shape: Shape, length: number, index: number): Routine => ({
    name,
    isView: true,
    run(): Strided {
      const strip = newStorage(name, dtype, vectorShape(length));
      writeElement(name, strip, index, 1);
      markSoleElement(strip.memory, index);
      // Each row of a matrix is a window on the strip, one position further left than the last.
      return shape.rank === 1 ? strip : layout(strip, shape, index, -1, 1);
    },
  }),
);
