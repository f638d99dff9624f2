import { span } from '../../containers/borrow.ts';
import { Matrix } from '../../containers/matrix.ts';
import type { Order } from '../../core/shape.ts';
import { assign } from '../../functions/assignment.ts';
import { matmul, transpose } from '../../functions/products.ts';
import type { FactorDType } from '../../linalg/types.ts';
import { type FloatArray, storageOf, uniform } from './operands.ts';
import type { Task } from './task.ts';

/** The rows and the columns of a result, and the depth of its sums. */
export type Extents = readonly [m: number, n: number, k: number];

/** Two factors and an array for their product. */
export type Factors = { readonly a: FloatArray; readonly b: FloatArray; readonly c: FloatArray };

/** Makes random `Factors`. */
export function factors(dtype: FactorDType, [m, n, k]: Extents): Factors {
  const { type, parts } = storageOf(dtype);
  return {
    a: uniform(type, parts * m * k, 1),
    b: uniform(type, parts * k * n, 2),
    c: new type(parts * m * n),
  };
}

/** C = A B, where the factor that `transposed` names is the transpose of what is stored. */
export function gemmTask(dtype: FactorDType, [m, n, k]: Extents, transposed?: 'a' | 'b'): Task<Factors> {
  return {
    operands: () => factors(dtype, [m, n, k]),
    lanewise({ a, b, c }) {
      const A = transposed === 'a' ? transpose(Matrix.wrap(a, k, m, dtype)) : Matrix.wrap(a, m, k, dtype);
      const B = transposed === 'b' ? transpose(Matrix.wrap(b, n, k, dtype)) : Matrix.wrap(b, k, n, dtype);
      const C = Matrix.wrap(c, m, n, dtype);
      return () => {
        assign(C, matmul(A, B));
        return c;
      };
    },
  };
}

/** y = A x, for an A that is stored in either order. */
export function gemvTask(dtype: FactorDType, n: number, order: Order = 'row-major'): Task<Factors> {
  return {
    operands: () => factors(dtype, [n, 1, n]),
    lanewise({ a, b, c }) {
      const A = Matrix.wrap(a, n, n, { dtype, order });
      const [x, y] = [span(b, dtype), span(c, dtype)];
      return () => {
        assign(y, matmul(A, x));
        return c;
      };
    },
  };
}
