import { availableBackends, compile, withBackend } from 'lanewise';

/** The gain before the soft clipper: 12 dB. */
export const GAIN = 4;

/** The result and the time of one implementation of the formula. */
export interface Timing {
  readonly name: string;
  readonly level: number;
  readonly microseconds: number;
}

const ROUNDS = 5;
const ROUND_MILLISECONDS = 10;

/** Gain, soft clip and level in one pass, with no array between the steps. */
const fusedLevel = compile((samples, gain) => samples.mul(gain).tanh().rms());

function plainLevel(samples: Float64Array, gain: number): number {
  let sum = 0;
  for (let i = 0; i < samples.length; i++) {
    const clipped = Math.tanh(samples[i] * gain);
    sum += clipped * clipped;
  }
  return Math.sqrt(sum / samples.length);
}

/** The mean time of a call, over one round. */
export function microsecondsPerCall(run: () => unknown): number {
  const start = performance.now();
  let calls = 0;
  let elapsed = 0;
  while (elapsed < ROUND_MILLISECONDS) {
    run();
    calls++;
    elapsed = performance.now() - start;
  }
  return (1000 * elapsed) / calls;
}

/** Times the formula as a plain loop, which comes first, and on each back end. Throws if they disagree. */
export function timeBackends(samples: Float64Array): Timing[] {
  const implementations = [
    { name: 'plain loop', run: (): number => plainLevel(samples, GAIN) },
    ...availableBackends().map((name) => ({
      name,
      run: (): number => withBackend(name, () => fusedLevel(samples, GAIN)),
    })),
  ];
  const timings = implementations.map(({ name, run }) => ({ name, level: run(), microseconds: Infinity }));

  // The plain loop's sum may be off by one rounding for each sample, and tanh by a few.
  const expected = timings[0].level;
  const tolerance = (samples.length + 16) * Number.EPSILON * expected;
  for (const { name, level } of timings) {
    const agrees = Math.abs(level - expected) <= tolerance;
    if (!agrees) throw new Error(`${name} gives a level of ${level}, but the plain loop gives ${expected}`);
  }

  // The rounds are interleaved, so that a burst of other load does not bias one implementation.
  for (let round = 0; round < ROUNDS; round++) {
    timings.forEach((timing, i) => {
      timing.microseconds = Math.min(timing.microseconds, microsecondsPerCall(implementations[i].run));
    });
  }
  return timings;
}
