import { type Bodies, binary, type Operation, operation, unary } from './operation.ts';
import * as complex from './scalar/complex.ts';
import { erf, erfc } from './scalar/error-function.ts';
import * as floored from './scalar/floored.ts';
import { fma, fma32 } from './scalar/fma.ts';
import { hypot } from './scalar/hypot.ts';
import * as ieee from './scalar/ieee.ts';
import { lgamma } from './scalar/lgamma.ts';
import { logAddExp, sigmoid } from './scalar/logistic.ts';
import { power, powerOfTwo } from './scalar/power.ts';

const identity = <T>(x: T): T => x;
const isTrue = (x: number): boolean => x !== 0;
const logicalAnd = (a: number, b: number): boolean => a !== 0 && b !== 0;
const logicalOr = (a: number, b: number): boolean => a !== 0 || b !== 0;
const logicalXor = (a: number, b: number): boolean => (a !== 0) !== (b !== 0);
const isFalse = (x: number): boolean => x === 0;

/** The bodies of an operation that leaves integers unchanged. */
const keepsIntegers: Bodies = { integer: identity, bigint: identity, bool: isTrue };

/** The bodies of a comparison that is the same for numbers and bigints. */
function ordered(test: (a: number | bigint, b: number | bigint) => boolean): Bodies {
  return { float: test, integer: test, bigint: test };
}

