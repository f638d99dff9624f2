import { expect } from 'vitest';
import {
  asBanded,
  assign,
  BandedMatrix,
  fill,
  fillLinspace,
  Matrix,
  shiftElements,
  sort,
} from '../../lib/index.ts';
import { describeBackends } from '../support/backends.ts';

const DIAGONAL_MATRICES = {
  container: () => BandedMatrix.wrap(new Uint8ClampedArray(3), 3, 3),
  adaptor: () => asBanded(Matrix.wrap(new Uint8ClampedArray(9), 3, 3)),
};
const clamped = (...values: number[]): number[] => [...Uint8ClampedArray.from(values)];

describeBackends('a structured matrix over a Uint8ClampedArray', (it) => {
  for (const [kind, make] of Object.entries(DIAGONAL_MATRICES)) {
    it(`clamps whatever is written through a view of the ${kind}`, () => {
      const diagonal = () => make().diagonal();
      expect(fill(diagonal(), 300).toArray()).toEqual(clamped(300, 300, 300));
      expect(fill(diagonal(), 1.5, 1).toArray()).toEqual(clamped(0, 1.5, 1.5));
      expect(fillLinspace(diagonal(), -5, 300).toArray()).toEqual(clamped(-5, 147.5, 300));
      expect(shiftElements(diagonal(), 1, 300).toArray()).toEqual(clamped(0, 0, 300));
      expect(sort(assign(diagonal(), [2n ** 70n, -1n, 7n])).toArray()).toEqual(clamped(-1, 7, 2 ** 70));
    });
  }

  it('clamps the value that fills all of it', () => {
    const full = BandedMatrix.wrap(new Uint8ClampedArray(6), 2, 2, { lower: 1, upper: 1 });
    expect(fill(full, 300).toArray()).toEqual([clamped(300, 300), clamped(300, 300)]);
  });
});
