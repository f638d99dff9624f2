import { figure } from '#harness';
import type { Group, Timing } from './workload.ts';

/** A target as the tables show it, marked if it is not met. */
export function targetCell(target: string, isMet: boolean): string {
  return isMet ? target : `${target} MISS`;
}

function ratioCells(ratio: number, target: number | undefined): string[] {
  return [figure(ratio), target === undefined ? '' : targetCell(String(target), ratio >= target)];
}

/** The headings of a group's table, whose rows have sides with these labels. */
export function headingsFor([subject, ...others]: readonly string[]): string[] {
  return ['Workload', `${subject} µs`, ...others.flatMap((label) => [`${label} µs`, 'Ratio', 'Target'])];
}

/** The cells of a row after its name: each side's time, and each other side's over the subject's. */
export function timingCells([subject, ...others]: readonly (Timing | undefined)[]): string[] {
  if (subject === undefined) throw new Error('A row needs its first side.');
  return [
    figure(subject.seconds * 1e6),
    ...others.flatMap((other) =>
      other
        ? [figure(other.seconds * 1e6), ...ratioCells(other.seconds / subject.seconds, other.side.target)]
        : ['', '', ''],
    ),
  ];
}

/** The cells of the row that gives the geometric mean of each column of ratios. */
export function meanCells(group: Group, rows: readonly (readonly Timing[])[]): string[] {
  const columns = rows[0].slice(1).flatMap(({ side }, i) => {
    const logs = rows.map((timings) => Math.log(timings[i + 1].seconds / timings[0].seconds));
    const mean = Math.exp(logs.reduce((total, value) => total + value) / logs.length);
    return ['', ...ratioCells(mean, group.meanTargets?.[side.label])];
  });
  return ['', ...columns];
}

/** Drops the columns in which no row has anything. The first row has the headings. */
export function withoutEmptyColumns(table: readonly (readonly string[])[]): string[][] {
  const isUsed = table[0].map((_, i) => table.slice(1).some((row) => row[i] !== ''));
  return table.map((row) => row.filter((_, i) => isUsed[i]));
}
