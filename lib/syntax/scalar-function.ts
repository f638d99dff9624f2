import { isErrorNamed, sourceOf } from '../core/builtins.ts';
import type { FloatDType } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { UNKNOWN, vectorShape } from '../core/shape.ts';
import { constantNode, makeNode, type Node } from '../graph/node.ts';
import { asPrimitive, type KnownObject, type Primitive, primitive } from './abstract-values.ts';
import { builtinOf, namespaceOf } from './builtins.ts';
import { Operators } from './operators.ts';
import { type ParameterUse, useOfParameter } from './parameter-uses.ts';
import { type ParsedFunction, parseFunction } from './parse.ts';
import { asUntranslatable, Untranslatable } from './source.ts';
import { FunctionTranslator } from './statements.ts';

/** Any function of scalars. */
export type ScalarFunction = (...args: never[]) => unknown;

/** Arguments of either sign and of many sizes, at which a translation is compared with its function. */
const SAMPLES = [0.37, -1.9, 3, 0, 117.25, -0.004, 1, -40_000.5, 12, 2.5e9, 0.81];

const VARIADIC = ['min', 'max', 'hypot'];

/** A function of scalars, as a formula over whole operands. Its methods throw `Untranslatable` if it has no translation. */
export class TranslatedFunction {
  readonly source: string;
  private readonly fn: ScalarFunction;
  private readonly constants: KnownObject;
  private parsed: ParsedFunction | undefined;
  private readsOuterNames = false;

  constructor(fn: ScalarFunction, constants: object) {
    this.fn = fn;
    this.constants = namespaceOf({ ...constants }, '');
    this.source = sourceOf(fn);
  }

  /** Checks that there is a translation when every parameter gets an array. */
  check(precision: FloatDType): void {
    const count = builtinOf(this.fn) ? this.fn.length : this.parse().tree.params.length;
    const { kind, action } = this.useOf(0);
    if (kind === 'array' && this.fn.length > 0)
      throw new Untranslatable(
        `expected a function of scalars, but this one ${action}. For whole arrays use compile`,
      );
    const arrays = Array.from({ length: count }, (_, index) =>
      makeNode('variable', { index, owner: this }, 'float64', vectorShape(UNKNOWN)),
    );
    this.translate(arrays, precision);
    if (this.readsOuterNames) this.compareAtSamples(count);
    // The defaults of parameters may read outer names too.
    const isShorter = this.fn.length < count && this.takes(arrays.slice(0, this.fn.length));
    if (isShorter && this.readsOuterNames) this.compareAtSamples(this.fn.length);
  }

  /** The function's result, in any dtype that holds it. */
  translate(operands: readonly Node[], precision: FloatDType): Primitive {
    const operators = new Operators(precision);
    const args = operands.map(primitive);
    const builtin = builtinOf(this.fn);
    if (builtin !== undefined) return asPrimitive(builtin(operators, args));
    const { tree, shift } = this.parse();
    const translator = new FunctionTranslator(operators, this.constants);
    try {
      return asPrimitive(translator.run(tree, args));
    } catch (error) {
      if (error instanceof LanewiseError && operands.length < tree.params.length) {
        const detail = `expected ${tree.params.length} operands, but got ${operands.length}.`;
        throw new LanewiseError('ARGUMENT', 'kernel', detail, { cause: error });
      }
      const failure = asUntranslatable(error);
      if (failure === undefined) throw error;
      throw new Untranslatable(failure.message, (failure.offset ?? translator.failedAt ?? shift) - shift);
    } finally {
      this.readsOuterNames ||= translator.readsOuterNames;
    }
  }

  /** Whether the function may read the argument at `position`. Without its source, it may read any. */
  mayRead(position: number): boolean {
    if (builtinOf(this.fn)) return position < this.fn.length || VARIADIC.includes(this.fn.name);
    const params = this.parsed?.tree.params;
    if (params === undefined || /\barguments\b/.test(this.source)) return true;
    return position < params.length || params.at(-1)?.type === 'RestElement';
  }

  /** How the function uses the argument at `position`, as far as its source shows. */
  useOf(position: number): ParameterUse {
    if (builtinOf(this.fn)) return { kind: 'scalar' };
    const tree = this.parsed?.tree;
    if (tree === undefined || /\barguments\b/.test(this.source)) return { kind: 'unknown' };
    return this.mayRead(position) ? useOfParameter(tree, position) : { kind: 'scalar' };
  }

  private takes(operands: readonly Node[]): boolean {
    try {
      this.translate(operands, 'float64');
      return true;
    } catch (error) {
      if (error instanceof LanewiseError) return false;
      throw error;
    }
  }

  private parse(): ParsedFunction {
    this.parsed ??= parseFunction(this.source);
    return this.parsed;
  }

  /**
   * Source does not show whether an enclosing scope has a `Math` of its own, nor whether a constant is what the closure
   * holds. On constants a translation folds to exactly the function's result, so a few calls find a mismatch.
   */
  private compareAtSamples(count: number): void {
    for (let round = 0; round < SAMPLES.length; round++) {
      const args = Array.from({ length: count }, (_, i) => SAMPLES[(round + 2 * i) % SAMPLES.length]);
      const constants = args.map((arg) => constantNode(arg));
      const translated = Number(this.translate(constants, 'float64').node.detail);
      const own = this.actualResult(args);
      if (own === undefined || Object.is(own, translated)) continue;
      throw new Untranslatable(
        `an outer name has another value than the translation assumes: for (${args.join(', ')}) the function gives ${own}, ` +
          `but its source and the constants give ${translated}. Check the values in constants`,
      );
    }
  }

  /** Undefined if a name exists only among the constants, as in a function that was made from text. */
  private actualResult(args: readonly number[]): number | string | undefined {
    try {
      return Number(Reflect.apply(this.fn, undefined, args));
    } catch (error) {
      return isErrorNamed(error, 'ReferenceError') ? undefined : 'an error';
    }
  }
}
