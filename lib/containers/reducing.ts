import { requireFlag, requireOptions } from '../core/arguments.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { type Node, shapeOf } from '../graph/node.ts';
import { Reduction } from '../graph/reductions.ts';
import { alongAxis } from '../routines/axis-reductions.ts';
import { toArrayNode } from './operand.ts';
import { present } from './present.ts';

/** With an axis, a reduction of a matrix gives a lazy vector. */
export interface AxisOption {
  /** 0 goes down the columns and gives a value for each; 1 goes along the rows. -1 is the last axis. */
  readonly axis?: number;
}

/** Options that name an axis. */
export type Along = Required<AxisOption>;

/** Options without an axis. */
export interface NoAxis {
  readonly axis?: undefined;
}

/** The options that any reduction may have. */
interface ReductionOptions extends AxisOption {
  readonly precise?: boolean;
  readonly ddof?: number;
}

/** Checks the options of a reduction, whose keys are `axis` and `keys`, and presents what `formula` makes of `x`. */
export function reduce<R>(
  caller: string,
  x: unknown,
  options: ReductionOptions | undefined,
  keys: readonly (keyof ReductionOptions)[],
  formula: (reduction: Reduction, node: Node) => Node,
): R {
  refuseBareAxis(caller, options);
  if (options && 'keepdims' in Object(options)) {
    const detail = 'there is no option "keepdims". Repeat the result with broadcastRows or broadcastColumns.';
    throw new LanewiseError('ARGUMENT', caller, detail);
  }
  const { precise, axis } = requireOptions(caller, options, ['axis', ...keys]);
  const node = toArrayNode(caller, x);
  const { rank } = shapeOf(node);
  if (axis !== undefined && !(Number.isInteger(axis) && axis >= -rank && axis < rank)) {
    throw unexpected('ARGUMENT', caller, rank === 1 ? "a vector's axis, 0" : 'an axis, 0 or 1', axis);
  }
  const scope =
    axis === undefined || rank === 1 ? undefined : alongAxis(caller, axis === 0 || axis === -2 ? 0 : 1);
  const reduction = new Reduction(caller, requireFlag(caller, 'precise', precise), scope);
  const result = formula(reduction, node);
  return present(caller, result.kind === 'constant' ? result : reduction.asValue(result));
}

/** Refuses an axis in place of the options, as in NumPy's `A.sum(0)`. `also` is another likely meaning. */
export function refuseBareAxis(caller: string, options: unknown, also = ''): void {
  if (options !== 0 && options !== 1 && options !== -1 && options !== -2) return;
  const detail = `expected options, but got ${options}. To reduce along an axis, pass { axis: ${options} }.`;
  throw new LanewiseError('ARGUMENT', caller, detail + also);
}

/** The criterion and the options of a call that may have either, both or neither. */
export function criterionAndOptions(
  second: unknown,
  third: Along | undefined,
): [criterion: unknown, options: AxisOption | undefined] {
  return third === undefined && namesAxis(second) ? [undefined, second] : [second, third];
}

/** `reduce` checks the axis itself. */
function namesAxis(value: unknown): value is AxisOption {
  return typeof value === 'object' && value !== null && 'axis' in value;
}
