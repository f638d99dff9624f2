// What a run finds. `--json` prints a `Report` as it is, so a field may be added here, but never changed or removed.
import type { BackendName } from '../../backend/common/backend.ts';
import type { System } from '../system.ts';
import type { TimedDType, Workload } from './workloads.ts';

/** A back end on some threads, or the plain loop. */
export interface Contender {
  readonly backend: BackendName | 'loop';
  readonly threads: number;
}

/** One contender at one size of a workload. */
export interface Case extends Contender {
  readonly workload: string;
  readonly formula: string;
  readonly dtype: TimedDType;
  /** The count of elements, which is the product of `shape`. */
  readonly size: number;
  readonly shape: readonly number[];
}

/** A case that was timed. */
export interface Result extends Case {
  /** The best time of one call. */
  readonly seconds: number;
  /** Elements or floating-point operations a second. */
  readonly throughput: number;
  readonly unit: `${Workload['unit']}/s`;
}

/** A case that was left out, and the limit that it would have exceeded. */
export interface Skipped extends Case {
  readonly reason: 'time' | 'memory';
}

/** A case whose values differ from another contender's by more than rounding explains. */
export interface Disagreement extends Case {
  readonly reference: Contender;
  readonly detail: string;
}

/** The outcomes of some cases. */
export interface Findings {
  readonly results: Result[];
  readonly skipped: Skipped[];
  readonly disagreements: Disagreement[];
}

/** A whole run. */
export interface Report extends System, Findings {
  /** When it began, in ISO 8601. */
  readonly date: string;
}
