// Seeded samplers for the regions where maths functions go wrong.
import { scale } from '../../lib/graph/scalar/scaling.ts';
import type { Format } from './formats.ts';

/** Gives numbers in [0, 1) with 53 random bits. */
export type Random = () => number;

/** Draws one argument. */
export type Region = (random: Random, format: Format) => number;

/** Draws all the arguments of a call. */
export type Sampler = (random: Random, format: Format) => number[];

/** Takes each argument from its own region. */
export function each(...regions: Region[]): Sampler {
  return (random, format) => regions.map((region) => region(random, format));
}

/** Uniform from `low` to `high`. */
export function between(low: number, high: number): Region {
  return (random) => low + (high - low) * random();
}

/** Positive, with an exponent that is uniform from `low` to `high`. */
export function binades(low: number, high: number): Region {
  return (random) => scale(1 + random(), Math.floor(low + (high - low) * random()));
}

/** Either sign. */
export function signed(region: Region): Region {
  return (random, format) => (random() < 0.5 ? -1 : 1) * region(random, format);
}

/** Every positive float, subnormals included, with uniformly distributed exponents. */
export const positive: Region = (random, format) =>
  binades(format.minExponent, format.maxExponent)(random, format);

/** Every finite float. */
export const anywhere: Region = signed(positive);

/** Magnitudes from below the last bit of 1 up to 1. */
export const small: Region = signed((random, format) => binades(-format.precision - 4, 0)(random, format));

/** At log-uniform relative distances from a centre, down to the adjacent floats. */
export function near(centre: number | Region): Region {
  return (random, format) =>
    (typeof centre === 'number' ? centre : centre(random, format)) * (1 + small(random, format) / 4);
}

/** `offset + k * step`, with `k` rounded from `counts`. */
export function multiples(step: number, counts: Region, offset = 0): Region {
  return (random, format) => offset + Math.round(counts(random, format)) * step;
}

/** The logarithms to `base` of the floats, and a little beyond at both ends. */
export function exponents(base: number): Region {
  return (random, format) =>
    between(format.minExponent - 3, format.maxExponent + 3)(random, format) / Math.log2(base);
}

/** The logarithms to `base` of results that are subnormal or about to overflow. */
export function extremeExponents(base: number): Region {
  return (random, format) => {
    const { minExponent, maxExponent, precision } = format;
    const [low, high] =
      random() < 0.5 ? [minExponent - 2, minExponent + precision + 2] : [maxExponent - 4, maxExponent + 2];
    return between(low, high)(random, format) / Math.log2(base);
  };
}
