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

test('the option members decides the type of each member of a record', async () => {
  const record = await load('a', {
    as: 'record',
    members: {
      A: { as: 'sparse-matrix', dtype: 'float32' },
      x: { as: 'vector' },
      n: { as: 'scalar', dtype: 'int64' },
    },
  });
  expectTypeOf(record).toEqualTypeOf<{ A: CompressedMatrix<'float32'>; x: Vector<DType>; n: bigint }>();
  const { x, y } = await load('a', { dtype: 'float64', members: { x: { as: 'matrix' }, y: {} } });
  expectTypeOf(x).toEqualTypeOf<Matrix<'float64'>>();
  expectTypeOf(y).toEqualTypeOf<Vector<'float64'> | Matrix<'float64'> | number>();
  // @ts-expect-error: a record holds no record.
  await load('a', { members: { x: { as: 'record' } } });
});

test('headings in the option columns are the keys of a record of vectors', async () => {
  const record = await load('a', { as: 'record', columns: ['x', 'y'], dtype: 'float32', decimal: ',' });
  expectTypeOf(record).toEqualTypeOf<Record<'x' | 'y', Vector<'float32'>>>();
  expectTypeOf(await load('a', { as: 'matrix', columns: [0, 'y'] })).toEqualTypeOf<Matrix<DType>>();
  // @ts-expect-error: a decimal mark is a point or a comma.
  await load('a', { decimal: ';' });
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