/** The table of element-wise operations. A record's comment becomes the documentation of its function. */
export const OPERATIONS = {
  /** `a + b` for each pair of elements. On bools it is `or`. */
  add: binary({
    typing: 'closed',
    float: (a, b) => a + b,
    integer: (a, b) => a + b,
    bigint: (a, b) => a + b,
    complex: (a, b) => ({ re: a.re + b.re, im: a.im + b.im }),
    bool: logicalOr,
  }),
  /** `a - b` for each pair of elements. */
  sub: binary({
    typing: 'signed',
    float: (a, b) => a - b,
    integer: (a, b) => a - b,
    bigint: (a, b) => a - b,
    complex: (a, b) => ({ re: a.re - b.re, im: a.im - b.im }),
  }),
  /** `a * b` for each pair of elements. On bools it is `and`. */
  mul: binary({
    typing: 'closed',
    float: (a, b) => a * b,
    integer: Math.imul,
    bigint: (a, b) => a * b,
    complex: complex.mul,
    complex64: complex.mul32,
    bool: logicalAnd,
  }),
  /** `a / b` for each pair of elements. Integers give float64; see `floorDiv`. */
  div: binary({ typing: 'floating', float: (a, b) => a / b, complex: complex.div }),
  /** Each element negated. */
  neg: unary({
    typing: 'signed',
    float: (x) => -x,
    integer: (x) => -x,
    bigint: (x) => -x,
    complex: (z) => ({ re: -z.re, im: -z.im }),
  }),
  /** Absolute value of each element. That of a complex element is real, and does not overflow early. */
  abs: unary({
    typing: 'part',
    float: Math.abs,
    integer: Math.abs,
    bigint: (x) => (x < 0n ? -x : x),
    complex: complex.abs,
    bool: isTrue,
  }),
  /** `x * x` for each element. */
  square: unary({
    typing: 'numeric',
    float: (x) => x * x,
    integer: (x) => Math.imul(x, x),
    bigint: (x) => x * x,
    complex: (z) => complex.mul(z, z),
    complex64: (z) => complex.mul32(z, z),
  }),
  /** Square root of each element, correctly rounded. */
  sqrt: unary({ typing: 'floating', float: Math.sqrt, complex: complex.sqrt }),
  /** `a * b + c` for each element, rounded once. */
  fma: operation(['a', 'b', 'c'], {
    typing: 'numeric',
    float: fma,
    float32: fma32,
    integer: (a, b, c) => Math.imul(a, b) + c,
    bigint: (a, b, c) => a * b + c,
  }),
  /** `a % b` for each pair of elements: it has the sign of `a`. An integer zero divisor gives 0. */
  rem: binary({
    typing: 'numeric',
    float: (a, b) => a % b,
    integer: (a, b) => a % b,
    bigint: (a, b) => (b === 0n ? 0n : a % b),
  }),
  /** The remainder of `floorDiv`: it has the sign of `b`. An integer zero divisor gives 0. */
  mod: binary({ typing: 'numeric', float: floored.mod, integer: floored.mod, bigint: floored.modBigInt }),
  /** `a / b` rounded down, for each pair of elements. An integer zero divisor gives 0. */
  floorDiv: binary({
    typing: 'numeric',
    float: floored.div,
    float32: floored.div32,
    integer: (a, b) => Math.floor(a / b),
    bigint: floored.divBigInt,
  }),
  /** The smaller of each pair of elements, as `Math.min`: NaN propagates, and -0 is below 0. */
  minimum: binary({
    typing: 'closed',
    float: Math.min,
    integer: Math.min,
    bigint: (a, b) => (a - b < 0n ? a : b),
    bool: logicalAnd,
  }),
  /** The larger of each pair of elements, as `Math.max`: NaN propagates, and 0 is above -0. */
  maximum: binary({
    typing: 'closed',
    float: Math.max,
    integer: Math.max,
    bigint: (a, b) => (a - b > 0n ? a : b),
    bool: logicalOr,
  }),
  /** Each element rounded down. */
  floor: unary({ typing: 'closed', float: Math.floor, ...keepsIntegers }),
  /** Each element rounded up. */
  ceil: unary({ typing: 'closed', float: Math.ceil, ...keepsIntegers }),
  /** Each element rounded as by `Math.round`: halves go up. */
  round: unary({ typing: 'closed', float: Math.round, ...keepsIntegers }),
  /** Each element rounded to the nearest integer, with halves going to the even one. A complex one has each part rounded. */
  roundEven: unary({
    typing: 'closed',
    float: ieee.roundEven,
    complex: (z) => ({ re: ieee.roundEven(z.re), im: ieee.roundEven(z.im) }),
    ...keepsIntegers,
  }),
  /** Each element rounded towards zero. */
  trunc: unary({ typing: 'closed', float: Math.trunc, ...keepsIntegers }),
  /** -1, 0 or 1 for each element, as `Math.sign`. */
  sign: unary({
    typing: 'signed',
    float: Math.sign,
    integer: Math.sign,
    bigint: (x) => BigInt(x > 0n) - BigInt(x < 0n),
  }),
  /** The magnitude of each element of `magnitude`, with the sign of that of `sign`. -0 is negative, and NaN positive. */
  copySign: operation(['magnitude', 'sign'], { typing: 'floating', float: ieee.copySign }),
  /** The float next to each element of `x` in the direction of `toward`, or `toward` where they are equal. */
  nextAfter: operation(['x', 'toward'], {
    typing: 'floating',
    float: ieee.nextAfter,
    float32: ieee.nextAfter32,
  }),

  /** e to the power of each element. */
  exp: unary({ typing: 'floating', float: Math.exp, complex: complex.exp }),
  /** 2 to the power of each element. */
  exp2: unary({ typing: 'floating', float: (x) => (Number.isInteger(x) ? powerOfTwo(x) : 2 ** x) }),
  /** 10 to the power of each element. */
  exp10: unary({ typing: 'floating', float: (x) => power(10, x), internal: true }),
  /** `exp(x) - 1` for each element, accurate near 0. */
  expm1: unary({ typing: 'floating', float: Math.expm1 }),
  /** Natural logarithm of each element. */
  log: unary({ typing: 'floating', float: Math.log, complex: complex.log }),
  /** Base-2 logarithm of each element. */
  log2: unary({ typing: 'floating', float: Math.log2 }),
  /** Base-10 logarithm of each element. */
  log10: unary({ typing: 'floating', float: Math.log10 }),
  /** `log(1 + x)` for each element, accurate near 0. */
  log1p: unary({ typing: 'floating', float: Math.log1p }),
  /** `base ** exponent` for each pair of elements. */
  pow: operation(['base', 'exponent'], { typing: 'floating', float: power, complex: complex.pow }),
  /** Cube root of each element. */
  cbrt: unary({ typing: 'floating', float: Math.cbrt }),
  /** `sqrt(a * a + b * b)` for each pair of elements, without intermediate overflow or underflow. */
  hypot: binary({ typing: 'floating', float: hypot }),
  /** Sine of each element, in radians. */
  sin: unary({ typing: 'floating', float: Math.sin }),
  /** Cosine of each element, in radians. */
  cos: unary({ typing: 'floating', float: Math.cos }),
  /** Tangent of each element, in radians. */
  tan: unary({ typing: 'floating', float: Math.tan }),
  /** Inverse sine of each element. */
  asin: unary({ typing: 'floating', float: Math.asin }),
  /** Inverse cosine of each element. */
  acos: unary({ typing: 'floating', float: Math.acos }),
  /** Inverse tangent of each element. */
  atan: unary({ typing: 'floating', float: Math.atan }),
  /** The angle of each point (x, y), from -pi to pi. */
  atan2: operation(['y', 'x'], { typing: 'floating', float: Math.atan2 }),
  /** Hyperbolic sine of each element. */
  sinh: unary({ typing: 'floating', float: Math.sinh }),
  /** Hyperbolic cosine of each element. */
  cosh: unary({ typing: 'floating', float: Math.cosh }),
  /** Hyperbolic tangent of each element. */
  tanh: unary({ typing: 'floating', float: Math.tanh }),
  /** Inverse hyperbolic sine of each element. */
  asinh: unary({ typing: 'floating', float: Math.asinh }),
  /** Inverse hyperbolic cosine of each element. */
  acosh: unary({ typing: 'floating', float: Math.acosh }),
  /** Inverse hyperbolic tangent of each element. */
  atanh: unary({ typing: 'floating', float: Math.atanh }),
  /** The logistic function `1 / (1 + exp(-x))` of each element, accurate in both tails. */
  sigmoid: unary({ typing: 'floating', float: sigmoid }),
  /** `log(exp(a) + exp(b))` for each pair of elements, without intermediate overflow or underflow. */
  logAddExp: binary({ typing: 'floating', float: logAddExp }),
  /** Error function of each element. */
  erf: unary({ typing: 'floating', float: erf }),
  /** `1 - erf(x)` for each element, accurate where that is tiny. */
  erfc: unary({ typing: 'floating', float: erfc }),
  /** Natural logarithm of the magnitude of the gamma function of each element: Infinity at 0, -1, -2 and so on. */
  lgamma: unary({ typing: 'floating', float: lgamma }),

  /** Complex numbers from their real and imaginary parts. */
  complex: operation(['re', 'im'], { typing: 'pairing', float: (re, im) => ({ re, im }) }),
  /** Real part of each element. */
  real: unary({ typing: 'part', float: identity, complex: (z) => z.re, ...keepsIntegers }),
  /** Imaginary part of each element: 0 for a real one. */
  imag: unary({
    typing: 'part',
    float: () => 0,
    integer: () => 0,
    bigint: () => 0n,
    complex: (z) => z.im,
    bool: () => false,
  }),
  /** Complex conjugate of each element. */
  conj: unary({
    typing: 'closed',
    float: identity,
    complex: (z) => ({ re: z.re, im: -z.im }),
    ...keepsIntegers,
  }),

  /** Whether `a === b`, for each pair of elements. */
  eq: binary({
    typing: 'comparison',
    ...ordered((a, b) => a === b),
    complex: (a, b) => a.re === b.re && a.im === b.im,
  }),
  /** Whether `a !== b`, for each pair of elements. */
  ne: binary({
    typing: 'comparison',
    ...ordered((a, b) => a !== b),
    complex: (a, b) => a.re !== b.re || a.im !== b.im,
  }),
  /** Whether `a < b`, for each pair of elements. */
  lt: binary({ typing: 'comparison', ...ordered((a, b) => a < b) }),
  /** Whether `a <= b`, for each pair of elements. */
  le: binary({ typing: 'comparison', ...ordered((a, b) => a <= b) }),
  /** Whether `a > b`, for each pair of elements. */
  gt: binary({ typing: 'comparison', ...ordered((a, b) => a > b) }),
  /** Whether `a >= b`, for each pair of elements. */
  ge: binary({ typing: 'comparison', ...ordered((a, b) => a >= b) }),
  /** Whether each element is NaN, or has a part that is. */
  isNaN: unary({
    typing: 'comparison',
    native: 'is_nan',
    float: Number.isNaN,
    integer: () => false,
    bigint: () => false,
    complex: (z) => Number.isNaN(z.re) || Number.isNaN(z.im),
  }),
  /** Whether each element is neither infinite nor NaN. */
  isFinite: unary({
    typing: 'comparison',
    float: Number.isFinite,
    integer: () => true,
    bigint: () => true,
    complex: (z) => Number.isFinite(z.re) && Number.isFinite(z.im),
  }),
  /** Whether each element is infinite, or has a part that is. */
  isInfinite: unary({
    typing: 'comparison',
    float: ieee.isInfinite,
    integer: () => false,
    bigint: () => false,
    complex: complex.isInfinite,
  }),
  /** Whether each element is below zero or is -0. It is false for every NaN. */
  signBit: unary({
    typing: 'comparison',
    native: 'is_negative',
    float: ieee.signBit,
    integer: (x) => x < 0,
    bigint: (x) => x < 0n,
  }),

  /** Whether both elements of each pair are true. Anything but zero is true. */
  and: binary({ typing: 'logical', native: 'logical_and', bool: logicalAnd }),
  /** Whether either element of each pair is true. Anything but zero is true. */
  or: binary({ typing: 'logical', native: 'logical_or', bool: logicalOr }),
  /** Whether exactly one element of each pair is true. Anything but zero is true. */
  xor: binary({ typing: 'logical', native: 'logical_xor', bool: logicalXor }),
  /** Whether each element is false or zero. */
  not: unary({ typing: 'logical', native: 'logical_not', bool: isFalse }),

  /** `a & b` for each pair of integers. */
  bitAnd: binary({ typing: 'bitwise', integer: (a, b) => a & b, bigint: (a, b) => a & b, bool: logicalAnd }),
  /** `a | b` for each pair of integers. */
  bitOr: binary({ typing: 'bitwise', integer: (a, b) => a | b, bigint: (a, b) => a | b, bool: logicalOr }),
  /** `a ^ b` for each pair of integers. */
  bitXor: binary({ typing: 'bitwise', integer: (a, b) => a ^ b, bigint: (a, b) => a ^ b, bool: logicalXor }),
  /** `~x` for each integer. On bools it is `not`. */
  bitNot: unary({ typing: 'bitwise', integer: (x) => ~x, bigint: (x) => ~x, bool: isFalse }),
  /**
   * `x << count` for each pair of integers. Up to 32 bits the count is taken modulo 32, as in JavaScript;
   * for 64 bits a count outside 0 to 63 shifts every bit out.
   */
  shiftLeft: operation(['x', 'count'], {
    typing: 'shift',
    integer: (x, count) => x << count,
    bigint: (x, count) => x << (count < 0n || count > 64n ? 64n : count),
  }),
  /** `x >> count` for signed integers and `x >>> count` for unsigned ones. Counts are as for `shiftLeft`. */
  shiftRight: operation(['x', 'count'], {
    typing: 'shift',
    integer: (x, count) => (x < 0 ? x >> count : x >>> count),
    bigint: (x, count) => x >> (count < 0n || count > 64n ? 64n : count),
  }),
} as const satisfies Record<string, Operation>;

/** The name of an element-wise operation. */
export type OperationName = keyof typeof OPERATIONS;
