import { expect } from 'vitest';
import * as lw from '../../lib/index.ts';
import { expectError, expectSame } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';

const { add, assign, range, span, strided } = lw;
const three = () => Float64Array.of(1, 2, 3);
const transfer = (array) => structuredClone(array.buffer, { transfer: [array.buffer] });

/** Asserts the error, and that the target is as it was. */
function refusesToStore(code, source, message?) {
  const target = Float64Array.of(7, 8, 9);
  expectError(code, () => assign(target, source()), message);
  expectSame(target, [7, 8, 9]);
}

describeBackends('bad input', (it) => {
  it('of the wrong length is SHAPE, with both lengths', () => {
    refusesToStore('SHAPE', () => add(three(), [1, 2]), /^add: .*length 3.*length 2/);
    refusesToStore('SHAPE', () => new Float64Array(4), /^assign: /);
    expectError('SHAPE', () => lw.dot(three(), [1]), /^dot: /);
    expectError('SHAPE', () => lw.sum(3));
  });

  it('of the wrong dtype is DTYPE', () => {
    const z = lw.complex(three(), 1);
    refusesToStore('DTYPE', () => z, /complex value cannot be stored as float64/);
    refusesToStore('DTYPE', () => [1, 2, '3']);
    for (const f of [() => z.lt(z), () => z.max(), () => z.sin(), () => z.clamp(0, 1)])
      expectError('DTYPE', f, /complex128/);
    expectError('DTYPE', () => lw.bitAnd(three(), 1));
    expectError('DTYPE', () => lw.bitAnd(new Int32Array(1), 1.5), /int32 cannot hold 1.5/);
    expectError('DTYPE', () => lw.sub([true], [false]));
    expectError('DTYPE', () => lw.cast(three(), 'float16'), /float16/);
    expectError('DTYPE', () => span(three(), 'float32'));
  });

  it('that puts a number beside a 64-bit integer, or a bigint beyond its dtype, is DTYPE', () => {
    expectError('DTYPE', () => add(new BigInt64Array(1), 1), /Use a bigint/);
    expectError('DTYPE', () => add(new Uint8Array(1), 256n), /uint8 cannot hold 256n/);
    expectError('DTYPE', () => add(new BigUint64Array(1), -1n));
    expectError('DTYPE', () => add(new Float32Array(1), 10n ** 39n));
  });

  it('that is no operand is ARGUMENT', () => {
    const others = [
      undefined,
      null,
      '1',
      {},
      new DataView(new ArrayBuffer(8)),
      Symbol('x'),
      Object.create(null),
      () => 1,
    ];
    for (const other of [...others, Object.create(Float64Array.prototype)]) {
      refusesToStore('ARGUMENT', () => add(three(), other), /^add: expected/);
      expectError('ARGUMENT', () => assign(other, 1));
    }
    expectError('ARGUMENT', () => assign(add(three(), 1), 1));
    expectError('ARGUMENT', () => assign(span(three()).asReadonly(), 1), /read-only/);
    expectError('ARGUMENT', () => span(three()) * 2, /operators/);
    expectError('ARGUMENT', () => span(three()) + 1, /operators/);
    expectError('ARGUMENT', () => assign([[1]], 1), /Matrix.from/);
    expectError('ARGUMENT', () => span(lw.Matrix.zeros(1, 1)), /\.data/);
    expectError('ARGUMENT', () => lw.matmul([[1]], [[1]], lw.identity(1)), /options .* a MatrixExpression/);
    expectError('ARGUMENT', () => new lw.VectorExpression(3), /operations/);
  });

  it('in an option is ARGUMENT', () => {
    expectError('ARGUMENT', () => lw.sum(three(), { precize: true }), /precize/);
    expectError('ARGUMENT', () => lw.variance(three(), { ddof: -1 }));
    expectError('ARGUMENT', () => lw.magToDb(three(), { scale: 'dB' }), /dBFS/);
  });

  it('after the last operand is ARGUMENT, unless it comes from map or reduce', () => {
    const [x, m] = [three(), [[1, 2]]];
    const misuses = [
      () => lw.hypot(x, x, x),
      () => lw.round(x, 2),
      () => span(x).log(2),
      () => lw.trace(m, 1),
      () => lw.clamp(x, 0, 1, x),
      () => lw.where(x, x, x, x),
      () => lw.assign(x, 1, x),
      () => lw.at(m, 0, 1),
      () => lw.eval(x, 'float32'),
      () => lw.clone(m, { order: 'column-major' }),
      () => lw.findIndex(m, 2, { axis: 0 }),
      () => lw.take(x, [0], { axis: 0 }),
      () => lw.outer(x, x, { precise: true }),
      () => lw.reverse(x, 1),
      () => span(x).set(0, 0, 1),
      () => lw.MappedVector.zeros(1).set(0, 0, 1),
    ];
    for (const misuse of misuses) expectError('ARGUMENT', misuse, /no further argument/);
    expect([x, x, x].map(lw.neg).reduce(add).toArray()).toEqual([-3, -6, -9]);
  });

  it('to a constructor points to the functions that make containers', () => {
    for (const misuse of [
      () => new lw.Vector(3),
      () => new lw.Vector([1]),
      () => new lw.Matrix(2, 2),
      () => new lw.Matrix(),
    ]) {
      expectError('ARGUMENT', misuse, /Matrix.from/);
    }
  });

  it('of the wrong rank is refused with the cure', () => {
    expectError('SHAPE', () => add([[1]], [1]), /broadcastRows/);
    expectError('DTYPE', () => lw.Matrix.from([[[1]]]), /rows for a matrix/);
  });

  it('of the wrong length is not hidden by a view', () => {
    expectError('SHAPE', () =>
      lw.compile((a, b) => a.add(b).view(range(0, 2)))(three(), new Float64Array(5)),
    );
    expectError('SHAPE', () => lw.filter(three(), [true, false, true]).add(three()).view(range(0, 2)).eval());
    const growing = lw.Vector.from(three());
    const total = growing.add(three());
    growing.push(4);
    expectError('SHAPE', () => total.get(0));
  });

  it('that mixes bigints and numbers in an array is DTYPE', () => {
    expectError('DTYPE', () => lw.Vector.from([1n, 2.5]));
    expect([lw.Vector.from([true, 2]).toArray(), lw.Vector.from([1, { re: 0, im: 1 }]).dtype]).toEqual([
      [1, 2],
      'complex128',
    ]);
  });

  it('to max points to maximum', () => {
    expectError('ARGUMENT', () => lw.max(three(), 0), /maximum\(a, b\)/);
    expectError('ARGUMENT', () => span(three()).min(three()), /minimum\(a, b\)/);
  });

  it('as an index is BOUNDS', () => {
    const x = span(three());
    for (const index of [-1, 3, 0.5, Number.NaN, '1', undefined]) {
      for (const f of [() => x.get(index), () => x.add(1).get(index), () => x.set(index, 0)])
        expectError('BOUNDS', f);
    }
    for (const selection of [
      range(0, 4),
      range(-1, 2),
      strided(2, 1, 2),
      strided(1, -1, 3),
      strided(3, 0, 1),
    ]) {
      expectError('BOUNDS', () => x.view(selection));
      expectError('BOUNDS', () => x.add(1).view(selection));
    }
    expectSame(x.data, [1, 2, 3]);
  });

  it('whose buffer has been transferred is DETACHED', () => {
    const x = three();
    const [formula, view] = [add(x, 1), span(x)];
    transfer(x);
    refusesToStore('DETACHED', () => formula);
    const actions = [
      () => formula.sum(),
      () => formula.get(0),
      () => view.get(0),
      () => view.set(0, 1),
      () => view.toArray(),
    ];
    for (const f of [...actions, () => lw.sum(x), () => assign(view, 1), () => assign(x, 1)])
      expectError('DETACHED', f);
  });

  it('whose buffer has shrunk is DETACHED', () => {
    for (const length of [3, undefined]) {
      const buffer = new ArrayBuffer(24, { maxByteLength: 24 });
      const formula = add(new Float64Array(buffer, 0, length), 1);
      buffer.resize(16);
      refusesToStore('DETACHED', () => formula);
    }
  });

  it('that is too large for memory is LIMIT', () => {
    expectError('LIMIT', () => lw.Vector.zeros(2 ** 50));
    expectError('LIMIT', () =>
      span(three())
        .view(strided(0, 0, 2 ** 50))
        .eval(),
    );
    expect(lw.Vector.zeros(2).toArray()).toEqual([0, 0]);
  });
});
