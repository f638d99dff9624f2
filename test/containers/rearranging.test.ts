import { expect } from 'vitest';
import {
  fill,
  fillLinspace,
  reverse,
  rotate,
  shiftElements,
  sort,
  span,
  strided,
  Vector,
} from '../../lib/index.ts';
import { expectError, expectSame } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import { EDGE_FLOATS } from '../support/samples.ts';
import { ALL_DTYPES, element, sample } from './samples.ts';

const byValue = (a, b) => Number(a.re ?? a) - Number(b.re ?? b);

describeBackends('changing elements in place', (it) => {
  for (const dtype of ALL_DTYPES) {
    it(`rearranges ${dtype} as an Array does, and touches nothing outside a view`, () => {
      const value = element(dtype, 101);
      const edits = [
        [(x) => x.reverse(), (list) => list.toReversed()],
        [(x) => x.fill(value), (list) => list.fill(value)],
        [(x) => x.fill(value, 2, -1), (list) => list.fill(value, 2, -1)],
        [(x) => (dtype.startsWith('complex') ? x.sort(byValue) : x.sort()), (list) => list.sort(byValue)],
        [(x) => x.sort((a, b) => byValue(b, a)), (list) => list.sort(byValue).reverse()],
        ...[0, 1, -1, 5, -70, 200].flatMap((n) => [
          [(x) => x.rotate(n), (list) => list.map((_, i) => list.at((i + n) % list.length))],
          [(x) => x.shiftElements(n, value), (list) => list.map((_, i) => list[i + n] ?? value)],
        ]),
      ];
      for (const [start, step, count] of [
        [0, 1, 0],
        [4, 1, 1],
        [3, 1, 131],
        [1, 2, 67],
        [139, -3, 40],
      ]) {
        for (const [edit, plainEdit] of edits) {
          const { list, vector } = sample(dtype, 140, count);
          const view = vector.view(strided(start, step, count));
          expect(edit(view)).toBe(view);
          const edited = plainEdit(Array.from({ length: count }, (_, i) => list[start + i * step]));
          for (const [i, moved] of edited.entries()) list[start + i * step] = moved;
          expectSame(vector.toArray(), list);
        }
      }
    });
  }

  it('works on TypedArrays and plain arrays', () => {
    expect(rotate([1, 2, 3, 4], 1)).toEqual([2, 3, 4, 1]);
    expect(shiftElements([1, 2, 3, 4], -1)).toEqual([0, 1, 2, 3]);
    expect(sort([10, 9, 1])).toEqual([1, 9, 10]);
    expectSame(reverse(Buffer.of(1, 2)), [2, 1]);
    expectSame(fill(new Uint8Array(1), 300), [44]);
    expectSame(fill(new Uint8ClampedArray(1), 300), [255]);
    expectSame(fillLinspace(new Float32Array(3), 1, 2), [1, 1.5, 2]);
    expect(fillLinspace([0, 0], 1, 2, { endpoint: false })).toEqual([1, 1.5]);
  });

  it('sorts -0 before 0, and NaN last', () => {
    const x = Vector.from(EDGE_FLOATS).sort();
    expectSame(x.data, Float64Array.from(EDGE_FLOATS).sort());
    expect(x.isSorted()).toBe(true);
  });

  it('changes nothing when it refuses, or when a comparison throws', () => {
    const data = Float64Array.of(4, 3, 2, 1);
    const readOnly = span(data).asReadonly();
    const calls = { fill: [1], fillLinspace: [1, 2], reverse: [], rotate: [1], shiftElements: [1], sort: [] };
    for (const [name, args] of Object.entries(calls)) {
      expectError('ARGUMENT', () => readOnly[name](...args), /read-only/);
    }
    expectError('ARGUMENT', () => reverse(span(data).mul(2)));
    expectError('ARGUMENT', () => rotate(data, 0.5));
    expectError('DTYPE', () => shiftElements(data, 1, 'x'));
    expectError('DTYPE', () => sort(span(data, 'complex128')));
    expect(() => sort(data, (a, b) => (a === 1 ? JSON.parse('') : a - b))).toThrow(SyntaxError);
    expectSame(data, [4, 3, 2, 1]);
  });

  it('visits in forEach what an Array would, while the callback pushes and pops', () => {
    for (const edit of [(x) => x.push(9), (x) => x.pop()]) {
      const [ours, theirs] = [Vector.of(1, 2, 3, 4), [1, 2, 3, 4]].map((x) => {
        const seen = [];
        x.forEach((value, i) => {
          seen.push([value, i, edit(x)]);
        });
        return seen;
      });
      expect(ours).toEqual(theirs);
    }
  });
});
