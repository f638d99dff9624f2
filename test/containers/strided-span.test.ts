import { expect, test } from 'vitest';
import { assign, stridedSpan, sum, transpose } from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';

const counting = (length: number) => Int32Array.from({ length }, (_, i) => i);

describeBackends('stridedSpan', (it) => {
  it('takes exactly the strides that give each element a distinct address', () => {
    const strides = [-4, -3, -1, 0, 1, 2, 3, 5];
    for (const [rows, cols] of [
      [3, 3],
      [2, 4],
      [1, 3],
      [3, 1],
    ]) {
      for (const stride of strides.flatMap((down) => strides.map((across) => [down, across]))) {
        const array = { data: counting(60), shape: [rows, cols], stride, offset: 25 };
        const positions = Array.from(
          { length: rows * cols },
          (_, k) => 25 + Math.floor(k / cols) * stride[0] + (k % cols) * stride[1],
        );
        if (new Set(positions).size < positions.length) {
          expectError('STRUCTURE', () => stridedSpan(array));
          continue;
        }
        const A = stridedSpan(array);
        expect(A.toArray().flat()).toEqual(positions);
        assign(A, rows === cols ? transpose(A).neg() : A.neg());
        const source = (k) => (rows === cols ? (k % cols) * cols + Math.floor(k / cols) : k);
        expect(array.data).toEqual(
          counting(60).map((x) => (positions.includes(x) ? -positions[source(positions.indexOf(x))] : x)),
        );
      }
    }
  });

  it('borrows a vector backwards, and an empty one anywhere', () => {
    expect(stridedSpan({ data: counting(9), shape: [3], stride: [-3], offset: 7 }).toArray()).toEqual([
      7, 4, 1,
    ]);
    expect(sum(stridedSpan({ data: counting(9), shape: [0], stride: [2], offset: 99 }))).toBe(0);
  });
});

test.each([
  ['BOUNDS', { shape: [4], stride: [3] }],
  ['BOUNDS', { shape: [2, 2], stride: [-2, 1], offset: 1 }],
  ['SHAPE', { shape: [2, 2, 2], stride: [4, 2, 1] }],
  ['SHAPE', { shape: [2, 2], stride: [1] }],
  ['ARGUMENT', { shape: [2], stride: [0.5] }],
  ['ARGUMENT', { shape: [-1], stride: [1] }],
  ['ARGUMENT', { shape: [2], stride: [1], offset: '1' }],
  ['ARGUMENT', { shape: [2] }],
  ['ARGUMENT', { data: [1, 2], shape: [2], stride: [1] }],
])('stridedSpan gives %s for %j', (code, array) => {
  expectError(code, () => stridedSpan({ data: counting(9), ...array }), /^stridedSpan: /);
});
