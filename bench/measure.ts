import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { disagreement, toleranceFor } from './agreement.ts';
import { type ArrayFile, type Peer, startNodePeer } from './peers/peer.ts';
import type { Group, Operands, Row, Side } from './workload.ts';

/** How rows are measured. */
export interface Conditions {
  readonly backend: string;
  readonly numpy: Peer | undefined;
  /** The runners that are not installed, whose sides are left out. */
  readonly absent: readonly Side['runner'][];
  /** The time that each side is given for its rounds, and 0 to check the values and time one round. */
  readonly seconds: number;
}

/** A side's best time for one call. */
export interface Timing {
  readonly side: Side;
  readonly seconds: number;
}

interface Contender {
  readonly side: Side;
  readonly peer: Peer;
}

const ROUND_SECONDS = 0.008;
const LEAST_ROUNDS = 5;
/** With several calls in a round, a side that allocates also pays for freeing. */
const LEAST_CALLS = 4;
/** A call this long is a round by itself. */
const LONG_CALL_SECONDS = 0.02;

function writeOperands(operands: Operands, folder: string): ArrayFile[] {
  return Object.entries(operands).map(([name, array]) => {
    const path = join(folder, name);
    writeFileSync(path, array);
    return { name, path, dtype: array.constructor.name.replace(/^Big|Array$/g, '').toLowerCase() };
  });
}

async function checkValues(row: Row, contenders: readonly Contender[], folder: string): Promise<void> {
  const path = join(folder, 'result');
  const tolerance = toleranceFor(row.sides[0].workload.operands(true));
  let subject: Float64Array | undefined;
  for (const { side, peer } of contenders) {
    await peer.ask({ do: 'save', path });
    const result = new Float64Array(new Uint8Array(readFileSync(path)).buffer);
    subject ??= result;
    const difference = disagreement(subject, result, tolerance);
    if (difference)
      throw new Error(`${row.name}: ${row.sides[0].label} and ${side.label} differ: ${difference}`);
  }
}

/** Runs a peer until it is warm, and finds how many calls fill a round. */
async function warmUp(peer: Peer, seconds: number): Promise<number> {
  let calls = 1;
  for (let spent = 0; spent < seconds; ) {
    const elapsed = await peer.ask({ do: 'time', calls });
    spent += elapsed;
    const least = elapsed / calls > LONG_CALL_SECONDS ? 1 : LEAST_CALLS;
    calls = Math.max(least, Math.ceil(calls * Math.min(10, ROUND_SECONDS / elapsed)));
  }
  return calls;
}

/** The sides take turns, so that a slow spell of the machine falls on all alike. */
async function takeTurns(contenders: readonly Contender[], seconds: number): Promise<Timing[]> {
  const calls: number[] = [];
  for (const { peer } of contenders) calls.push(await warmUp(peer, seconds / 3));
  const timings = contenders.map(({ side }) => ({ side, seconds: Infinity }));
  const leastRounds = seconds > 0 ? LEAST_ROUNDS : 1;
  for (let round = 0, spent = 0; round < leastRounds || spent < seconds * contenders.length; round++) {
    for (const [i, { peer }] of contenders.entries()) {
      const elapsed = await peer.ask({ do: 'time', calls: calls[i] });
      spent += elapsed;
      timings[i].seconds = Math.min(timings[i].seconds, elapsed / calls[i]);
    }
  }
  return timings;
}

/** Checks that the sides of a row compute the same values, and times them. */
export async function measureRow(group: Group, row: Row, conditions: Conditions): Promise<Timing[]> {
  const { backend, numpy, absent, seconds } = conditions;
  const isOnlyChecked = seconds === 0;
  const folder = mkdtempSync(join(tmpdir(), 'lanewise-bench-'));
  const contenders = row.sides.flatMap((side): Contender[] => {
    if (absent.includes(side.runner)) return [];
    const peer = side.runner === 'numpy' ? numpy : startNodePeer(backend, side.threads ?? 1);
    return peer ? [{ side, peer }] : [];
  });
  try {
    for (const { side, peer } of contenders) {
      await peer.ask(
        peer === numpy
          ? {
              do: 'load',
              code: side.workload.numpy,
              arrays: writeOperands(side.workload.operands(isOnlyChecked), folder),
            }
          : { do: 'select', group: group.name, row: row.name, side: row.sides.indexOf(side), isOnlyChecked },
      );
    }
    await checkValues(row, contenders, folder);
    return await takeTurns(contenders, seconds);
  } finally {
    for (const { peer } of contenders) if (peer !== numpy) peer.close();
    rmSync(folder, { recursive: true });
  }
}
