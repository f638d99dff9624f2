import type { Matrix } from '../containers/matrix.ts';
import type { Operable } from '../containers/operable.ts';
import type { DTypeOf, Operand, ShapeOf, TypeOf, ValueOf } from '../containers/operand-types.ts';
import type { Results } from '../containers/promotion.generated.ts';
import { CompiledFormula } from '../containers/results/compiled-formula.ts';
import type { CommonType, Traced } from '../containers/results/result-types.ts';
import type { Target } from '../containers/target.ts';
import type { Vector } from '../containers/vector.ts';
import { requireFunction } from '../core/arguments.ts';
import type { ComplexDType, DType, FloatDType, IntegerDType } from '../core/dtype.ts';
import { offload } from '../workers/offload.ts';
import { type AsyncOptions, splitOptions } from '../workers/options.ts';
import { EVALUATE } from '../workers/tasks.ts';

/** What 'inferred' turns out to be. Whether integers stay integers depends on the operations, so both are allowed. */
type Inferred<Common> = Common extends FloatDType
  ? Common
  : Common extends ComplexDType
    ? Common | Results['part'][Common]
    : Common extends IntegerDType | 'bool'
      ? Common | 'float64'
      : 'float64';

type Resolved<T, Args> = T extends 'inferred' ? Inferred<CommonType<Args>> : T;

/** A formula over a matrix may give either kind, which only its operations decide. */
type Container<D extends DType, Arg> = [Extract<ShapeOf<Arg>, readonly [unknown, unknown]>] extends [never]
  ? Vector<D>
  : Matrix<D> | Vector<D>;

/** What a kernel whose formula has the type `R` returns for the arguments `Args`. */
export type KernelResult<R, Args> = unknown extends R
  ? R
  : ShapeOf<R> extends 'scalar' | 'value'
    ? ValueOf<Resolved<TypeOf<R>, Args>>
    : ShapeOf<R> extends readonly [unknown, unknown]
      ? Matrix<DTypeOf<R>>
      : Container<Extract<Resolved<TypeOf<R>, Args>, DType>, Args[keyof Args & number]>;

type WithoutOptions<Args> = Args extends Operand[]
  ? Args
  : Args extends [...infer Operands, unknown]
    ? Operands
    : Args;

/** A compiled formula. */
export interface Kernel<R = Traced> {
  /** Evaluates the formula into a new container, or to a value if it ends in a reduction. */
  <Args extends Operand[]>(...args: Args): KernelResult<R, Args>;
  /** Evaluates the formula into `target`, and returns that. On TypedArrays and vectors it allocates nothing. */
  into<T extends Target>(target: T, ...args: Operand[]): T;
  /** As a plain call, in a worker thread. Options may follow the operands, which must not change until it settles. */
  async<Args extends Operand[] | [...Operand[], AsyncOptions | undefined]>(
    ...args: Args
  ): Promise<KernelResult<R, WithoutOptions<Args>>>;
}

/**
 * Turns a formula into a reusable kernel. `formula` is called once for each set of dtypes, with placeholders for the
 * arguments. Scalar arguments and reductions are symbolic there, and using one as a number throws.
 * @example
 * const mix = compile((a, b, gain) => a.mul(gain).add(b));
 * mix.into(out, left, right, 0.5);
 * @standalone
 */
export function compile<R extends Operable | Operand>(formula: (...args: Traced[]) => R): Kernel<R> {
  requireFunction('compile', 'formula', formula);
  const compiled = new CompiledFormula(formula);
  // The engine allocates no array for `args` as long as it is only counted and spread.
  const kernel = (...args: unknown[]): unknown =>
    compiled.fastValue?.attempt(args.length, ...args) ?? compiled.evaluate(...args);
  kernel.into = <T>(target: T, ...args: unknown[]): T => {
    if (compiled.fastInto?.attempt(args.length + 1, target, ...args) === undefined)
      compiled.into(target, ...args);
    return target;
  };
  kernel.async = (...args: unknown[]): Promise<unknown> => {
    const [operands, options] = splitOptions(args);
    return offload('kernel.async', EVALUATE, () => [compiled.formulaOver(operands)], options);
  };
  // The result's type follows from the arguments' by the rules in KernelResult.
  return kernel as Kernel<R>;
}
