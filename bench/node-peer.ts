// Runs a side of a row: Lanewise, a plain loop or another library.

import { type AsyncCall, type Call, serve } from '#harness';
import { GROUPS } from './groups/index.ts';
import { loadMathJs, loadMlMatrix, loadNumpyTs, loadSimsimd, loadTfjs } from './peers/libraries.ts';

/** A side of a row, by its position. */
export interface SideChoice {
  readonly group: string;
  readonly row: string;
  readonly side: number;
  readonly isOnlyChecked: boolean;
}

async function select(choice: SideChoice): Promise<Call | AsyncCall | undefined> {
  const group = GROUPS.find(({ name }) => name === choice.group);
  const side = group?.rows.find(({ name }) => name === choice.row)?.sides[choice.side];
  if (side === undefined || side.runner === 'numpy') return undefined;
  const { runner, workload } = side;
  const operands = workload.operands(choice.isOnlyChecked);
  if (runner === 'numpy-ts') return workload[runner]?.(operands, await loadNumpyTs());
  if (runner === 'ml-matrix') return workload[runner]?.(operands, await loadMlMatrix());
  if (runner === 'simsimd') return workload[runner]?.(operands, await loadSimsimd());
  if (runner === 'tfjs-wasm') return workload[runner]?.(operands, await loadTfjs());
  if (runner === 'mathjs') return workload[runner]?.(operands, await loadMathJs());
  return workload[runner]?.(operands);
}

await serve(select);
