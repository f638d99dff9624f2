// Calls that go through more than 2^31 elements.
import { describe, expect, it, onTestFinished } from 'vitest';
import * as lw from '../../lib/index.ts';

const FAR = 2 ** 31 + 5;
const backends = lw.availableBackends();

// All the tests share 8.6 GB of zeros. A Vector's are in huge pages, which spares millions of page faults.
const floats = lw.Vector.zeros(46_400 ** 2, 'float32').data;
const bytes = (length: number) => new Uint8Array(floats.buffer, floats.byteOffset, length);

/** `data`, with some elements set until the test ends. */
function marked<A extends Uint8Array | Float32Array>(data: A, marks: Record<number, number>): A {
  onTestFinished(() => {
    for (const index of Object.keys(marks)) data[index] = 0;
  });
  return Object.assign(data, marks);
}

// Kernels are written once for all native back ends. The js one has no integers to wrap, and would take minutes.
describe.each([...new Set([backends[0], 'wasm' as const])])('on %s', (name) => {
  const on = <T>(call: () => T) => lw.withBackend(name, call);

  describe('a vector of more than 2^31 bytes', () => {
    const LENGTH = 2 ** 32;
    // The module leaves a formula over so many to the js back end.
    const length = name === 'wasm' ? FAR + 2 ** 16 : LENGTH;
    const vector = () => lw.span(marked(bytes(length), { 3: 1, [FAR]: 9, [length - 1]: 2 }));

    it('is summed and counted', () => {
      const x = vector();
      expect(on(() => [x.sum(), x.count(0), x.lt(2).count()])).toEqual([12, length - 3, length - 2]);
    });

    it('is searched', () => {
      const x = vector();
      const found = on(() => [
        x.argmax(),
        x.indexOf(2),
        x.lastIndexOf(9),
        x.findIndex(x.gt(1)),
        x.findLastIndex(),
      ]);
      expect(found).toEqual([FAR, length - 1, FAR, FAR, length - 1]);
    });

    it('is taken from', () => {
      const x = vector();
      expect(on(() => x.take([length - 1, FAR, 3]).toArray())).toEqual([2, 9, 1]);
      expect(on(() => x.take(Uint32Array.of(length - 1, FAR)).toArray())).toEqual([2, 9]);
    });

    it('is filtered', () => {
      const x = vector();
      expect(on(() => x.filter(lw.span(x.data, 'bool')).toArray())).toEqual([1, 9, 2]);
    });
  });

  it('a formula makes a vector of more than 2^31 elements', () => {
    const x = marked(bytes(FAR + 100), { [FAR]: 9 });
    const { data } = on(() => lw.add(x, 1n).eval());
    expect([data[0], ...data.subarray(FAR - 1, FAR + 2), data.at(-1)]).toEqual([1, 1, 10, 1, 1]);
  });

  it('a matrix of 8.6 GB is folded and multiplied', () => {
    const n = 46_400;
    const data = marked(floats, { 1: 3, [n * n - 2]: 5 });
    const a = lw.Matrix.wrap(data, n, n);
    const x = lw.Vector.generate(n, (i) => i, 'float32');
    const ends = (y) => on(() => y.eval().toArray()).flatMap((value, i) => (value === 0 ? [] : [[i, value]]));
    expect(ends(a.max({ axis: 1 }))).toEqual([
      [0, 3],
      [n - 1, 5],
    ]);
    expect(ends(lw.matmul(a, x))).toEqual([
      [0, 3],
      [n - 1, 5 * (n - 2)],
    ]);
    expect(ends(lw.matmul(x, a))).toEqual([[n - 2, 5 * (n - 1)]]);
  });
});

it('a packed matrix of more than 2^31 elements is multiplied', () => {
  const n = 65_600;
  const size = (n * (n + 1)) / 2;
  const data = marked(floats.subarray(0, size), { [size - 2]: 1 });
  const a = lw.SymmetricMatrix.wrap(data, n, { triangle: 'lower' });
  a.set(n - 2, n - 1, 5);
  expect(data.at(-2)).toBe(5);
  const y = lw
    .matmul(
      a,
      lw.Vector.generate(n, (i) => i, 'float32'),
    )
    .eval();
  expect([y.count(), y.get(n - 2), y.get(n - 1)]).toEqual([2, 5 * (n - 1), 5 * (n - 2)]);
});

it('the last place of the longest sparse vector holds an entry', () => {
  const length = 2 ** 31 - 1;
  const x = lw.CompressedVector.fromArrays(length, [0, length - 1], [2, 3]);
  const y = lw.CompressedVector.fromArrays(length, [length - 2, length - 1], [5, 7]);
  expect([...x.add(y).eval().entries()]).toEqual([
    [0, 2],
    [length - 2, 5],
    [length - 1, 10],
  ]);
  expect([x.dot(y), y.argmax()]).toEqual([21, length - 1]);
});
