// Answers the requests of peer.ts for Lanewise, for a plain loop or for another library.
import { writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { GROUPS } from '../groups/index.ts';
import type { Call, Outcome } from '../workload.ts';
import { loadMlMatrix, loadNumpyTs } from './libraries.ts';
import type { Request } from './peer.ts';

let selected: Call | undefined;

/** Holds the last result, so that the optimiser cannot drop the work. */
export let sink: Outcome | undefined;

async function select(groupName: string, rowName: string, index: number): Promise<Call | undefined> {
  const group = GROUPS.find(({ name }) => name === groupName);
  const side = group?.rows.find(({ name }) => name === rowName)?.sides[index];
  if (side === undefined || side.runner === 'numpy') return undefined;
  const { runner, workload } = side;
  if (runner === 'numpy-ts') return workload[runner]?.(workload.operands(), await loadNumpyTs());
  if (runner === 'ml-matrix') return workload[runner]?.(workload.operands(), await loadMlMatrix());
  return workload[runner]?.(workload.operands());
}

function secondsFor(call: Call, calls: number): number {
  let outcome: Outcome | undefined;
  const start = performance.now();
  for (let i = 0; i < calls; i++) outcome = call();
  const seconds = (performance.now() - start) / 1000;
  sink = outcome;
  return seconds;
}

function toFloat64(outcome: Outcome): Float64Array {
  if (typeof outcome !== 'object') return Float64Array.of(Number(outcome));
  if ('to1DArray' in outcome) return Float64Array.from(outcome.to1DArray());
  const values: ArrayLike<number | bigint> = 'data' in outcome ? outcome.data : outcome;
  return values instanceof Float64Array ? values : Float64Array.from(values, Number);
}

async function answer(request: Request): Promise<number> {
  if (request.do === 'select') selected = await select(request.group, request.row, request.side);
  if (selected === undefined) throw new Error(`There is no workload for ${JSON.stringify(request)}`);
  if (request.do === 'save') writeFileSync(request.path, toFloat64(selected()));
  return request.do === 'time' ? secondsFor(selected, request.calls) : 0;
}

for await (const line of createInterface({ input: process.stdin }))
  console.log(await answer(JSON.parse(line)));
