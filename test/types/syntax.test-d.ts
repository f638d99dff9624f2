import {
  accelerate,
  assign,
  compile,
  expr,
  Matrix,
  type MatrixExpression,
  type VectorExpression,
} from 'lanewise';
import { expectTypeOf, test } from 'vitest';

const doubles = new Float64Array(2);
const floats = new Float32Array(2);

test("an accelerated function takes an operand for each of the function's parameters", () => {
  const kernel = accelerate((a, b) => Math.sqrt(a * a + b * b));
  expectTypeOf(kernel(floats, 2)).toEqualTypeOf<Float64Array<ArrayBuffer>>();
  expectTypeOf(kernel(1, 2)).toEqualTypeOf<number>();
  expectTypeOf(kernel(Matrix.zeros(2, 2), 2)).toEqualTypeOf<Matrix<'float64'>>();
  expectTypeOf(kernel.into(floats, doubles, [1, 2])).toEqualTypeOf<typeof floats>();
  expectTypeOf(kernel.async(floats, 2, { signal: AbortSignal.abort() })).resolves.toEqualTypeOf<
    typeof doubles
  >();
  const typed = accelerate((x: number, gain = 1) => x * Number(gain), { precision: 'float32' });
  expectTypeOf(typed(doubles)).toEqualTypeOf<typeof floats>();
  // @ts-expect-error: one operand too many
  typed(doubles, 1, 1);
  // @ts-expect-error: one operand too few
  accelerate((a: number, b: number) => a + b)(doubles);
  // @ts-expect-error: a string is no operand
  kernel(doubles, '2');
});

test('expr has the type of float arithmetic on its values, or the one that is stated', () => {
  expectTypeOf(expr`${2} * ${floats}`).toExtend<VectorExpression<'float32'>>();
  expectTypeOf(expr`${Matrix.zeros(2, 2)} + 1`).toExtend<MatrixExpression<'float64'>>();
  expectTypeOf(expr`${1} + ${2}`).toEqualTypeOf<number>();
  expectTypeOf(expr<number>`sum(${doubles})`).toEqualTypeOf<number>();
  expectTypeOf(assign(floats, expr`sin(${doubles})`)).toEqualTypeOf<typeof floats>();
  expectTypeOf(compile((x) => expr`${x} * 2`)(doubles).get(0)).toEqualTypeOf<number>();
});
