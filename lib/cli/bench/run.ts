import { toleranceFor } from '../harness/agreement.ts';
import { check, takeTurns } from '../harness/measure.ts';
import type { Answer, NodePeers, Peer } from '../harness/peer.ts';
import type { Choice } from './contender.ts';
import { costOf, skipReasons, usableMemory, withIntermediateSizes } from './pacing.ts';
import type { Case, Contender, Findings, Skipped } from './results.ts';
import { extentOf, type Series, shapeOf, sizeOf } from './series.ts';

/** This many calls on a small array make the engine optimize the call path. A short time limit reduces them. */
const WARM_UP = { calls: 8000, size: 16, callsPerSecond: 400_000 };

/** A contender, its process, and its measurements so far. */
interface Runner {
  readonly contender: Contender;
  readonly peer: Peer<Choice>;
  /** At the last size: the seconds for a unit of work, and for making and checking an element. */
  unitSeconds: { readonly call: number; readonly setup: number };
  /** Once it is skipped, it is skipped at all larger sizes. */
  skipReason: Skipped['reason'] | undefined;
}

/** The seconds since the process began. */
export function now(): number {
  return performance.now() / 1000;
}

function runnerOf(contender: Contender, peers: NodePeers<Choice>): Runner {
  const { backend, threads } = contender;
  const peer = peers.get(backend === 'loop' ? 'js' : backend, threads, backend);
  return { contender, peer, unitSeconds: { call: 0, setup: 0 }, skipReason: undefined };
}

function caseOf({ workload, dtype }: Series, extent: number, contender: Contender): Case {
  const [size, shape] = [sizeOf(workload, extent), shapeOf(workload, extent)];
  return { workload: workload.name, formula: workload.formula, dtype, size, shape, ...contender };
}

function skipOverLimits(
  { workload }: Series,
  extent: number,
  runners: Runner[],
  seconds: number,
  deadline: number,
): void {
  const [size, work] = [sizeOf(workload, extent), workload.work(extent)];
  const running = runners.filter(({ skipReason }) => skipReason === undefined);
  const costs = running.map(({ unitSeconds }) =>
    costOf(unitSeconds.call * work, unitSeconds.setup * size, seconds),
  );
  for (const [i, skipReason] of skipReasons(costs, size, deadline - now(), usableMemory()).entries()) {
    running[i].skipReason = skipReason;
  }
}

function select({ workload, dtype }: Series, extent: number, { contender, peer }: Runner): Promise<Answer> {
  const { name, formula } = workload;
  const isLoop = contender.backend === 'loop';
  return peer.ask({ do: 'select', choice: { name, formula, dtype, extent, isLoop } });
}

/** This also keeps the first size like the others: the engine specialises code that has only ever seen one array. */
async function warmUp(series: Series, runner: Runner, seconds: number): Promise<void> {
  await select(series, extentOf(series.workload, WARM_UP.size), runner);
  await runner.peer.ask({
    do: 'time',
    calls: Math.min(WARM_UP.calls, Math.ceil(seconds * WARM_UP.callsPerSecond)),
  });
}

async function runSize(
  series: Series,
  extent: number,
  runners: readonly Runner[],
  seconds: number,
): Promise<Findings> {
  const { workload, dtype } = series;
  const findings: Findings = { results: [], skipped: [], disagreements: [] };
  for (const { contender, skipReason } of runners) {
    if (skipReason) findings.skipped.push({ ...caseOf(series, extent, contender), reason: skipReason });
  }
  // The reference goes first, or in its absence the least optimized contender that remains.
  const running = runners.filter(({ skipReason }) => skipReason === undefined).reverse();
  const setups = await Promise.all(running.map((runner) => select(series, extent, runner)));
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
    running[i].unitSeconds = { call: 1 / throughput, setup: (setups[i].seconds + checking) / timed.size };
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
 * Times a series for `seconds` a case, and leaves out what does not fit in the time that `timeBudget` gives once its
 * processes have started. `onSize` is called with each size as it begins.
 */
export async function runSeries(
  series: Series,
  peers: NodePeers<Choice>,
  seconds: number,
  timeBudget: () => number,
  onSize: (extent: number, share: number) => void,
): Promise<Findings> {
  const runners = series.contenders.map((contender) => runnerOf(contender, peers));
  const parts: Findings[] = [];
  const extents = withIntermediateSizes(series);
  await Promise.all(runners.map((runner) => warmUp(series, runner, seconds)));
  const deadline = now() + timeBudget();
  for (const [i, extent] of extents.entries()) {
    onSize(extent, i / extents.length);
    skipOverLimits(series, extent, runners, seconds, deadline);
    const findings = await runSize(series, extent, runners, seconds);
    if (series.extents.includes(extent)) parts.push(findings);
  }
  return merged(parts);
}
