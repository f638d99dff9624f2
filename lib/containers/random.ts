import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { requireChoice, requireFinite, requireInteger, requireOptions } from '../core/arguments.ts';
import { DTYPES, type DType, isComplex, rangeOf, realOf, type Value } from '../core/dtype.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { CONTAINER_KEYS, type ContainerOptions, readOptions } from './options.ts';

/** Evenly likely values from `low` up to, but not including, `high`. */
export interface Uniform {
  readonly distribution?: 'uniform';
  /** 0 unless stated. */
  readonly low?: number;
  /** Unless stated, 1 for floats, and for integers the end of the dtype's range (at most 2^53). */
  readonly high?: number;
}

/** Normally distributed floats. */
export interface Normal {
  readonly distribution: 'normal';
  /** 0 unless stated. */
  readonly mean?: number;
  /** 1 unless stated. */
  readonly std?: number;
}

/** Which random values to draw: uniform ones from `low` to below `high`, or normal ones with a `mean` and a `std`. */
export type Randomness = (Uniform | Normal) & {
  /** One integer always gives the same values. Without it they differ each time. */
  readonly seed?: number;
};

const RANDOM_KEYS = ['seed', 'distribution', 'low', 'high', 'mean', 'std'] as const;

type Given = { readonly [K in (typeof RANDOM_KEYS)[number]]?: unknown };

/** Checks the last argument of a `random`. It gives the container's options, and a source of its elements. */
export function readRandomOptions(
  caller: string,
  given: DType | (ContainerOptions & Randomness) | undefined,
): { options: ContainerOptions; draw: () => Value } {
  const all: object | undefined = typeof given === 'string' ? { dtype: given } : given;
  const known = requireOptions<ContainerOptions & Given>(caller, all, [...CONTAINER_KEYS, ...RANDOM_KEYS]);
  const { dtype, order, shared, maxLength } = known;
  const options = readOptions(caller, { dtype, order, shared, maxLength });
  return { options, draw: randomValues(caller, options.dtype ?? 'float64', known) };
}

/** It is plain JavaScript, so no back end can change its values. */
function randomValues(caller: string, dtype: DType, given: Given): () => Value {
  const name = requireChoice(caller, 'distribution', given.distribution ?? 'uniform', ['uniform', 'normal']);
  for (const key of name === 'uniform' ? (['mean', 'std'] as const) : (['low', 'high'] as const)) {
    if (given[key] === undefined) continue;
    const detail = `the ${name} distribution has no option ${key}. Remove it, or change the distribution.`;
    throw new LanewiseError('ARGUMENT', caller, detail);
  }
  const draw = (name === 'uniform' ? uniform : normal)(
    caller,
    realOf(dtype),
    given,
    fractions(caller, given.seed),
  );
  return isComplex(dtype) ? () => ({ re: draw(), im: draw() }) : draw;
}

/** Numbers from 0 up to 1, with 53 random bits. */
function fractions(caller: string, given: unknown): () => number {
  const seed =
    given === undefined ? Math.floor(Math.random() * 2 ** 32) : requireInteger(caller, 'seed', given);
  // The generator takes 32 bits, and neighbouring seeds start alike until it has jumped ahead.
  const generator = xoroshiro128plus(seed ^ Math.imul(Math.floor(seed / 2 ** 32), 0x9e3779b1));
  generator.jump();
  return () => uniformFloat64(generator);
}

function uniform(caller: string, dtype: DType, given: Given, fraction: () => number): () => number {
  const isWhole = DTYPES[dtype].kind !== 'float';
  const [least, limit] = rangeOf(dtype);
  const end = Math.min(limit, isWhole ? 2 ** 53 : Number.MAX_VALUE);
  const [read, round] = isWhole ? [requireWhole, Math.floor] : [requireFinite, DTYPES[dtype].round];
  const low = round(read(caller, 'low', given.low ?? 0));
  const high = round(read(caller, 'high', given.high ?? (isWhole ? end : 1)));
  if (!(least <= low && low < high && high <= end)) {
    const detail = `expected low less than high, both within the range of ${dtype}, but got ${low} and ${high}.`;
    throw new LanewiseError('ARGUMENT', caller, detail);
  }
  if (isWhole && !scalesEvenly(low, high)) return exactIntegers(low, high, fraction);
  return () => {
    // Rounding can reach `high`, and such a value is drawn again. The weights keep a wide range from overflowing.
    for (;;) {
      const t = fraction();
      const value = round(low * (1 - t) + high * t);
      if (value >= low && value < high) return value;
    }
  };
}

/** Whether scaling a fraction in floating point spreads the integers of a range evenly. Seeded values depend on this. */
function scalesEvenly(low: number, high: number): boolean {
  // The chance of an integer is off by about `magnitude / 2^53` of itself.
  const magnitude = Math.max(-low, high);
  if (magnitude <= 2 ** 44) return true;
  // The errors repeat with a period of the width's odd part. A long period averages small ones out of any sample.
  const width = BigInt(high) - BigInt(low);
  const period = width / (width & -width);
  return (low === 0 && period === 1n) || (magnitude <= 2 ** 50 && period > 2n ** 24n);
}

/**
 * Lemire's multiplication with rejection ("Fast random integer generation in an interval", 2019). Unlike a remainder, it
 * gives the same integer as scaling the fraction does wherever that is exact.
 */
function exactIntegers(low: number, high: number, fraction: () => number): () => number {
  const least = BigInt(low);
  const width = BigInt(high) - least;
  const bits = width > 2n ** 53n ? 106 : 53;
  const [shift, surplus] = [BigInt(bits), 2n ** BigInt(bits) % width];
  const word = (): bigint => BigInt(fraction() * 2 ** 53);
  return () => {
    for (;;) {
      const product = width * (bits === 53 ? word() : (word() << 53n) | word());
      if (BigInt.asUintN(bits, product) >= surplus) return Number(least + (product >> shift));
    }
  };
}

/** The transform of Box and Muller, which makes two normal values of two uniform ones. */
function normal(caller: string, dtype: DType, given: Given, fraction: () => number): () => number {
  if (DTYPES[dtype].kind !== 'float')
    throw new LanewiseError('DTYPE', caller, `cannot draw normal values as ${dtype}. Use a float dtype.`);
  const mean = requireFinite(caller, 'mean', given.mean ?? 0);
  const std = requireFinite(caller, 'std', given.std ?? 1);
  if (std < 0) throw new LanewiseError('ARGUMENT', caller, `expected a std of 0 or more, but got ${std}.`);
  let [radius, angle, isSecond] = [0, 0, true];
  return () => {
    isSecond = !isSecond;
    if (isSecond) return mean + radius * Math.sin(angle);
    radius = std * Math.sqrt(-2 * Math.log(1 - fraction()));
    angle = 2 * Math.PI * fraction();
    return mean + radius * Math.cos(angle);
  };
}

/** 2^53 is not a safe integer, but may be an end of a range. */
function requireWhole(caller: string, name: string, value: unknown): number {
  if (typeof value === 'number' && Number.isInteger(value) && Math.abs(value) <= 2 ** 53) return value + 0;
  throw unexpected('ARGUMENT', caller, `a whole number from -2^53 to 2^53 for ${name}`, value);
}
