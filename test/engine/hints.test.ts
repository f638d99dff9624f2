import { expect, it } from 'vitest';
import * as lw from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';

const A = lw.Matrix.zeros(2, 3);
const x = lw.Vector.zeros(3);
const first = lw.range(0, 1);

it.each(
  'min max minAbs maxAbs argmin argmax argmaxAbs sum mean meanSquare rms variance std norm1 norm2 normInf'.split(
    ' ',
  ),
)('%s names the option for an axis that is given as a number', (name) => {
  for (const axis of [0, 1, -1])
    expectError('ARGUMENT', () => A[name](axis), RegExp(`pass { axis: ${axis} }`));
});

it('a view of any matrix asks for its second selection', () => {
  for (const matrix of [A, A.add(1), lw.CompressedMatrix.from(A), lw.SymmetricMatrix.from([[1]])])
    expectError('ARGUMENT', () => matrix.view(first), /two selections.*range\(0, A\.cols\)/);
});

it.each([
  ['ARGUMENT', () => x.max(0), /use maximum/],
  ['ARGUMENT', () => A.max(5), /use maximum/],
  ['ARGUMENT', () => A.sum({ axis: 0, keepdims: true }), /broadcastRows/],
  ['ARGUMENT', () => A.normFrobenius(0), /norm2\({ axis }\)/],
  ['ARGUMENT', () => A.allFinite(1), /every\({ axis }\)/],
  ['ARGUMENT', () => A.anyNaN({ axis: 0 }), /some\({ axis }\)/],
  ['SHAPE', () => A.cumsum({ axis: 0 }), /a row or a column/],
  ['ARGUMENT', () => A.view(1, first), /range\(1, 2\)/],
  ['ARGUMENT', () => x.view([0, 2]), /use take/],
  ['ARGUMENT', () => lw.range(3), /range\(0, 3\)/],
  ['ARGUMENT', () => lw.range(0, 4, 2), /strided/],
  ['BOUNDS', () => lw.range(0, -1), /add the length/],
  ['BOUNDS', () => x.view(lw.range(-2, 3)), /add the length/],
  ['BOUNDS', () => A.row(-1), /add the length/],
  ['BOUNDS', () => A.get(0), /one index for each axis/],
  ['ARGUMENT', () => lw.Matrix.zeros([2, 3]), /Matrix\.zeros\(2, 3\)/],
  ['ARGUMENT', () => x.clamp(0, null), /maximum\(x, low\)/],
  ['ARGUMENT', () => lw.where(x), /use filter/],
  ['SHAPE', () => A.add([[1, 2, 3]]), /broadcastRows/],
  ['SHAPE', () => A.mul(A.transpose()), /use matmul/],
  ['SHAPE', () => A.dot(x), /3\. For a matrix product use matmul/],
] as const)('a habit from NumPy gets its cure: %s of %s', (code, mistake, cure) => {
  expectError(code, mistake, cure);
});

it('range takes a step of 1, which changes nothing', () => {
  expect(lw.range(0, 4, 1)).toEqual(lw.range(0, 4));
});
