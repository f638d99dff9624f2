import { Ki } from '#harness';
import type { Group, Row } from '../tables/workload.ts';
import { axpby, type Formula, poly, rmsdiff, wave } from './formulas.ts';

function row(name: string, formula: Formula, target?: number): Row {
  const workload = formula(32 * Ki);
  return {
    name: `${name} 32Ki`,
    sides: [
      { label: 'Lanewise', runner: 'lanewise', workload },
      { label: 'JS loop', runner: 'loop', workload, target },
    ],
  };
}

/** The fallback for where neither the addon nor WebAssembly loads. */
export const js: Group = {
  name: 'js',
  title: 'The TypeScript back end',
  backend: 'js',
  rows: [row('axpby', axpby, 0.4), row('wave', wave, 0.8), row('poly', poly), row('rmsdiff', rmsdiff)],
};
