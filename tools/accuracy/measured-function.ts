import type { Format } from './formats.ts';
import type { Exact } from './reference.ts';
import type { Sampler } from './regions.ts';

/** A function whose error is measured. A complex argument or result counts as two numbers. */
export interface MeasuredFunction {
  readonly name: string;
  /** The promised error in ULP. */
  readonly bound: number;
  /** Each gets an equal share of the samples. */
  readonly samplers: readonly Sampler[];
  /** Lanewise's result for each call, on the current back end. */
  readonly run: (calls: readonly number[][], format: Format) => number[][];
  readonly exact: (call: readonly number[], format: Format) => Exact[];
}
