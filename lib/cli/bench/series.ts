import { backend, withBackend } from '../../backend/registry.ts';
import type { Options } from './options.ts';
import type { Contender } from './results.ts';
import { DTYPES, type TimedDType, type Workload } from './workloads.ts';

/** A workload in one dtype, over its sizes: a table, and a chart. */
export interface Series {
  readonly workload: Workload;
  readonly dtype: TimedDType;
  /** The vectors' lengths or the squares' sides, rising. */
  readonly extents: readonly number[];
  /** The last is the reference, with which the others are compared. */
  readonly contenders: readonly Contender[];
}

/** The length, or the side of the nearest square, that has this many elements. */
export function extentOf({ isSquare }: Workload, size: number): number {
  return Math.round(isSquare ? Math.sqrt(size) : size);
}

/** The extents of a workload's main operand. */
export function shapeOf({ isSquare }: Workload, extent: number): number[] {
  return isSquare ? [extent, extent] : [extent];
}

/** The count of that operand's elements. */
export function sizeOf({ isSquare }: Workload, extent: number): number {
  return isSquare ? extent * extent : extent;
}

function contendersFor({ hasLoop }: Workload, { backends, threads }: Options): Contender[] {
  const chosen = backends
    .filter((name) => hasLoop || name !== 'js')
    .flatMap((name) =>
      (withBackend(name, backend).native ? threads : [1]).map((count) => ({ backend: name, threads: count })),
    );
  return [...chosen, { backend: hasLoop ? 'loop' : 'js', threads: 1 }];
}

/** What the options ask to be timed, one dtype after the other. */
export function seriesFor(options: Options): Series[] {
  const all = options.workloads.flatMap((workload) => {
    const sizes = options.sizes ?? workload.defaultSizes;
    const extents = [...new Set(sizes.map((size) => extentOf(workload, size)))];
    const contenders = contendersFor(workload, options);
    const dtypes = options.dtypes ?? workload.defaultDTypes;
    return dtypes.map((dtype) => ({ workload, dtype, extents, contenders }));
  });
  return (options.dtypes ?? DTYPES).flatMap((dtype) => all.filter((series) => series.dtype === dtype));
}
