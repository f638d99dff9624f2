// Refuses a function that is not one of scalars, whose loop would fill the result with zeros or NaN.
import { isPromise } from '../core/builtins.ts';
import { describe, LanewiseError } from '../core/errors.ts';
import { isNumberMember, type ParameterUse } from './parameter-uses.ts';
import type { ScalarFunction } from './scalar-function.ts';

const CALLER = 'kernel';
const CONTRACT = 'accelerate takes a function of scalars that returns a number, a boolean or a bigint';

/** A function that ignores the value of an argument gives one outcome for all of these. A loop over any of them ends soon. */
const SAMPLES = [1, 2, 3, 4, 7, 10];

/** What loops over no elements give: sums, products, means, extremes, searches and tests. */
const EMPTY_RESULTS: readonly unknown[] = [0, 1, -1, Number.NaN, Infinity, -Infinity, 0n, 1n];

/** The outcome of a call that throws. */
const THROWS = Symbol();

/** The error for a function that returns `value`. */
export function resultError(value: unknown): LanewiseError {
  const hint =
    value === undefined
      ? 'Is a return missing?'
      : isPromise(value)
        ? 'Pass a synchronous function; kernel.async(...) keeps the event loop free.'
        : 'For several results accelerate a function for each, and for other values use x.toArray(fn).';
  const detail = `the function returned ${describe(value)}, but ${CONTRACT}. ${hint}`;
  return new LanewiseError('ARGUMENT', CALLER, detail);
}

/** Whether a result of another type converts to a meaningful number, as null, the text from `toFixed` and a Date do. */
export function convertsToNumber(value: unknown): boolean {
  const primitive: unknown = typeof value === 'object' && value !== null ? value.valueOf?.() : value;
  if (typeof primitive !== 'string') return typeof primitive === 'number' || value === null;
  return primitive === 'NaN' || (primitive.trim() !== '' && !Number.isNaN(Number(primitive)));
}

/**
 * Finds out whether a function takes an array where it gets a scalar. Its source mostly tells. Where it does not, and
 * a loop's results are suspect, the function is called on a few scalars and on an array proxy, once for each parameter.
 */
export class ScalarCheck {
  private readonly uses: ParameterUse[] = [];

  constructor(
    readonly fn: ScalarFunction,
    private readonly useOf: (position: number) => ParameterUse,
  ) {}

  /** Checks the source of a function that is to get `count` arguments. */
  requireScalarParameters(count: number): void {
    for (let i = 0; i < count; i++) {
      this.uses[i] ??= this.useOf(i);
      if (this.uses[i].kind === 'array') throw parameterError(i, this.uses[i].action);
    }
  }

  /** Checks the `results` of a loop whose first call had `args`. */
  requireScalarResults(args: readonly unknown[], results: ArrayLike<unknown>): void {
    if (this.uses.every(({ kind }) => kind === 'scalar')) return;
    this.probe(args, results.length > 1 ? isUniform(results) : EMPTY_RESULTS.includes(results[0]));
  }

  /** Checks a function that has returned undefined for every element, as one with a partial domain may. */
  requireSomeResult(args: readonly unknown[]): void {
    const isVoid = SAMPLES.every((x) => this.outcome(args.map(() => x)) === undefined);
    if (isVoid) throw resultError(undefined);
  }

  /** Tests the parameters that are also used as arrays, and if `isSuspect` those of unknown use. */
  probe(args: readonly unknown[], isSuspect: boolean, options?: ErrorOptions): void {
    for (let i = 0; i < args.length; i++) {
      const { kind, action } = this.uses[i];
      if (kind !== 'mixed' && !(kind === 'unknown' && isSuspect)) continue;
      const key = this.keyReadFrom(args, i);
      const seen = key === Symbol.iterator ? 'loops over it' : `reads its property ${String(key)}`;
      if (key !== undefined) throw parameterError(i, action ?? seen, options);
      this.uses[i] = { kind: 'scalar' };
    }
  }

  /** The property that the function reads from argument `position`, if it ignores a scalar there but not an array. */
  private keyReadFrom(args: readonly unknown[], position: number): PropertyKey | undefined {
    const value = args[position];
    const withScalar = this.outcome(args);
    if (!SAMPLES.every((x) => Object.is(this.outcome(args.with(position, x)), withScalar))) return undefined;
    let read: PropertyKey | undefined;
    const proxy = new Proxy([3, 5], {
      get(array: number[], key: PropertyKey): unknown {
        if (key === Symbol.toPrimitive) return (): unknown => value;
        if (!isNumberMember(key)) read ??= key;
        return Reflect.get(array, key);
      },
      ownKeys(array: number[]): (string | symbol)[] {
        read ??= Symbol.iterator;
        return Reflect.ownKeys(array);
      },
    });
    const withArray = this.outcome(args.with(position, proxy));
    const isUseless = withScalar === THROWS || withScalar === undefined || Number.isNaN(withScalar);
    const prefersArray = typeof withArray === typeof withScalar && !Object.is(withArray, withScalar);
    return isUseless || prefersArray ? read : undefined;
  }

  private outcome(args: readonly unknown[]): unknown {
    try {
      return Reflect.apply(this.fn, undefined, args);
    } catch {
      return THROWS;
    }
  }
}

function isUniform(values: ArrayLike<unknown>): boolean {
  for (let i = 1; i < values.length; i++) if (!Object.is(values[i], values[0])) return false;
  return true;
}

function parameterError(position: number, action: string | undefined, options?: ErrorOptions): LanewiseError {
  const detail =
    `the function takes an array or an object as argument ${position + 1}: it ${action}. But ${CONTRACT}, ` +
    'and calls it for each element. For whole arrays use operations such as sum and dot, as in compile((x) => x.sum()).';
  return new LanewiseError('ARGUMENT', CALLER, detail, options);
}
