import type { DType } from '../core/dtype.ts';
import type { Order, Shape } from '../core/shape.ts';
import { contiguousLayout, type Resizable } from '../core/strided.ts';
import { allocate } from './allocate.ts';

/** `spare`, whatever it holds, if it has this dtype and shape; or else new storage. */
export function spareOrNew(
  caller: string,
  spare: Resizable | undefined,
  dtype: DType,
  shape: Shape,
): Resizable {
  const fits =
    spare?.dtype === dtype &&
    spare.rank === shape.rank &&
    spare.rows === shape.rows &&
    spare.cols === shape.cols;
  return fits ? spare : newStorage(caller, dtype, shape);
}

/** New contiguous storage, full of zeros. */
export function newStorage(
  caller: string,
  dtype: DType,
  shape: Shape,
  shared = false,
  order: Order = 'row-major',
): Resizable {
  const size = shape.rows * shape.cols;
  const memory = { data: allocate(caller, dtype, size, shared), size, growable: true };
  return contiguousLayout(dtype, memory, shape, order);
}
