import { readFileSync, writeFileSync } from 'node:fs';
import type { Timing } from './measure.ts';
import type { Group } from './workload.ts';

/** Prints a Markdown table as its rows arrive, padded so that it also reads well in a terminal. */
export class Table {
  readonly #lines: string[] = [];
  readonly #widths: readonly number[];

  constructor(title: string, caption: string, headings: readonly string[], rowNames: readonly string[]) {
    const nameWidth = Math.max(...[headings[0], ...rowNames].map((name) => name.length));
    this.#widths = [nameWidth, ...headings.slice(1).map((heading) => Math.max(heading.length, 8))];
    for (const line of [`### ${title}`, '', caption, '']) this.#print(line);
    this.add(headings);
    this.add(this.#widths.map((width, i) => (i === 0 ? '' : ':').padStart(width, '-')));
  }

  /** Adds a row. */
  add(cells: readonly string[]): void {
    const padded = this.#widths.map((width, i) =>
      i === 0 ? cells[i].padEnd(width) : cells[i].padStart(width),
    );
    this.#print(`| ${padded.join(' | ')} |`);
  }

  /** Puts the table in a page, in place of what stands between the comments `<!-- name -->` and `<!-- /name -->`. */
  writeInto(page: URL, name: string): void {
    const text = readFileSync(page, 'utf8');
    const start = text.indexOf(`<!-- ${name} -->`);
    const end = text.indexOf(`<!-- /${name} -->`);
    if (start < 0 || end < start) throw new Error(`${page.pathname} has no place marked <!-- ${name} -->`);
    writeFileSync(
      page,
      `${text.slice(0, start)}<!-- ${name} -->\n${this.#lines.join('\n')}\n\n${text.slice(end)}`,
    );
  }

  #print(line: string): void {
    this.#lines.push(line);
    console.log(line);
  }
}

/** A number to three significant digits. */
export function figure(value: number): string {
  return value.toLocaleString('en-US', { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });
}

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
export function timingCells([subject, ...others]: readonly Timing[]): string[] {
  return [
    figure(subject.seconds * 1e6),
    ...others.flatMap(({ side, seconds }) => [
      figure(seconds * 1e6),
      ...ratioCells(seconds / subject.seconds, side.target),
    ]),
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
