import { type CompressedMatrix, type DType, Matrix, type Vector } from 'lanewise';
import { type Loaded, load, parseUblas, save, toBytes } from 'lanewise/io';
import { expectTypeOf, test } from 'vitest';

test('the options of load decide its type', async () => {
  expectTypeOf(await load('a')).toEqualTypeOf<Loaded>();
  expectTypeOf(await load('a', { as: 'matrix' })).toEqualTypeOf<Matrix<DType>>();
  expectTypeOf(await load('a', { as: 'sparse-matrix', dtype: 'float32' })).toEqualTypeOf<
    CompressedMatrix<'float32'>
  >();
  expectTypeOf(await load('a', { as: 'scalar', dtype: 'int64' })).toEqualTypeOf<bigint>();
  // @ts-expect-error: only an option can promise a kind.
  const matrix: Matrix = await load('a');
  expectTypeOf(matrix).toBeObject();
});

test('parseUblas gives a dense container unless asked for another', () => {
  expectTypeOf(parseUblas('')).toEqualTypeOf<Vector | Matrix>();
  expectTypeOf(parseUblas('', { as: 'vector', dtype: 'int8' })).toEqualTypeOf<Vector<'int8'>>();
});

test('save takes whatever load gives, formulas and records', async () => {
  await save('a', await load('a'));
  await save('a', { weights: Matrix.zeros(1, 1).mul(2), bias: new Float32Array(1), rate: 0.1 });
  // @ts-expect-error: bytes have no extension to tell the format.
  await toBytes([1], { compress: true });
});
