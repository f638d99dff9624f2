// How a run keeps to its time limit and to the machine's memory: each size's cost is foreseen from the one before.
import { totalmem } from 'node:os';
import { Ki, Mi } from '../harness/operands.ts';
import type { Skipped } from './results.ts';
import { extentOf, type Series, sizeOf } from './series.ts';

/** Up to this size everything runs, whatever the limit. */
const ALWAYS_AFFORDED = 4 * Ki;
/** The most that a size may be of the one from which its cost is foreseen. */
const LONGEST_LEAP = 16;
/** A slow call is timed at least this many times. */
const LEAST_CALLS = 2;
/** The share of the limit that goes to rounds. The rest is for starting processes, making operands and slow calls. */
const SHARE_OF_ROUNDS = 0.2;
const MOST_SECONDS_A_CASE = 0.2;
/** A series may take this many times an even share of the time that is left. */
const LARGEST_SHARE = 1.25;
/** The operands, and the copies of the result that are compared. */
const BYTES_AN_ELEMENT = 64;
const BYTES_A_PROCESS = 64 * Mi;

/** The time for which each case's rounds run. */
export function secondsPerCase(all: readonly Series[], timeLimit: number): number {
  const cases = all.reduce((total, { extents, contenders }) => total + extents.length * contenders.length, 0);
  return Math.min(MOST_SECONDS_A_CASE, (SHARE_OF_ROUNDS * timeLimit) / cases);
}

/** The time that series `index` of `count` may take. The first also makes the operands that others share. */
export function secondsForSeries(secondsLeft: number, index: number, count: number): number {
  const share = index === 0 ? 2 * LARGEST_SHARE : LARGEST_SHARE;
  return (secondsLeft * share) / (count - index - 1 + share);
}

/** A series' extents, with others among them where a leap would be too long. Those are timed but not reported. */
export function withSteppingStones({ workload, extents }: Series): number[] {
  return extents.flatMap((extent, i) => {
    const known = Math.max(ALWAYS_AFFORDED, i > 0 ? LONGEST_LEAP * sizeOf(workload, extents[i - 1]) : 0);
    const path = [extent];
    while (sizeOf(workload, path[0]) > known)
      path.unshift(extentOf(workload, sizeOf(workload, path[0]) / LONGEST_LEAP));
    return path.filter((step) => i === 0 || step > extents[i - 1]);
  });
}

/** About how long a case takes, if one call takes `callSeconds` and making and checking its arrays `setupSeconds`. */
export function costOf(callSeconds: number, setupSeconds: number, caseSeconds: number): number {
  return setupSeconds + LEAST_CALLS * callSeconds + caseSeconds;
}

/** The bytes that contenders may fill. */
export function usableMemory(): number {
  return 0.75 * Math.min(totalmem(), process.constrainedMemory?.() || Infinity);
}

/**
 * For each of the contenders with these costs, the limit that keeps it from a size, if any. The first is served first,
 * and then the cheapest.
 */
export function obstacles(
  costs: readonly number[],
  size: number,
  seconds: number,
  bytes: number,
): (Skipped['reason'] | undefined)[] {
  const reasons = costs.map((): Skipped['reason'] | undefined => undefined);
  if (size <= ALWAYS_AFFORDED) return reasons;
  const order = costs.map((_, i) => i).sort((a, b) => Math.sign(a) - Math.sign(b) || costs[a] - costs[b]);
  let total = 0;
  for (const [rank, i] of order.entries()) {
    total += costs[i];
    if ((rank + 1) * (size * BYTES_AN_ELEMENT + BYTES_A_PROCESS) > bytes) reasons[i] = 'memory';
    else if (total > seconds) reasons[i] = 'time';
  }
  // One alone could not be checked.
  if (order.length > 1) reasons[order[0]] ??= reasons[order[1]];
  return reasons;
}
