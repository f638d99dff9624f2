import { expect } from 'vitest';
import { assign, cast, span, Vector } from '../../lib/index.ts';
import { expectSame } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import { EDGE_FLOATS, EDGE_INTEGERS, FLOAT_ARRAYS, INTEGER_ARRAYS, integers } from '../support/samples.ts';

const thrice = <T>(values: T[]) => [...values, ...values.toReversed(), ...values];
const SOURCES = [
  ...Object.values(FLOAT_ARRAYS).map((Floats) => Floats.from(thrice(EDGE_FLOATS))),
  // With no huge neighbour, these take the quick path.
  ...Object.values(FLOAT_ARRAYS).map((Floats) =>
    Floats.from(thrice(EDGE_FLOATS.filter((x) => Math.abs(x) < 2e9))),
  ),
  ...Object.keys(INTEGER_ARRAYS).map((dtype) => integers(dtype, thrice(EDGE_INTEGERS))),
];
const TARGETS = [...Object.values(INTEGER_ARRAYS), ...Object.values(FLOAT_ARRAYS), Uint8ClampedArray];

/** A TypedArray's own store, after the change between number and bigint that it would refuse. */
function stored(Target, value) {
  if (Target.name.startsWith('Big'))
    return Target.of(
      Number.isFinite(Number(value)) ? BigInt(typeof value === 'number' ? Math.trunc(value) : value) : 0n,
    )[0];
  const wraps = typeof value === 'bigint' && !/Float|Clamped/.test(Target.name);
  return Target.of(Number(wraps ? BigInt.asIntN(32, value) : value))[0];
}

describeBackends('a conversion', (it) => {
  it("does what a TypedArray's store does, between every two real dtypes", () => {
    for (const source of SOURCES) {
      for (const Target of TARGETS) {
        const label = (i) => `${source[i]} of ${source.constructor.name} into ${Target.name}`;
        expectSame(
          assign(new Target(source.length), source),
          Array.from(source, (x) => stored(Target, x)),
          label,
        );
      }
    }
  });

  it('does the same to a scalar, by assign and by set', () => {
    for (const value of [...EDGE_FLOATS, ...EDGE_INTEGERS]) {
      for (const Target of TARGETS) {
        const target = new Target(3);
        assign(target.subarray(0, 2), value);
        span(target).set(2, value);
        expectSame(target, Array(3).fill(stored(Target, value)), () => `${value} into ${Target.name}`);
      }
    }
  });

  it('makes anything but zero true, and true 1', () => {
    for (const source of SOURCES) {
      const truths = Array.from(source, (x) => Number(x) !== 0);
      const bools = cast(source, 'bool').eval();
      expectSame(bools.data, truths.map(Number));
      for (const Target of TARGETS) {
        expectSame(
          assign(new Target(source.length), bools),
          truths.map((x) => stored(Target, Number(x))),
        );
      }
    }
  });

  it('rounds both parts between the complex dtypes, and gives a real no imaginary part', () => {
    const parts = Float64Array.from(thrice([...EDGE_FLOATS, 7]));
    const narrow = span(parts, 'complex128').cast('complex64').eval();
    expectSame(narrow.data, Float32Array.from(parts));
    expectSame(narrow.cast('complex128').eval().data, Float32Array.from(parts));
    expect(cast(Int8Array.of(-3), 'complex64').toArray()).toEqual([{ re: -3, im: 0 }]);
    expect(assign(Vector.zeros(19, 'complex64'), { re: 1, im: 2 }).toArray()).toEqual(
      Array(19).fill({ re: 1, im: 2 }),
    );
  });
});
