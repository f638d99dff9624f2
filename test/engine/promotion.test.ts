import { describe, expect, it } from 'vitest';
import * as lw from '../../lib/index.ts';

const CODES = {
  b1: 'bool',
  i1: 'int8',
  i2: 'int16',
  i4: 'int32',
  i8: 'int64',
  u1: 'uint8',
  u2: 'uint16',
  u4: 'uint32',
  u8: 'uint64',
  f4: 'float32',
  f8: 'float64',
  c8: 'complex64',
  c16: 'complex128',
};

/** What result_type gives in NumPy 2.4, with rows and columns in the order of CODES. */
const NUMPY = `
  b1  i1  i2  i4  i8  u1  u2  u4  u8  f4  f8  c8  c16
  i1  i1  i2  i4  i8  i2  i4  i8  f8  f4  f8  c8  c16
  i2  i2  i2  i4  i8  i2  i4  i8  f8  f4  f8  c8  c16
  i4  i4  i4  i4  i8  i4  i4  i8  f8  f8  f8  c16 c16
  i8  i8  i8  i8  i8  i8  i8  i8  f8  f8  f8  c16 c16
  u1  i2  i2  i4  i8  u1  u2  u4  u8  f4  f8  c8  c16
  u2  i4  i4  i4  i8  u2  u2  u4  u8  f4  f8  c8  c16
  u4  i8  i8  i8  i8  u4  u4  u4  u8  f8  f8  c16 c16
  u8  f8  f8  f8  f8  u8  u8  u8  u8  f8  f8  c16 c16
  f4  f4  f4  f8  f8  f4  f4  f8  f8  f4  f8  c8  c16
  f8  f8  f8  f8  f8  f8  f8  f8  f8  f8  f8  c16 c16
  c8  c8  c8  c16 c16 c8  c8  c16 c16 c8  c16 c8  c16
  c16 c16 c16 c16 c16 c16 c16 c16 c16 c16 c16 c16 c16`;

const of = (dtype) => lw.Vector.zeros(1, dtype);
const dtypes = Object.values(CODES);

describe('promotion', () => {
  it("between arrays is NumPy's", () => {
    const expected = NUMPY.trim()
      .split(/\s+/)
      .map((code) => CODES[code]);
    expect(dtypes.flatMap((a) => dtypes.map((b) => lw.add(of(a), of(b)).eval().dtype))).toEqual(expected);
  });

  it('lets a number take a float dtype, and makes an integer operand float64', () => {
    const beside = (dtype) => lw.add(of(dtype), 1).dtype;
    expect(['float32', 'complex64', 'int8', 'uint32', 'bool'].map(beside)).toEqual([
      'float32',
      'complex64',
      'float64',
      'float64',
      'float64',
    ]);
  });

  it('lets a bigint take any dtype but bool', () => {
    expect(dtypes.map((dtype) => lw.add(1n, of(dtype)).dtype)).toEqual(dtypes.with(0, 'int64'));
  });

  it('lets a complex scalar take the precision of a float', () => {
    const beside = (dtype) => lw.mul(of(dtype), { re: 0, im: 1 }).dtype;
    expect(['float32', 'float64', 'int8'].map(beside)).toEqual(['complex64', 'complex128', 'complex128']);
  });

  it('does not depend on where a scalar stands among three operands', () => {
    expect(lw.fma(of('int8'), 2, of('float32')).dtype).toBe('float32');
    expect(lw.clamp(of('int8'), 2, of('float32')).dtype).toBe('float32');
  });

  it('gives float64 for division and maths on integers, and takes a number as an integer in bit operations', () => {
    const x = of('int8');
    expect([x.div(x), x.pow(2n), x.sqrt(), x.exp()].map(({ dtype }) => dtype)).toEqual(
      Array(4).fill('float64'),
    );
    expect([x.bitAnd(3).dtype, of('uint64').shiftLeft(1).dtype]).toEqual(['int8', 'uint64']);
  });
});
