import {
  type CompressedMatrix,
  compile,
  evalAsync,
  fromMessage,
  Matrix,
  matmul,
  type Span,
  solveAsync,
  toMessage,
  Vector,
} from 'lanewise';
import { expectTypeOf, test } from 'vitest';

const x = Vector.zeros(3, 'float32');
const A = Matrix.zeros(3, 3, 'float32');
const { signal } = new AbortController();
declare const S: CompressedMatrix<'float64'>;

test('an async call promises what the synchronous one returns', () => {
  expectTypeOf(evalAsync(matmul(A, x), { signal })).toEqualTypeOf<Promise<Vector<'float32'>>>();
  expectTypeOf(A.mul(2).evalAsync()).toEqualTypeOf<Promise<Matrix<'float32'>>>();
  expectTypeOf(evalAsync(() => x.sum())).toEqualTypeOf<Promise<number>>();
  expectTypeOf(evalAsync(() => x.div(x.sum()))).toEqualTypeOf<Promise<Vector<'float32'>>>();
  expectTypeOf(solveAsync(A, x, { signal })).toEqualTypeOf<Promise<Vector<'float32'>>>();
  const scaled = compile((a, gain) => a.mul(gain));
  expectTypeOf(scaled.async(x, 2)).toEqualTypeOf<Promise<Vector<'float32'>>>();
  expectTypeOf(scaled.async(x, 2, { signal })).toEqualTypeOf<Promise<Vector<'float32'>>>();
  // @ts-expect-error A reduction is computed before the call.
  evalAsync(x.sum());
});

test('a message keeps the dtype and the kind', () => {
  expectTypeOf(fromMessage(toMessage(x))).toEqualTypeOf<Span<'float32'>>();
  expectTypeOf(fromMessage(toMessage(A))).toEqualTypeOf<Matrix<'float32'>>();
  expectTypeOf(fromMessage(toMessage(S))).toEqualTypeOf<CompressedMatrix<'float64'>>();
  // @ts-expect-error An expression has no memory.
  toMessage(x.add(1));
});
