import type { Matrix } from '../containers/matrix.ts';
import { Operable } from '../containers/operable.ts';
import { toNode } from '../containers/operand.ts';
import type { Operand, ShapeOf } from '../containers/operand-types.ts';
import { CompiledFormula } from '../containers/results/compiled-formula.ts';
import type { Target } from '../containers/target.ts';
import { requireChoice, requireFlag, requireFunction, requireOptions } from '../core/arguments.ts';
import { type DataArrays, type FloatDType, isBigInt, type RealDType } from '../core/dtype.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { dtypeOfArray } from '../core/typed-array.ts';
import { compile } from '../functions/compile.ts';
import { commonShape } from '../graph/apply.ts';
import { type AsyncOptions, splitOptions } from '../workers/options.ts';
import { evaluateInWorker, loopInSlices } from './async-call.ts';
import { formulaOf } from './formula-of-function.ts';
import { PlainLoop } from './plain-loop.ts';
import { newResults, unwrapped } from './results.ts';
import { ScalarCheck } from './scalar-check.ts';
import { type ScalarFunction, TranslatedFunction } from './scalar-function.ts';
import { asUntranslatable, errorAt, locate, unsupported } from './source.ts';

/** How {@link accelerate} translates. */
export interface AccelerateOptions<P extends FloatDType = FloatDType> {
  /** The outer names that the function reads: numbers, booleans, Math's functions, and objects of those. Read once. */
  readonly constants?: Readonly<Record<string, unknown>>;
  /** The type in which it computes, and of a new result. float32 is faster, and rounds every step. */
  readonly precision?: P;
  /** Whether what cannot be translated is a `SYNTAX` error, and not a plain loop with a warning. */
  readonly strict?: boolean;
}

/** An operand for each of a function's parameters. */
export type OperandsFor<Params extends readonly unknown[]> = { [K in keyof Params]: Operand<RealDType> };

/** What an accelerated function gives for `Args`: a TypedArray; or a Matrix for matrices, and a number for scalars. */
export type AcceleratedResult<P extends FloatDType, Args extends readonly unknown[]> = [
  Extract<ShapeOf<Args[number]>, readonly unknown[]>,
] extends [never]
  ? number
  : [Extract<ShapeOf<Args[number]>, readonly [unknown, unknown]>] extends [never]
    ? ReturnType<DataArrays[P]['slice']>
    : Matrix<P>;

/** A function of scalars, applied to every element. */
export interface Accelerated<Params extends readonly unknown[] = number[], P extends FloatDType = 'float64'> {
  /** The function's results, in a new array. A scalar argument is used for every element. */
  <Args extends OperandsFor<Params>>(...args: Args): AcceleratedResult<P, Args>;
  /** Stores the results in `target`, and returns that. On TypedArrays and vectors it allocates nothing if `accelerated`. */
  into<T extends Target>(target: T, ...args: OperandsFor<Params>): T;
  /** As a plain call, but leaves the event loop free. Do not change the operands until the promise settles. */
  async<Args extends OperandsFor<Params>>(...args: Args): Promise<AcceleratedResult<P, Args>>;
  async<Args extends OperandsFor<Params>>(
    ...args: [...Args, AsyncOptions]
  ): Promise<AcceleratedResult<P, Args>>;
  /** Whether the function was translated. If not, it is called in a plain loop. */
  readonly accelerated: boolean;
  /** If it was not, the construct that could not be translated, and its line and column. */
  readonly reason: string | undefined;
}

/**
 * Turns an ordinary function of scalars into a kernel over arrays, with the results that its own loop gives.
 * It parses the function's source, and never evaluates text. What it cannot translate runs in a plain loop.
 * A function that takes or returns an array or an object is an `ARGUMENT` error when the kernel is called.
 * @example
 * const distance = accelerate((a, b) => Math.sqrt(a * a + b * b));
 * distance.into(out, x, y);
 */
