import { allocate } from '../backend/allocate.ts';
import type { DType } from '../core/dtype.ts';
import type { Order, Shape } from '../core/shape.ts';
import { packed, type Resizable } from '../core/strided.ts';

/** New contiguous storage, full of zeros. */
export function newStorage(
  caller: string,
  dtype: DType,
  shape: Shape,
  shared = false,
  order: Order = 'row-major',
): Resizable {
  const size = shape.rows * shape.cols;
  return packed(dtype, { data: allocate(caller, dtype, size, shared), size, growable: true }, shape, order);
}
