import { describe, expect, test } from '@jest/globals';
import { CompressedMatrix, lu, Matrix, Vector } from 'lanewise';

describe.each(['toEqual', 'toStrictEqual'])('%s', (equal) => {
  test('holds a vector equal to a fresh one after a sum, and after growth', () => {
    const summed = Vector.of(1, 2);
    summed.sum();
    const grown = Vector.of(1);
    grown.push(2);
    for (const vector of [summed, grown]) {
      expect(vector)[equal](Vector.of(1, 2));
      expect(vector).not[equal](Vector.of(1, 3));
    }
  });

  test.each([
    ['matrices', (x) => Matrix.from([[x]])],
    ['sparse matrices', (x) => CompressedMatrix.from([[x]])],
    ['factorizations', (x) => lu([[x]])],
  ])('compares %s by their contents', (_, make) => {
    expect(make(2))[equal](make(2));
    expect(make(2)).not[equal](make(3));
  });
});
