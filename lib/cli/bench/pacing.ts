// How a run keeps to its time limit and to the machine's memory: each size's cost is estimated from the one before.
import { totalmem } from 'node:os';
import { Ki, Mi } from '../harness/operands.ts';
import type { Skipped } from './results.ts';
import { extentOf, type Series, sizeOf } from './series.ts';

/** Up to this size everything runs, whatever the limit. */
const MAX_UNLIMITED_SIZE = 4 * Ki;
/** The largest ratio of a size to the one from which its cost is estimated. */
const MAX_SIZE_RATIO = 16;
/** A slow call is timed at least this many times. */
const MIN_CALLS = 2;
/** The share of the limit that goes to rounds. The rest is for starting processes, making operands and slow calls. */
const SHARE_OF_ROUNDS = 0.2;
const MAX_SECONDS_PER_CASE = 0.2;
/** A series may take this many times an even share of the time that is left. */
const LARGEST_SHARE = 1.25;
/** The operands, and the copies of the result that are compared. */
const BYTES_PER_ELEMENT = 64;
const BYTES_PER_PROCESS = 64 * Mi;

/** The time for which each case's rounds run. */
export function secondsPerCase(all: readonly Series[], timeLimit: number): number {
  const cases = all.reduce((total, { extents, contenders }) => total + extents.length * contenders.length, 0);
  return Math.min(MAX_SECONDS_PER_CASE, (SHARE_OF_ROUNDS * timeLimit) / cases);
}

/** The time that series `index` of `count` may take. The first also makes the operands that others share. */
export function secondsForSeries(secondsLeft: number, index: number, count: number): number {
  const share = index === 0 ? 2 * LARGEST_SHARE : LARGEST_SHARE;
  return (secondsLeft * share) / (count - index - 1 + share);
}

/** A series' extents, with others among them where the ratio of two sizes is too large to estimate the cost. Those are timed but not reported. */
export function withIntermediateSizes({ workload, extents }: Series): number[] {
  return extents.flatMap((extent, i) => {
    const known = Math.max(MAX_UNLIMITED_SIZE, i > 0 ? MAX_SIZE_RATIO * sizeOf(workload, extents[i - 1]) : 0);
    const path = [extent];
    while (sizeOf(workload, path[0]) > known)
      path.unshift(extentOf(workload, sizeOf(workload, path[0]) / MAX_SIZE_RATIO));
    return path.filter((step) => i === 0 || step > extents[i - 1]);
  });
}

/** About how long a case takes, if one call takes `callSeconds` and making and checking its arrays `setupSeconds`. */
export function costOf(callSeconds: number, setupSeconds: number, caseSeconds: number): number {
  return setupSeconds + MIN_CALLS * callSeconds + caseSeconds;
}

/** The bytes that contenders may fill. */
export function usableMemory(): number {
  return 0.75 * Math.min(totalmem(), process.constrainedMemory?.() || Infinity);
}

/**
 * For each of the contenders with these costs, the limit that a size would exceed, if any. The first has priority,
 * and then the cheapest.
 */
export function skipReasons(
  costs: readonly number[],
  size: number,
  seconds: number,
  bytes: number,
): (Skipped['reason'] | undefined)[] {
  const reasons = costs.map((): Skipped['reason'] | undefined => undefined);
  if (size <= MAX_UNLIMITED_SIZE) return reasons;
  const order = costs.map((_, i) => i).sort((a, b) => Math.sign(a) - Math.sign(b) || costs[a] - costs[b]);
  let total = 0;
  for (const [rank, i] of order.entries()) {
    total += costs[i];
    if ((rank + 1) * (size * BYTES_PER_ELEMENT + BYTES_PER_PROCESS) > bytes) reasons[i] = 'memory';
    else if (total > seconds) reasons[i] = 'time';
  }
  // A single contender's result could not be compared.
  if (order.length > 1) reasons[order[0]] ??= reasons[order[1]];
  return reasons;
}
