import { figure } from '#harness';
import { targetCell } from '../tables/cells.ts';
import { type Finding, runProbe, type Survey } from './survey.ts';

/** A figure other than speed, which a script in probes/ prints. */
interface Resource {
  readonly name: string;
  readonly probe: string;
  /** The figure should be below this. */
  readonly limit: number;
  /** The best of this many runs is kept. */
  readonly runs?: number;
  readonly needsAddon?: boolean;
}

const RESOURCES: readonly Resource[] = [
  { name: 'Memory beyond the operands of wave 16Mi, MB', probe: 'memory', limit: 1 },
  { name: 'Garbage collections in a million calls of into', probe: 'collections', limit: 1 },
  { name: 'Event loop delay beside async products, p99, ms', probe: 'loop-delay', limit: 20 },
  { name: 'Import time, ms', probe: 'import-time', limit: 60, runs: 9 },
  { name: 'Addon size, MB', probe: 'addon-size', limit: 8, needsAddon: true },
];

function findingOf({ name, needsAddon, probe, limit, runs = 1 }: Resource): Finding {
  const cells = (backend: string, isTimed: boolean): string[] => {
    const values = Array.from({ length: isTimed ? runs : 1 }, () => Number(runProbe(probe, backend)));
    const value = Math.min(...values);
    return [
      Number.isInteger(value) ? String(value) : figure(value),
      targetCell(String(limit), value < limit),
    ];
  };
  return { name, needsAddon, cells };
}

/** What the package costs besides time. */
export const resources: Survey = {
  name: 'resources',
  title: 'Memory and start-up',
  headings: ['Figure', 'Measured', 'Limit'],
  rows: RESOURCES.map(findingOf),
};
