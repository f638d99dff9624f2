// The words and the figures that the terminal and the HTML report have in common.
import { lengthName } from '../harness/operands.ts';
import { figure } from '../harness/table.ts';
import type { Contender, Disagreement, Findings, Result } from './results.ts';
import { type Series, shapeOf, sizeOf } from './series.ts';

const UNITS = {
  element: { name: 'million elements a second', scale: 1e6 },
  flop: { name: 'GFLOP/s', scale: 1e9 },
};

/** A series as it is shown. */
export interface Summary {
  readonly name: string;
  readonly formula: string;
  readonly dtype: string;
  readonly unit: string;
  readonly sizes: readonly number[];
  readonly sizeNames: readonly string[];
  /** For each contender, the reference last: its throughput in `unit` at each size, or null if it was left out. */
  readonly lines: readonly {
    readonly contender: Contender;
    readonly label: string;
    readonly values: readonly (number | null)[];
  }[];
  /** Headings, and a row for each size. */
  readonly table: readonly (readonly string[])[];
}

/** A contender's name: `avx2`, or `avx2 x4` on four threads. */
function labelOf({ backend, threads }: Contender): string {
  return threads === 1 ? backend : `${backend} x${threads}`;
}

/** A shape as the tables write it: 32Ki, or 64x64. */
export function shapeName(shape: readonly number[]): string {
  return shape.length === 1 ? lengthName(shape[0]) : shape.join('x');
}

/** Arranges what a series found. Its table ends with the first contender's speed over the reference's. */
export function summarize(
  { workload, dtype, extents, contenders }: Series,
  results: readonly Result[],
): Summary {
  const unit = UNITS[workload.unit];
  const sizes = extents.map((extent) => sizeOf(workload, extent));
  const sizeNames = extents.map((extent) => shapeName(shapeOf(workload, extent)));
  const lines = contenders.map((contender) => {
    const label = labelOf(contender);
    const values = sizes.map((size) => {
      const result = results.find((each) => each.size === size && labelOf(each) === label);
      return result ? result.throughput / unit.scale : null;
    });
    return { contender, label, values };
  });
  const [first, last] = [lines[0], lines[lines.length - 1]];
  const ratios = first.values.map((value, i) => {
    const reference = last.values[i];
    return value && reference && value / reference;
  });
  const columns =
    first === last ? lines : [...lines, { label: `${first.label} / ${last.label}`, values: ratios }];
  const table = [
    ['Size', ...columns.map(({ label }) => label)],
    ...sizeNames.map((name, i) => [name, ...columns.map(({ values }) => figureOrDash(values[i]))]),
  ];
  const { name, formula } = workload;
  return { name, formula, dtype, unit: unit.name, sizes, sizeNames, lines, table };
}

function figureOrDash(value: number | null): string {
  return value === null ? '-' : figure(value);
}

/** A disagreement in one sentence. */
export function disagreementLine(found: Disagreement): string {
  const subject = `${found.workload} (${found.formula}), ${found.dtype}, size ${shapeName(found.shape)}`;
  return `${subject}: ${labelOf(found)} and ${labelOf(found.reference)} disagree: ${found.detail}.`;
}

/** What a reader should know of a run's checks and gaps, in sentences. */
export function remarks({ results, skipped, disagreements }: Findings): string[] {
  const unchecked = results.filter(({ workload, formula, backend }) =>
    results.every(
      (other) => other.workload !== workload || other.formula !== formula || other.backend === backend,
    ),
  );
  const count = (reason: string): number => skipped.filter((each) => each.reason === reason).length;
  const cases = (n: number): string => (n === 1 ? '1 case is' : `${n} cases are`);
  const [slow, large] = [count('time'), count('memory')];
  return [
    disagreements.length > 0 && `Results disagree in ${disagreements.length} of ${results.length} cases.`,
    disagreements.length === 0 && results.length > unchecked.length && 'All results agree.',
    unchecked.length > 0 && 'A formula that ran on one back end alone had nothing to be checked against.',
    slow > 0 && `${cases(slow)} left out to keep to the time limit. Raise --time-limit, or choose less work.`,
    large > 0 && `${cases(large)} left out for lack of memory. Choose fewer back ends, or smaller sizes.`,
  ].filter((remark) => remark !== false);
}
