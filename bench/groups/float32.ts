import { Ki } from '#harness';
import type { Group, Row } from '../tables/workload.ts';
import { axpby, dot, type Formula, logabs, poly, rmsdiff, sum, wave } from './formulas.ts';

const LENGTH = 32 * Ki;

function row([name, formula]: [string, Formula]): Row {
  return {
    name: `${name} 32Ki`,
    sides: [
      { label: 'float32', runner: 'lanewise', workload: formula(LENGTH, Float32Array) },
      { label: 'float64', runner: 'lanewise', workload: formula(LENGTH), target: 1.6 },
    ],
  };
}

/** What halving the element's size gains, in cache. */
export const float32: Group = {
  name: 'float32',
  title: 'float32 against float64',
  rows: Object.entries({ axpby, poly, logabs, wave, sum, dot, rmsdiff }).map(row),
};
