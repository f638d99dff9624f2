import { describe, expect, it } from 'vitest';
import * as lanewise from '../../lib/index.ts';
import { COMPLEX_FUNCTIONS } from '../../tools/accuracy/complex-functions.ts';
import { sampleCalls } from '../../tools/accuracy/measure.ts';
import type { MeasuredFunction } from '../../tools/accuracy/measured-function.ts';
import { REAL_FUNCTIONS } from '../../tools/accuracy/real-functions.ts';
import { between, each, multiples } from '../../tools/accuracy/regions.ts';
import { integers, mismatches, SETTINGS, samples, specialValues } from './fixtures.ts';

/** The most lanes that a kernel takes at once. A call that is repeated so often has only itself for neighbours. */
const LANES = 64;

describe.each(SETTINGS)('$backend, $format.name', ({ backend, format, real, complex }) => {
  const part = between(-3, 3);
  const complexPow: Pick<MeasuredFunction, 'name' | 'samplers' | 'run'> = {
    name: 'complex pow',
    samplers: [each(part, part, part, part), each(part, part, multiples(1, between(-70, 70)), () => 0)],
    run: (calls) => complex(lanewise.pow, [...calls]),
  };

  it.each([...REAL_FUNCTIONS, ...COMPLEX_FUNCTIONS, complexPow])(
    '$name gives the same bits alone and beside rare lanes',
    ({ samplers, run }) => {
      const calls = sampleCalls(samplers, format, samples(100));
      const specials = specialValues(format);
      const rare = (i: number) => calls[0].map((_, j) => specials[(i + 3 * j) % specials.length]);
      const firstOfEach = (group: (call: number[], i: number) => number[][], size: number) =>
        lanewise
          .withBackend(backend, () => run(calls.flatMap(group), format))
          .filter((_, i) => i % size === 0);

      const alone = firstOfEach((call) => Array(LANES).fill(call), LANES);
      const beside = firstOfEach((call, i) => [call, rare(i)], 2);
      expect(mismatches(calls, beside, alone)).toEqual([]);
    },
  );

  it.each(['exp', 'sin', 'cos'] as const)(
    '%s gives the same bits in a long run of ordinary lanes',
    (name) => {
      const calls = sampleCalls([each(between(-50, 50))], format, 700);
      const beside = real(
        lanewise[name],
        calls.flatMap((call) => [call, [1e30]]),
      ).filter((_, i) => i % 2 === 0);
      expect(mismatches(calls, real(lanewise[name], calls), beside)).toEqual([]);
    },
  );

  it('one large angle leaves the cosines of the zeros around it at 1', () => {
    for (const position of integers(0, 40)) {
      const angles = integers(0, 40).map((i) => [i === position ? 72000 : 0]);
      expect(real(lanewise.cos, angles)).toEqual(
        angles.map(([x]) => (x === 0 ? 1 : expect.closeTo(0.5573837, 6))),
      );
    }
  });
});
