import { CompiledFormula } from '../containers/compiled-formula.ts';
import type { Operable } from '../containers/operable.ts';
import type { Operand, ShapeOf, TypeOf, ValueOf } from '../containers/operand-types.ts';
import type { CommonType, Traced } from '../containers/result-types.ts';
import type { Target } from '../containers/target.ts';
import type { Vector } from '../containers/vector.ts';
import { requireFunction } from '../core/arguments.ts';
import type { ComplexDType, DType, FloatDType, IntegerDType } from '../core/dtype.ts';

/** What 'inferred' turns out to be. Whether integers stay integers depends on the steps, so both are allowed. */
type Inferred<Common> = Common extends FloatDType
  ? Common
  : Common extends ComplexDType
    ? Common | (Common extends 'complex64' ? 'float32' : 'float64')
    : Common extends IntegerDType | 'bool'
      ? Common | 'float64'
      : 'float64';

type Resolved<T, Args> = T extends 'inferred' ? Inferred<CommonType<Args>> : T;

/** What a kernel whose formula has the type `R` returns for the arguments `Args`. */
export type KernelResult<R, Args> =
  ShapeOf<R> extends 'scalar' | 'value'
    ? ValueOf<Resolved<TypeOf<R>, Args>>
    : Vector<Extract<Resolved<TypeOf<R>, Args>, DType>>;

/** A compiled formula. */
export interface Kernel<R = Traced> {
  /** Evaluates the formula into a new container, or to a value if it ends in a reduction. */
  <Args extends Operand[]>(...args: Args): KernelResult<R, Args>;
  /** Evaluates the formula into `target`, and returns that. On TypedArrays and containers it allocates nothing. */
  into<T extends Target>(target: T, ...args: Operand[]): T;
}

/**
 * Turns a formula into a reusable kernel. `formula` is called once for each set of dtypes, with stand-ins for the
 * arguments. Scalar arguments and reductions are symbolic there, and using one as a number throws.
 * @example
 * const mix = compile((a, b, gain) => a.mul(gain).add(b));
 * mix.into(out, left, right, 0.5);
 * @standalone
 */
export function compile<R extends Operable | Operand>(formula: (...args: Traced[]) => R): Kernel<R> {
  requireFunction('compile', 'formula', formula);
  const compiled = new CompiledFormula(formula);
  // Handing `args` on would allocate it at every call, so each function walks its own.
  const kernel = (...args: unknown[]): unknown => {
    const quick = compiled.quickValue;
    if (quick?.count === args.length) {
      let taken = 0;
      while (taken < args.length && quick.take(taken, args[taken])) taken++;
      const value = taken === args.length ? quick.run() : undefined;
      if (value !== undefined) return value;
    }
    const call = compiled.begin(args.length);
    for (let i = 0; i < args.length; i++) call.take(i, args[i]);
    return compiled.finish(call);
  };
  kernel.into = <T>(target: T, ...args: unknown[]): T => {
    const quick = compiled.quickInto;
    if (quick?.count === args.length + 1) {
      let taken = 0;
      while (taken < args.length && quick.take(taken, args[taken])) taken++;
      if (taken === args.length && quick.take(taken, target) && quick.run() !== undefined) return target;
    }
    const call = compiled.begin(args.length);
    for (let i = 0; i < args.length; i++) call.take(i, args[i]);
    compiled.finishInto(call, target);
    return target;
  };
  // The result's type follows from the arguments' by the rules in KernelResult.
  return kernel as Kernel<R>;
}
