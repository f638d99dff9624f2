import * as lw from 'lanewise';
import { expectTypeOf, test } from 'vitest';

const floats = new Float32Array(2);
const A = lw.Matrix.zeros(2, 2);

const softplus = (x: lw.VectorExpression) => x.exp().add(1).log();
const halved = (x: lw.VectorExpression<'float32'>): lw.VectorExpression<'float32'> => x.mul(0.5);
const gram = (a: lw.MatrixExpression<'float64'>) => a.transpose().matmul(a);
const energy = <D extends lw.FloatDType>(x: lw.VectorExpression<D>): number => x.square().sum();
const doubled = <D extends lw.FloatDType>(x: lw.VectorExpression<D>) => x.mul(2);
const peak = (x: lw.VectorOperand<lw.FloatDType>): number => lw.abs(x).max();

test('a function of expressions is called inside compile without a cast', () => {
  expectTypeOf(lw.compile((x) => softplus(x))(floats)).toExtend<lw.Vector>();
  expectTypeOf(lw.compile((x) => halved(x.add(1)))(floats)).toEqualTypeOf<lw.Vector<'float32'>>();
  expectTypeOf(lw.compile(halved)(floats)).toEqualTypeOf<lw.Vector<'float32'>>();
  expectTypeOf(lw.compile((a) => gram(a.mul(2)))(A)).toEqualTypeOf<lw.Matrix<'float64'>>();
  expectTypeOf(lw.compile((a) => energy(a.row(0)) + peak(a))).toBeFunction();
  expectTypeOf(lw.compile((x) => doubled(x))(floats)).toExtend<lw.Vector>();
  expectTypeOf<number>(lw.compile((x) => doubled(x).sum())(floats));
  expectTypeOf(lw.compile((x, y) => halved(x).add(y).sum())(floats, 1)).toEqualTypeOf<number>();
  expectTypeOf(lw.compile((a, x) => gram(a).add(x).mul(a.add(A)))).toBeFunction();
});

test('a traced argument keeps its own type, and a dtype that is known', () => {
  lw.compile((x) => {
    expectTypeOf(x.transpose().view(lw.range(0, 1)).sqrt()).toEqualTypeOf<lw.Traced>();
    expectTypeOf(x.filter(x.gt(0))).toEqualTypeOf<lw.Traced>();
    // @ts-expect-error int8 is not float32
    halved(x.cast('int8'));
    // @ts-expect-error it has no elements yet
    x.get(0);
    // @ts-expect-error nor memory
    lw.assign(x, 1);
    return x.dtype === 'int32' ? x.add(1n) : x;
  });
});
