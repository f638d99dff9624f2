import { Ki, lengthName, Mi } from '#harness';
import type { Group, Row, Workload } from '../tables/workload.ts';
import { axpby, type Formula, sum, wave } from './formulas.ts';

/** A second thread may not make anything slower by more than a tenth. */
export const NO_SLOWER = 0.91;

/** A row that sets two threads beside one. */
export function againstOneThread(name: string, workload: Workload, target: number): Row {
  return {
    name,
    sides: [
      { label: 'Two threads', runner: 'lanewise', workload, threads: 2 },
      { label: 'One thread', runner: 'lanewise', workload, target },
    ],
  };
}

function row(name: string, formula: Formula, length: number, target: number): Row {
  return againstOneThread(`${name} ${lengthName(length)}`, formula(length), target);
}

/** What a second thread gains on long vectors, and costs on short ones. */
export const threads: Group = {
  name: 'threads',
  onlyTimed: ['axpby 4Mi', 'sum 4Mi'],
  title: 'Two threads against one',
  rows: [
    row('wave', wave, 4 * Mi, 1.7),
    row('wave', wave, 32 * Ki, NO_SLOWER),
    ...[16, 32 * Ki, 256 * Ki, 4 * Mi].map((length) => row('axpby', axpby, length, NO_SLOWER)),
    ...[32 * Ki, 256 * Ki, 4 * Mi].map((length) => row('sum', sum, length, NO_SLOWER)),
  ],
};
