import { allocate } from '../backend/allocate.ts';
import type { DType } from '../core/dtype.ts';
import type { Shape } from '../core/shape.ts';
import { layout, type Resizable } from '../core/strided.ts';

/** New contiguous storage, full of zeros. */
export function newStorage(caller: string, dtype: DType, shape: Shape, shared = false): Resizable {
  const size = shape.rows * shape.cols;
  const memory = { data: allocate(caller, dtype, size, shared), size, growable: shape.rank === 1 };
  return layout({ dtype, memory }, shape, 0, shape.rank === 1 ? 0 : shape.cols, 1);
}
