// Answers the requests of peer.ts for Lanewise, for a plain loop or for another library.
import { writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { isAsyncFunction } from 'node:util/types';
import { GROUPS } from '../groups/index.ts';
import type { AsyncCall, Call, Outcome } from '../workload.ts';
import { loadMathJs, loadMlMatrix, loadNumpyTs } from './libraries.ts';
import type { Request } from './peer.ts';

let selected: Call | AsyncCall | undefined;

/** Holds the last result, so that the optimiser cannot drop the work. */
export let sink: unknown;

async function select(
  groupName: string,
  rowName: string,
  index: number,
  isOnlyChecked: boolean,
): Promise<Call | AsyncCall | undefined> {
  const group = GROUPS.find(({ name }) => name === groupName);
  const side = group?.rows.find(({ name }) => name === rowName)?.sides[index];
  if (side === undefined || side.runner === 'numpy') return undefined;
  const { runner, workload } = side;
  const operands = workload.operands(isOnlyChecked);
  if (runner === 'numpy-ts') return workload[runner]?.(operands, await loadNumpyTs());
  if (runner === 'ml-matrix') return workload[runner]?.(operands, await loadMlMatrix());
  if (runner === 'mathjs') return workload[runner]?.(operands, await loadMathJs());
  return workload[runner]?.(operands);
}

function secondsFor(call: Call | AsyncCall, calls: number): number {
  let outcome: unknown;
  const start = performance.now();
  for (let i = 0; i < calls; i++) outcome = call();
  const seconds = (performance.now() - start) / 1000;
  sink = outcome;
  return seconds;
}

async function secondsAwaiting(call: Call | AsyncCall, calls: number): Promise<number> {
  const start = performance.now();
  for (let i = 0; i < calls; i++) sink = await call();
  return (performance.now() - start) / 1000;
}

function toFloat64(outcome: Outcome): Float64Array {
  if (typeof outcome !== 'object') return Float64Array.of(Number(outcome));
  if ('to1DArray' in outcome) return Float64Array.from(outcome.to1DArray());
  const values: ArrayLike<number | bigint> = 'data' in outcome ? outcome.data : outcome;
  return values instanceof Float64Array ? values : Float64Array.from(values, Number);
}

async function answer(request: Request): Promise<number> {
  if (request.do === 'select')
    selected = await select(request.group, request.row, request.side, request.isOnlyChecked);
  if (selected === undefined) throw new Error(`There is no workload for ${JSON.stringify(request)}`);
  if (request.do === 'save') writeFileSync(request.path, toFloat64(await selected()));
  if (request.do !== 'time') return 0;
  return (isAsyncFunction(selected) ? secondsAwaiting : secondsFor)(selected, request.calls);
}

for await (const line of createInterface({ input: process.stdin }))
  console.log(await answer(JSON.parse(line)));
