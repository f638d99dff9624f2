import { describe, expect, it } from 'vitest';
import { fma, rem } from '../../lib/index.ts';
import { FORMATS, type Format } from '../../tools/accuracy/formats.ts';
import { sampleCalls } from '../../tools/accuracy/measure.ts';
import { PLANE } from '../../tools/accuracy/real-functions.ts';
import { exactOf, mpfr, real as mpfrReal, NEAREST } from '../../tools/accuracy/reference.ts';
import {
  anywhere,
  between,
  binades,
  each,
  multiples,
  near,
  type Region,
  type Sampler,
  signed,
} from '../../tools/accuracy/regions.ts';
import { mismatches, SETTINGS, samples, specialValues, tuples, twoTo } from './fixtures.ts';

const operands = [mpfrReal(53), mpfrReal(53), mpfrReal(53)];
const unrounded = mpfrReal(4400);

function exactFma(call: number[], format: Format) {
  for (const [i, x] of call.entries()) mpfr.mpfr_set_d(operands[i], x, NEAREST);
  mpfr.mpfr_fma(unrounded, operands[0], operands[1], operands[2], NEAREST);
  // Rounds to a whole number of last places, which are wider apart than MPFR's among the subnormals.
  const { unit } = exactOf(unrounded, format);
  mpfr.mpfr_mul_2si(unrounded, unrounded, -unit, NEAREST);
  mpfr.mpfr_rint(unrounded, unrounded, NEAREST);
  mpfr.mpfr_mul_2si(unrounded, unrounded, unit, NEAREST);
  return format.round(mpfr.mpfr_get_d(unrounded, NEAREST));
}

/** A few last bits from 1 or 1.5: products of these lie on ties or just beside them. */
const sparse: Region = (random, format) => {
  const lastBit = twoTo(1 - (random() < 0.5 ? format.precision : Math.ceil(format.precision / 2)));
  return (random() < 0.5 ? 1 : 1.5) + Math.round(6 * random() - 3) * lastBit;
};

/** Sparse operands whose product has an exponent from `exponents`, and whose addend is `gaps` binades above it. */
function nearTies(exponents: Region, gaps: Region): Sampler {
  return (random, format) => {
    const exponent = Math.round(exponents(random, format));
    const shares = [exponent >> 1, exponent - (exponent >> 1), exponent + Math.round(gaps(random, format))];
    return shares.map((n) => signed(sparse)(random, format) * twoTo(n));
  };
}

const gaps: Region = (random, { precision }) => (3 * random() - 1.8) * (precision + 2);

const FMA_SAMPLERS: Sampler[] = [
  each(between(-2, 2), between(-2, 2), between(-2, 2)),
  each(anywhere, anywhere, anywhere),
  (random, format) => {
    const [a, b] = each(anywhere, anywhere)(random, format).map(format.round);
    return [a, b, near(-a * b)(random, format)];
  },
  nearTies(between(-5, 5), gaps),
  nearTies(between(-5, 5), between(-400, 0)),
  nearTies((random, format) => format.minExponent + (format.precision + 8) * random() - 4, gaps),
  nearTies((random, format) => format.minExponent + 3 * random() - 2, between(0, 56)),
  nearTies((random, format) => format.maxExponent + 1 - 4 * random(), gaps),
];

const REM_SAMPLERS: Sampler[] = [
  ...PLANE,
  // Quotients that round up to an integer.
  (random, format) => {
    const divisor = format.round(anywhere(random, format));
    return [multiples(divisor, binades(0, 56))(random, format), divisor];
  },
];

describe.each(FORMATS)('$name', (format) => {
  const settings = SETTINGS.filter((setting) => setting.format === format);
  const fmaCalls = [
    ...sampleCalls(FMA_SAMPLERS, format, samples(20_000)),
    ...tuples(specialValues(format), 3),
  ];
  const fmaResults = fmaCalls.map((call) => exactFma(call, format));
  const remCalls = [
    ...sampleCalls(REM_SAMPLERS, format, samples(10_000)),
    ...tuples(specialValues(format), 2),
  ];

  it.each(settings)('fma rounds once on $backend, at ties and at both ends of the range', ({ real }) => {
    expect(mismatches(fmaCalls, real(fma, fmaCalls), fmaResults)).toEqual([]);
  });

  it.each(settings)('rem gives the bits of % on $backend, for quotients of every size', ({ real }) => {
    expect(
      mismatches(
        remCalls,
        real(rem, remCalls),
        remCalls.map(([a, b]) => a % b),
      ),
    ).toEqual([]);
  });
});
