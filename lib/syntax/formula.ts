import type { AnyNode, Expression, Identifier, ObjectExpression } from 'acorn';
import { present } from '../containers/present.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { GLOBALS, namespaceOf } from './builtins.ts';
import { unsupportedNode } from './constructs.ts';
import { ExpressionTranslator } from './expressions.ts';
import { libraryFunction } from './library.ts';
import { Operators } from './operators.ts';
import { parseFormula } from './parse.ts';
import { asUntranslatable, errorAt, placeIn, Untranslatable, unsupported } from './source.ts';
import { asPrimitive, constant, NULL, type Term, UNDEFINED } from './terms.ts';

const CALLER = 'expr';
const OPERATORS = new Operators('promoted');
const MATH = namespaceOf(Math, 'Math');

/** What the parser reads for an interpolated value, and what messages show. They are equally long. */
const HOLE = ' $$ ';
// With an ellipsis in its text, the engine would hold the whole bundle at two bytes a character.
const SHOWN_HOLE = `\${${String.fromCharCode(0x2026)}}`;

/** Gives the position among the values of the one that an identifier stands for, or -1. */
type Binder = (identifier: Identifier) => number;

/** One evaluation of a formula. */
class FormulaTranslator extends ExpressionTranslator {
  private readonly indexOf: Binder;
  private readonly values: readonly unknown[];

  constructor(indexOf: Binder, values: readonly unknown[]) {
    super(OPERATORS);
    this.indexOf = indexOf;
    this.values = values;
  }

  protected outer(identifier: Identifier): Term {
    const index = this.indexOf(identifier);
    if (index >= 0) return datum(this.values[index]);
    const { name } = identifier;
    const own = libraryFunction(name);
    if (own !== undefined)
      return {
        kind: 'object',
        name,
        call: (_, args) => datum(Reflect.apply(own, undefined, args.map(publish))),
      };
    const standard = GLOBALS.member?.(name) ?? MATH.member?.(name);
    if (standard === undefined) throw new Untranslatable(`${name} is no name of Lanewise's or of Math's`);
    return standard;
  }

  protected override assignedName(): never {
    throw new Untranslatable(
      'a formula has no variables to assign. Use assign(target, source), or == to compare',
    );
  }

  /** Literals that only a function's arguments need: dtypes, options and short vectors. */
  protected override other(node: AnyNode): Term {
    if (node.type === 'Literal' && typeof node.value === 'bigint') return constant(node.value);
    if (node.type === 'Literal' && typeof node.value === 'string') return datum(node.value);
    if (node.type === 'ObjectExpression') return this.options(node);
    if (node.type !== 'ArrayExpression') return super.other(node);
    return datum(node.elements.map((element) => (element ? publish(this.evaluate(element)) : undefined)));
  }

  private options({ properties }: ObjectExpression): Term {
    const entries = properties.map((part) => {
      if (part.type !== 'Property') throw unsupportedNode(part);
      if (part.key.type === 'Identifier' && part.key.name === HOLE.trim())
        throw unsupported('a value as a key', part.start);
      return [this.keyOf(part.key, part.computed), publish(this.evaluate(part.value))];
    });
    return datum(Object.fromEntries(entries));
  }
}

function datum(value: unknown): Term {
  return { kind: 'datum', value };
}

/** A term as users and the library's functions see it. */
function publish(term: Term): unknown {
  if (term.kind === 'datum') return term.value;
  if (term === UNDEFINED || term === NULL) return term === NULL ? null : undefined;
  return present(CALLER, asPrimitive(term).node);
}

/** A formula that is parsed once, as a function of its values. */
export type ParsedFormula = (values: readonly unknown[]) => unknown;

/** Adds the place to an error that has one. */
function located(error: unknown, shown: string, failedAt: number | undefined): unknown {
  const refusal = asUntranslatable(error);
  const offset = refusal?.offset ?? failedAt ?? 0;
  // The name in a hole starts after a space.
  const place = placeIn(shown, offset > 0 && shown.startsWith(SHOWN_HOLE, offset - 1) ? offset - 1 : offset);
  if (refusal !== undefined) return errorAt('SYNTAX', CALLER, refusal.message, place);
  if (!(error instanceof LanewiseError)) return error;
  return errorAt(error.code, CALLER, error.message.replace(/^expr: |\.$/g, ''), place, { cause: error });
}

/** `holes` are the offsets of the names that stand for interpolated values. */
function prepare(text: string, shown: string, holes: Iterable<number>, indexOf: Binder): ParsedFormula {
  let tree: Expression;
  try {
    const unread = new Set(holes);
    tree = parseFormula(text, (offset) => unread.delete(offset));
    const [hidden] = unread;
    if (hidden !== undefined) throw unsupported('a value inside a string or a comment', hidden);
  } catch (error) {
    throw located(error, shown, undefined);
  }
  return (values) => {
    const translator = new FormulaTranslator(indexOf, values);
    try {
      const result = translator.evaluate(tree);
      return result.kind === 'datum' && tree.type === 'CallExpression'
        ? result.value
        : present(CALLER, asPrimitive(result).node);
    } catch (error) {
      throw located(error, shown, translator.failedAt);
    }
  };
}

/** The formula of a template's text. Values are found by their offsets, so no name in the text can stand for one. */
export function templateFormula(parts: readonly string[]): ParsedFormula {
  const holes = new Map<number, number>();
  for (let i = 0, offset = 0; i < parts.length - 1; i++) {
    offset += parts[i].length;
    holes.set(offset + 1, i);
    offset += HOLE.length;
  }
  return prepare(
    parts.join(HOLE),
    parts.join(SHOWN_HOLE),
    holes.keys(),
    ({ start }) => holes.get(start) ?? -1,
  );
}

/**
 * Translates plain text as `expr` translates a template, into a function of the named variables.
 * @example compile(textFormula('exp(-x*x) * y', ['x', 'y']))
 * @internal
 */
export function textFormula<R = unknown>(
  text: string,
  names: readonly string[],
): (...operands: unknown[]) => R {
  if (typeof text !== 'string') throw unexpected('ARGUMENT', CALLER, 'a string', text);
  const formula = prepare(text, text, [], ({ name }) => names.indexOf(name));
  // Only the caller knows what the text computes.
  return (...operands) => formula(operands) as R;
}