export function accelerate<Params extends unknown[] = number[], P extends FloatDType = 'float64'>(
  fn: (...args: Params) => unknown,
  options?: AccelerateOptions<P>,
): Accelerated<Params, P>;
export function accelerate(fn: ScalarFunction, options?: AccelerateOptions): unknown {
  requireFunction('accelerate', 'fn', fn);
  const { constants, precision, strict } = readOptions(options);
  const translated = new TranslatedFunction(fn, constants);
  const check = new ScalarCheck(fn, (position) => translated.useOf(position));
  const fallBack = fallbackFor(fn, translated.source, strict);
  let reason: string | undefined;
  try {
    translated.check(precision);
  } catch (error) {
    reason = fallBack(error);
  }
  const accelerated = reason === undefined;
  const intoTarget = compile(formulaOf(translated, precision, false));
  const intoNew = new CompiledFormula(formulaOf(translated, precision, true));

  // A translated function still falls back for some calls, such as those with bigints.
  const into = (target: Target, ...args: Operand[]): Target => {
    if (args.length > 0 && args[args.length - 1] === undefined) return into(target, ...args.slice(0, -1));
    try {
      if (accelerated && holdsBigInts(target)) throw unsupported('a store into bigints');
      if (accelerated) return intoTarget.into(target, ...args);
    } catch (error) {
      fallBack(error);
    }
    PlainLoop.into(check, target, args);
    return target;
  };
  const kernel = (...given: Operand[]): unknown => {
    const args = withoutOmitted(given);
    if (isCallFromMap(args) && !translated.mayRead(2)) throw callbackError();
    try {
      const length = accelerated ? lengthOf(args) : undefined;
      if (length !== undefined) return intoTarget.into(newResults(precision, length), ...args);
      if (accelerated) return unwrapped(intoNew.evaluate(...args));
    } catch (error) {
      fallBack(error);
    }
    return PlainLoop.evaluate(check, args, precision);
  };
  const async = async (...given: Operand[]): Promise<unknown> => {
    const [operands, asyncOptions] = splitOptions(given);
    const args = withoutOmitted(operands);
    try {
      if (accelerated) return evaluateInWorker(intoNew.formulaOver(args), asyncOptions);
    } catch (error) {
      fallBack(error);
    }
    return loopInSlices(check, args, precision, asyncOptions);
  };
  return Object.assign(kernel, { into, async, accelerated, reason });
}

function readOptions(options: AccelerateOptions | undefined): Required<AccelerateOptions> {
  const given = requireOptions('accelerate', options, ['constants', 'precision', 'strict']);
  const { constants = {}, precision = 'float64', strict } = given;
  if (typeof constants !== 'object' || constants === null || Array.isArray(constants))
    throw unexpected('ARGUMENT', 'accelerate', 'an object for constants', constants);
  return {
    constants,
    precision: requireChoice('accelerate', 'precision', precision, ['float64', 'float32']),
    strict: requireFlag('accelerate', 'strict', strict),
  };
}

/** Deals with a failed translation: it throws if `isStrict`, or else warns once and gives the reason. */
function fallbackFor(fn: ScalarFunction, source: string, isStrict: boolean): (error: unknown) => string {
  let hasWarned = false;
  return (error) => {
    const failure = asUntranslatable(error);
    if (failure === undefined) throw error;
    const location = failure.offset === undefined ? undefined : locate(source, failure.offset);
    if (isStrict) throw errorAt('SYNTAX', 'accelerate', failure.message, location);
    const reason = location === undefined ? failure.message : `${failure.message} (${location.position})`;
    if (!hasWarned) {
      const name = typeof fn.name === 'string' && fn.name !== '' ? fn.name : 'a function';
      process.emitWarning(`accelerate: ${name} runs in a plain loop: ${reason}`, {
        type: 'LanewiseWarning',
        code: 'LANEWISE_NOT_ACCELERATED',
        detail: location?.excerpt,
      });
    }
    hasWarned = true;
    return reason;
  };
}

function holdsBigInts(target: unknown): boolean {
  const dtype = dtypeOfArray(target) ?? (target instanceof Operable ? target.dtype : undefined);
  return dtype === undefined ? Array.isArray(target) && typeof target[0] === 'bigint' : isBigInt(dtype);
}

/** The length of the result, if that is a vector whose length is known beforehand. */
function lengthOf(args: readonly unknown[]): number | undefined {
  const operands = args.map((arg) => toNode('kernel', arg));
  const shape = commonShape('kernel', operands);
  return shape?.rank === 1 && shape.cols >= 0 ? shape.cols : undefined;
}

/** To a function, `undefined` for its last parameters is the same as no argument. */
function withoutOmitted<T>(args: readonly T[]): T[] {
  return args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1);
}

/** Whether the arguments are an element, its index and its array. The array would make each result an array too. */
function isCallFromMap(args: readonly unknown[]): boolean {
  const [element, index, array] = args;
  const isArray = Array.isArray(array) || ArrayBuffer.isView(array);
  return args.length === 3 && typeof element !== 'object' && typeof index === 'number' && isArray;
}

function callbackError(): LanewiseError {
  const detail =
    'it takes whole arrays, but was called as a callback. Write kernel(array) instead of array.map(kernel).';
  return new LanewiseError('ARGUMENT', 'kernel', detail);
}
