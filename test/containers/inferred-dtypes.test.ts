import { expect } from 'vitest';
import * as lw from '../../lib/index.ts';
import { MATRIX_KINDS, VECTOR_KINDS } from '../sparse/kinds.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';

const { Matrix, Vector } = lw;
const [HALF, WRAP] = [2n ** 63n, 2n ** 64n];

/** Each way to make a container of two elements. */
const FACTORIES: Record<string, (pair, options?) => lw.VectorExpression | lw.MatrixExpression> = {
  list: (pair, options) => Vector.from(pair, options),
  iterator: (pair, options) => lw.FixedVector.from(pair.values(), options),
  generate: (pair, options) => Vector.generate(2, (i) => pair[i], options),
  'one row': (pair, options) => Matrix.from([pair], options),
  'two rows': ([a, b], options) => Matrix.from([[a], [b]], options),
  'generate a matrix': (pair, options) => Matrix.generate(2, 1, (i) => pair[i], options),
  banded: (pair, options) => lw.BandedMatrix.from([pair], options),
  triplets: (pair, options) => lw.CoordinateMatrix.fromTriplets(1, 2, [0, 0], [0, 1], pair, options),
  arrays: (pair, options) => lw.CompressedVector.fromArrays(2, [0, 1], pair, options),
  ...Object.fromEntries(VECTOR_KINDS.map(({ name, from }) => [name, from])),
  ...Object.fromEntries(
    MATRIX_KINDS.map(({ name, from }) => [name, ([a, b], options) => from([[a], [b]], options)]),
  ),
};

const contents = (x) => [x.dtype, x.toArray().flat()];

describeBackends('values on their way in', (it) => {
  it('bigints get the first of int64 and uint64 that holds them, or are refused', () => {
    for (const [name, make] of Object.entries(FACTORIES)) {
      expect(contents(make([-HALF, HALF - 1n])), name).toEqual(['int64', [-HALF, HALF - 1n]]);
      expect(contents(make([1n, HALF])), name).toEqual(['uint64', [1n, HALF]]);
      expect(contents(make([WRAP - 1n, 1n])), name).toEqual(['uint64', [WRAP - 1n, 1n]]);
      for (const pair of [
        [1n, WRAP],
        [-HALF - 1n, 1n],
        [-1n, HALF],
        [HALF, -1n],
      ])
        expectError('DTYPE', () => make(pair), /neither int64 nor uint64/);
    }
  });

  it('a stated dtype converts as a TypedArray store does', () => {
    const pair = [-1n, WRAP + 5n];
    for (const [name, make] of Object.entries(FACTORIES)) {
      expect(contents(make(pair, { dtype: 'uint64' })), name).toEqual([
        'uint64',
        [...BigUint64Array.from(pair)],
      ]);
      expect(contents(make(pair, { dtype: 'float64' })), name).toEqual(['float64', [-1, 2 ** 64]]);
    }
    expect(lw.assign(new BigInt64Array(2), pair)).toEqual(BigInt64Array.from(pair));
    expect(lw.assign(new Float64Array(2), pair)).toEqual(Float64Array.of(-1, 2 ** 64));
    expect(lw.cast(pair, 'int8').toArray()).toEqual([-1, 5]);
    expect(lw.cast([pair], 'float64').toArray()).toEqual([[-1, 2 ** 64]]);
  });

  it('what is no value is refused, whatever the dtype', () => {
    for (const make of Object.values(FACTORIES)) {
      for (const options of [undefined, { dtype: 'float32' }, { dtype: 'int64' }]) {
        for (const bad of ['2', null, undefined, {}]) expectError('DTYPE', () => make([1, bad], options));
        expectError('DTYPE', () => make(new Array(2).fill(1, 0, 1), options));
      }
    }
  });

  it('a later value never loses digits to the dtype of an earlier one', () => {
    for (const make of Object.values(FACTORIES)) expectError('DTYPE', () => make([0.5, 2n ** 53n + 1n]));
    for (const pair of [
      [true, 5],
      [1n, 0.5],
      [1n, Number.NaN],
    ]) {
      expectError('DTYPE', () => FACTORIES.generate(pair));
      expectError('DTYPE', () => FACTORIES['generate a matrix'](pair));
    }
    expect(contents(FACTORIES.generate([1n, 2]))).toEqual(['int64', [1n, 2n]]);
  });

  it('a repeated bigint is kept or refused', () => {
    const factories = [
      (value) => Vector.full(1, value),
      (value) => Matrix.full(1, 1, value),
      (value) => lw.scalarVector(1, value),
      (value) => lw.scalarMatrix(1, 1, value),
    ];
    for (const make of factories) {
      expect(contents(make(HALF))).toEqual(['uint64', [HALF]]);
      expectError('DTYPE', () => make(WRAP));
    }
  });

  it('a plain array of bigints is an exact operand', () => {
    expect(lw.max([1n, HALF])).toBe(HALF);
    expect(lw.max([[1n], [HALF]])).toBe(HALF);
    expect(lw.indexOf([1n, HALF], -HALF)).toBe(-1);
    expect(lw.addAssign(BigInt64Array.of(-1n), [HALF])).toEqual(BigInt64Array.of(HALF - 1n));
    expect(lw.addAssign(BigUint64Array.of(HALF), [1n])).toEqual(BigUint64Array.of(HALF + 1n));
    expectError('DTYPE', () => lw.take([1, 2], [WRAP + 1n]));
    expectError('BOUNDS', () => lw.CompressedVector.fromArrays(2, [WRAP + 1n], [1]));
  });

  it('a plain array that outgrows its dtype after the formula is built is refused', () => {
    const list = [1n];
    const formulas = [lw.add(list, 0n), lw.add([list], 0n)];
    list[0] = HALF;
    for (const formula of formulas) expectError('DTYPE', () => formula.toArray());
  });

  it('a plain array of bigints is an exact target', () => {
    expect(lw.sort([HALF, 1n])).toEqual([1n, HALF]);
    expect(lw.assign([0n], [HALF])).toEqual([HALF]);
    expect(lw.assign([HALF], -1n)).toEqual([-1n]);
    expect(lw.fill([1n, 2n], HALF, 1)).toEqual([1n, HALF]);
    expect(lw.shiftElements([1n, 2n], 1, HALF)).toEqual([2n, HALF]);
    const target = [1n];
    expectError('DTYPE', () => lw.fill(target, WRAP));
    expectError('DTYPE', () => lw.assign(target, WRAP));
    expect(target).toEqual([1n]);
  });
});
