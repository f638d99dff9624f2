import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { availableBackends, withBackend } from '../../lib/index.ts';
import type { Format } from './formats.ts';
import { knownCalls } from './known-cases.ts';
import type { MeasuredFunction } from './measured-function.ts';
import { ulpError } from './reference.ts';
import type { Sampler } from './regions.ts';

/** The worst error of one back end, and the arguments that gave it. */
export interface Worst {
  readonly backend: string;
  readonly error: number;
  readonly call: readonly number[];
}

/** At least `count` calls with finite arguments. The samplers alternate, so that neighbouring lanes differ. */
export function sampleCalls(
  samplers: readonly Sampler[],
  format: Format,
  count: number,
  seed = 1,
): number[][] {
  const generator = xoroshiro128plus(seed);
  const random = (): number => uniformFloat64(generator);
  const calls: number[][] = [];
  while (calls.length < count) {
    const round = samplers.map((sampler) => sampler(random, format).map(format.round));
    calls.push(...round.filter((call) => call.every(Number.isFinite)));
  }
  return calls;
}

/** Measures a function on every available back end, on its known hard inputs and `count` seeded samples. */
export function measure(fn: MeasuredFunction, format: Format, count: number, seed = 1): Worst[] {
  const known = knownCalls(fn.name, format).map((call) => call.map(format.round));
  const calls = known.concat(sampleCalls(fn.samplers, format, count, seed));
  const exact = calls.map((call) => fn.exact(call, format));
  return availableBackends().map((backend) => {
    const results = withBackend(backend, () => fn.run(calls, format));
    let worst: Worst = { backend, error: -1, call: [] };
    for (const [i, call] of calls.entries()) {
      const error = Math.max(...exact[i].map((part, j) => ulpError(results[i][j], part, format)));
      if (!(error <= worst.error)) worst = { backend, error: Number.isNaN(error) ? Infinity : error, call };
    }
    return worst;
  });
}
