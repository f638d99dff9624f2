import { toleranceFor } from '../harness/agreement.ts';
import { check, takeTurns } from '../harness/measure.ts';
import type { Answer, NodePeers, Peer } from '../harness/peer.ts';
import type { Choice } from './contender.ts';
import { costOf, obstacles, usableMemory, withSteppingStones } from './pacing.ts';
import type { Case, Contender, Findings, Skipped } from './results.ts';
import { extentOf, type Series, shapeOf, sizeOf } from './series.ts';

/** So many calls on so few elements have the engine compile the way to a kernel. A hurried run makes fewer. */
const WARM_UP = { calls: 8000, size: 16, callsPerSecond: 400_000 };

/** A contender, and what is known of it so far. */
interface Lane {
  readonly contender: Contender;
  readonly peer: Peer<Choice>;
  /** At the last size: the seconds for a unit of work, and for making and checking an element. */
  pace: { readonly call: number; readonly setup: number };
  /** Once left out, it is left out of all larger sizes. */
  obstacle: Skipped['reason'] | undefined;
}

/** The seconds since the process began. */
export function now(): number {
  return performance.now() / 1000;
}

function laneOf(contender: Contender, peers: NodePeers<Choice>): Lane {
  const { backend, threads } = contender;
  const peer = peers.get(backend === 'loop' ? 'js' : backend, threads, backend);
  return { contender, peer, pace: { call: 0, setup: 0 }, obstacle: undefined };
}

function caseOf({ workload, dtype }: Series, extent: number, contender: Contender): Case {
  const [size, shape] = [sizeOf(workload, extent), shapeOf(workload, extent)];
  return { workload: workload.name, formula: workload.formula, dtype, size, shape, ...contender };
}

function dropUnaffordable(
  { workload }: Series,
  extent: number,
  lanes: Lane[],
  seconds: number,
  deadline: number,
): void {
  const [size, work] = [sizeOf(workload, extent), workload.work(extent)];
  const running = lanes.filter(({ obstacle }) => obstacle === undefined);
  const costs = running.map(({ pace }) => costOf(pace.call * work, pace.setup * size, seconds));
  for (const [i, obstacle] of obstacles(costs, size, deadline - now(), usableMemory()).entries()) {
    running[i].obstacle = obstacle;
  }
}

function select({ workload, dtype }: Series, extent: number, { contender, peer }: Lane): Promise<Answer> {
  const choice = {
    name: workload.name,
    formula: workload.formula,
    dtype,
    extent,
    isLoop: contender.backend === 'loop',
  };
  return peer.ask({ do: 'select', choice });
}

/** This also keeps the first size like the others: the engine specialises code that has only ever seen one array. */
async function warmUp(series: Series, lane: Lane, seconds: number): Promise<void> {
  await select(series, extentOf(series.workload, WARM_UP.size), lane);
  await lane.peer.ask({
    do: 'time',
    calls: Math.min(WARM_UP.calls, Math.ceil(seconds * WARM_UP.callsPerSecond)),
  });
}

async function runSize(
  series: Series,
  extent: number,
  lanes: readonly Lane[],
  seconds: number,
): Promise<Findings> {
  const { workload, dtype } = series;
  const findings: Findings = { results: [], skipped: [], disagreements: [] };
  for (const { contender, obstacle } of lanes) {
    if (obstacle) findings.skipped.push({ ...caseOf(series, extent, contender), reason: obstacle });
  }
  // The reference goes first, or in its absence the plainest that is left.
  const running = lanes.filter(({ obstacle }) => obstacle === undefined).reverse();
  const setups = await Promise.all(running.map((lane) => select(series, extent, lane)));
  const allowance = {
    tolerance: toleranceFor(workload.task(1, dtype).operands()),
    ...workload.allowance?.(extent),
  };
  const peers = running.map(({ peer }) => peer);
  const start = now();
  const checks = await check(peers, allowance);
  const checking = (now() - start) / running.length;
  for (const [i, best] of (await takeTurns(peers, seconds)).entries()) {
    const { difference } = checks[i];
    const timed = caseOf(series, extent, running[i].contender);
    const throughput = workload.work(extent) / best;
    running[i].pace = { call: 1 / throughput, setup: (setups[i].seconds + checking) / timed.size };
    findings.results.unshift({ ...timed, seconds: best, throughput, unit: `${workload.unit}/s` });
    if (difference)
      findings.disagreements.unshift({ ...timed, reference: running[0].contender, detail: difference });
  }
  return findings;
}

/** Joins findings, in order. */
export function merged(parts: readonly Findings[]): Findings {
  return {
    results: parts.flatMap(({ results }) => results),
    skipped: parts.flatMap(({ skipped }) => skipped),
    disagreements: parts.flatMap(({ disagreements }) => disagreements),
  };
}

/**
 * Times a series for `seconds` a case, and leaves out what does not fit in the time that `allot` gives once its
 * processes are up. `onSize` hears of each size as it begins.
 */
export async function runSeries(
  series: Series,
  peers: NodePeers<Choice>,
  seconds: number,
  allot: () => number,
  onSize: (extent: number, share: number) => void,
): Promise<Findings> {
  const lanes = series.contenders.map((contender) => laneOf(contender, peers));
  const parts: Findings[] = [];
  const extents = withSteppingStones(series);
  await Promise.all(lanes.map((lane) => warmUp(series, lane, seconds)));
  const deadline = now() + allot();
  for (const [i, extent] of extents.entries()) {
    onSize(extent, i / extents.length);
    dropUnaffordable(series, extent, lanes, seconds, deadline);
    const findings = await runSize(series, extent, lanes, seconds);
    if (series.extents.includes(extent)) parts.push(findings);
  }
  return merged(parts);
}
