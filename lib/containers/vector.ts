import { requireCount } from '../core/arguments.ts';
import type { DType } from '../core/dtype.ts';
import { vectorShape } from '../core/shape.ts';
import { arrayNode } from '../graph/node.ts';
import { materialize, store } from '../plan/evaluate.ts';
import { newStorage } from '../plan/storage.ts';
import { dtypeOfList, storageOfList } from './lists.ts';
import { toArrayNode } from './operand.ts';
import type { ArrayOperand, DTypeOf } from './operand-types.ts';
import { type ContainerOptions, readOptions } from './options.ts';
import { Span } from './span.ts';

/** A vector that owns its memory, which is aligned to 64 bytes. */
export class Vector<D extends DType = DType> extends Span<D> {
  /** A copy of `values`. It keeps their dtype unless it is given another. */
  static from<X extends ArrayOperand, D extends DType = DTypeOf<X>>(
    values: X,
    options?: D | ContainerOptions<D>,
  ): Vector<NoInfer<D>> {
    const caller = 'Vector.from';
    const { dtype, shared } = readOptions(caller, options);
    if (Array.isArray(values)) {
      return new Vector(storageOfList(caller, values, dtype ?? dtypeOfList(caller, values), shared));
    }
    const source = materialize(caller, toArrayNode(caller, values));
    const storage = newStorage(caller, dtype ?? source.dtype, vectorShape(source.cols), shared);
    store(caller, storage, arrayNode(source));
    return new Vector(storage);
  }

  /** `length` zeros, of float64 unless another dtype is given. */
  static zeros<D extends DType = 'float64'>(
    length: number,
    options?: D | ContainerOptions<D>,
  ): Vector<NoInfer<D>> {
    const caller = 'Vector.zeros';
    const { dtype = 'float64', shared } = readOptions(caller, options);
    return new Vector(newStorage(caller, dtype, vectorShape(requireCount(caller, 'length', length)), shared));
  }
}
