import type { Operand, ShapeOf } from '../containers/operand-types.ts';
import type { Formula, ResultType } from '../containers/results/result-types.ts';
import { unexpected } from '../core/errors.ts';
import { type ParsedFormula, templateFormula } from './formula-translator.ts';

type Operands<Values> = Values extends readonly [infer First, ...infer Rest]
  ? First extends Operand
    ? [First, ...Operands<Rest>]
    : Operands<Rest>
  : [];

/** With vectors and matrices the result is taken to be a vector, since only a product or a solver takes both. */
type LikelyShape<Shapes> = 'traced' extends Shapes
  ? 'traced'
  : [Extract<Shapes, readonly [unknown]>] extends [never]
    ? [Extract<Shapes, readonly [unknown, unknown]>] extends [never]
      ? 'scalar' extends Shapes
        ? 'scalar'
        : 'value'
      : readonly [number, number]
    : readonly [number];

/** What float arithmetic on the interpolated `Values` gives. The compiler cannot read a template's text. */
export type Interpolated<Values> = Formula<
  ResultType<'floating', Operands<Values>>,
  LikelyShape<ShapeOf<Operands<Values>[number]>>
>;

/** By call site: the engine passes the same strings each time. */
const formulas = new WeakMap<TemplateStringsArray, ParsedFormula>();

/**
 * A formula in JavaScript's operator notation, with the library's functions and Math's by name. It gives what the
 * same functions would: a lazy expression, or a value. Interpolated values are data, and never source.
 *
 * Its static type is that of float arithmetic on the values. For anything else, state the type.
 * @example
 * assign(out, expr`${gain} * ${left} + sin(${right})`);
 * const error = expr<number>`rms(${a} - ${b})`;
 */
export function expr<Result = never, Values extends unknown[] = unknown[]>(
  strings: TemplateStringsArray,
  ...values: Values
): [Result] extends [never] ? Interpolated<Values> : NoInfer<Result>;
export function expr(strings: TemplateStringsArray, ...values: unknown[]): unknown {
  if (!Array.isArray(strings?.raw) || strings.length !== values.length + 1)
    throw unexpected('ARGUMENT', 'expr', 'a template, as in expr`sin(...)` without parentheses', strings);
  let formula = formulas.get(strings);
  if (formula === undefined) {
    formula = templateFormula(strings.raw.map((raw, i) => strings[i] ?? raw));
    formulas.set(strings, formula);
  }
  return formula(values);
}
