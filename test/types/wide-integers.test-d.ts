import * as lw from 'lanewise';
import { expectTypeOf, test } from 'vitest';

const A = lw.Matrix.zeros(2, 3);
const counts = A.gt(2).sum({ axis: 0 });
const unsigned = new BigUint64Array(3);

test('division, float functions and comparisons take a number beside a 64-bit integer', () => {
  type Floats = lw.VectorExpression<'float64'>;
  expectTypeOf(counts.div(2)).toEqualTypeOf<Floats>();
  expectTypeOf(lw.div(1, unsigned)).toEqualTypeOf<Floats>();
  expectTypeOf(counts.pow(0.5)).toEqualTypeOf<Floats>();
  expectTypeOf(counts.toUnit(0, 2)).toEqualTypeOf<Floats>();
  expectTypeOf(lw.expr`${counts} / ${2}`).toEqualTypeOf<Floats>();
  expectTypeOf(counts.gt(0)).toEqualTypeOf<lw.VectorExpression<'bool'>>();
  expectTypeOf(counts.div({ re: 0, im: 1 }).dtype).toEqualTypeOf<'complex128'>();
  expectTypeOf(counts.add(2n).shiftLeft(1).dtype).toEqualTypeOf<'int64'>();
});

test('what throws beside a 64-bit integer does not compile', () => {
  // @ts-expect-error
  counts.add(2);
  // @ts-expect-error
  lw.mul(0.5, unsigned);
  // @ts-expect-error
  lw.sub([1n], 1);
  // @ts-expect-error
  counts.floorDiv(2);
  // @ts-expect-error
  counts.mul({ re: 0, im: 1 });
  // @ts-expect-error
  counts.fma(2, 1n);
  // @ts-expect-error
  counts.clamp(0, 1n);
  // @ts-expect-error
  lw.where(counts, counts, 0);
  // @ts-expect-error
  lw.addAssign(unsigned, 1);
  // @ts-expect-error
  lw.CompressedMatrix.from(A.cast('int64')).mul(2);
  // @ts-expect-error
  lw.compile((x) => x.cast('int64').maximum(0));
});

test('a dtype that is generic or unknown takes a number', () => {
  const generic = <D extends lw.DType>(x: lw.Vector<D>) => x.add(2).mul(0.5).sub(x).fma;
  const integer = <D extends lw.IntegerDType>(x: lw.Span<D>) => lw.where(x, x.clamp(0, 1), 0);
  const updated = <T extends lw.Target>(x: T): T => lw.mulAssign(x, 2);
  const operands = <X extends lw.Operand, Y extends lw.Operand>(x: X, y: Y) => [lw.add(x, 1), lw.add(1, y)];
  const scaled = <K extends number | bigint>(k: K) => counts.mul(k);
  const unknown = (x: lw.Vector, y: lw.TypedArray, z: lw.Operand, k: number | bigint) => [
    x.add(2),
    lw.mul(y, 2),
    lw.add(z, z),
    counts.add(k),
    lw.add(JSON.parse('[1]'), 1),
    counts.add(JSON.parse('1')),
  ];
  expectTypeOf([generic, integer, updated, operands, scaled, unknown]).toBeArray();
});

test('JSON has numbers and strings for 64-bit integers', () => {
  expectTypeOf(counts.toJSON()).toEqualTypeOf<(number | string)[]>();
  expectTypeOf(A.cast('uint64').toJSON()).toEqualTypeOf<(number | string)[][]>();
  expectTypeOf(A.toJSON()).toEqualTypeOf<number[][]>();
  const generic = <D extends lw.FloatDType>(x: lw.Vector<D>): lw.Value<D>[] => x.toJSON();
  expectTypeOf(generic(lw.Vector.of(1))).toEqualTypeOf<number[]>();
});
