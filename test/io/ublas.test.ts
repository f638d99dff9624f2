import { describe, expect, it } from 'vitest';
import { CompressedMatrix, Matrix, span } from '../../lib/index.ts';
import { formatUblas, load, parseUblas } from '../../lib/io/index.ts';
import { expectError } from '../support/assertions.ts';
import { inPieces } from './files.ts';

describe("uBLAS's text", () => {
  // biome-ignore format: one case a line
  it.each([
    ['[3](1,-0,2.5)', [1, -0, 2.5]],
    ['[2,2]((1,2),(3,4))', [[1, 2], [3, 4]]],
    ['[2]((1,2),(nan,-inf))', [{ re: 1, im: 2 }, { re: NaN, im: -Infinity }]],
    ['[1,1](((1,2)))', [[{ re: 1, im: 2 }]]],
    ['[0]()', []],
    ['[2,0]((),())', [[], []]],
  ])('%s is written and read', (text, elements) => {
    expect(formatUblas(elements)).toBe(text);
    expect(parseUblas(text).toArray()).toEqual(elements);
  });

  it('is written for formulas, and for sparse and empty matrices', () => {
    expect(formatUblas(span(Int32Array.of(1, 2)).mul(2))).toBe('[2](2,4)');
    expect(formatUblas(CompressedMatrix.from([[0, 5]]))).toBe('[1,2]((0,5))');
    expect(formatUblas(Matrix.zeros(0, 3))).toBe('[0,3]()');
  });

  it('may have white space anywhere, and be cut anywhere', async () => {
    const text = `\ufeff [ 2 , 2 ]${' '.repeat(4100)}\r\n( ( 1.25 ,\t(2) ) ,\n( ( 3 , -1 ) , 4e0 ) )\n`;
    for (const matrix of [parseUblas(text), await load(inPieces(Buffer.from(text), 1))])
      expect([...matrix.data]).toEqual([1.25, 0, 2, 0, 3, -1, 4, 0]);
  });

  it('is read exactly into an integer dtype', () => {
    expect(parseUblas('[1](9007199254740993)', { dtype: 'int64' }).toArray()).toEqual([9007199254740993n]);
    expectError('DTYPE', () => parseUblas('[1](128)', { dtype: 'int8' }), /int8 cannot hold 128/);
  });

  it.each([
    ['[3](1,2)', /line 1: expected "," after 2 of 3 elements, but got "\)"/],
    ['[2](1,5,2,5)', /expected "\)" after the 2 elements/],
    ['[2,1]((1)\n)', /line 2: expected "," after 1 of 2 rows/],
    ['[2](1,)', /expected a number, but got "\)"/],
    ['[1,1,1](1)', /after one or two sizes/],
    ['[1,1,1]', /JSON.parse/],
    ['[-1]()', /a size cannot be -1/],
    ['[1](1) [1](2)', /"\[" follows the end/],
    ['[400000000](1', /ends before the array does/],
    ['', /ends before the array does/],
  ])('%s is refused', (text, message) => {
    expectError('FORMAT', () => parseUblas(text), message);
  });
});
