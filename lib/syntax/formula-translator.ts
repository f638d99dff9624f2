import type { AnyNode, Expression, Identifier, ObjectExpression } from 'acorn';
import { present } from '../containers/present.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { type AbstractValue, asPrimitive, constant, NULL, UNDEFINED } from './abstract-values.ts';
import { GLOBALS, namespaceOf } from './builtins.ts';
import { unsupportedNode } from './constructs.ts';
import { ExpressionTranslator } from './expressions.ts';
import { libraryFunction } from './library.ts';
import { Operators } from './operators.ts';
import { parseFormula } from './parse.ts';
import { asUntranslatable, errorAt, locate, Untranslatable, unsupported } from './source.ts';

const CALLER = 'expr';
const OPERATORS = new Operators('promoted');
const MATH = namespaceOf(Math, 'Math');

/** What the parser reads for an interpolated value, and what messages show. They are equally long. */
const PLACEHOLDER = ' $$ ';
// With an ellipsis in its text, the engine would hold the whole bundle at two bytes a character.
const SHOWN_PLACEHOLDER = `\${${String.fromCharCode(0x2026)}}`;

/** How a formula refers to its values. */
interface Binder {
  /** The position among the values of the one that an identifier stands for, or -1. */
  readonly indexOf: (identifier: Identifier) => number;
  /** What the error for an unknown name suggests. */
  readonly hint: string;
}

/** One evaluation of a formula. */
class FormulaTranslator extends ExpressionTranslator {
  constructor(
    private readonly binder: Binder,
    private readonly values: readonly unknown[],
  ) {
    super(OPERATORS);
  }

  protected outer(identifier: Identifier): AbstractValue {
    const index = this.binder.indexOf(identifier);
    if (index >= 0) return hostValue(this.values[index]);
    const { name } = identifier;
    const own = libraryFunction(name);
    if (own !== undefined)
      return {
        kind: 'object',
        name,
        call: (_, args) => hostValue(Reflect.apply(own, undefined, args.map(toHost))),
      };
    const standard = GLOBALS.member?.(name) ?? MATH.member?.(name);
    if (standard === undefined)
      throw new Untranslatable(
        `${name} is not a function of Lanewise or a member of Math. ${this.binder.hint}`,
      );
    return standard;
  }

  protected override assignedName(): never {
    throw new Untranslatable(
      'a formula has no variables to assign. Use assign(target, source), or == to compare',
    );
  }

  /** Literals that only a function's arguments need: dtypes, options and short vectors. */
  protected override other(node: AnyNode): AbstractValue {
    if (node.type === 'Literal' && typeof node.value === 'bigint') return constant(node.value);
    if (node.type === 'Literal' && typeof node.value === 'string') return hostValue(node.value);
    if (node.type === 'ObjectExpression') return this.options(node);
    if (node.type !== 'ArrayExpression') return super.other(node);
    return hostValue(node.elements.map((element) => (element ? toHost(this.evaluate(element)) : undefined)));
  }

  private options({ properties }: ObjectExpression): AbstractValue {
    const entries = properties.map((part) => {
      if (part.type !== 'Property') throw unsupportedNode(part);
      if (part.key.type === 'Identifier' && part.key.name === PLACEHOLDER.trim())
        throw unsupported('a value as a key', part.start);
      return [this.keyOf(part.key, part.computed), toHost(this.evaluate(part.value))];
    });
    return hostValue(Object.fromEntries(entries));
  }
}

function hostValue(value: unknown): AbstractValue {
  return { kind: 'host', value };
}

/** An abstract value as the JavaScript value that users and the library's functions see. */
function toHost(arg: AbstractValue): unknown {
  if (arg.kind === 'host') return arg.value;
  if (arg === UNDEFINED || arg === NULL) return arg === NULL ? null : undefined;
  return present(CALLER, asPrimitive(arg).node);
}

/** A formula that is parsed once, as a function of its values. */
export type ParsedFormula = (values: readonly unknown[]) => unknown;

/** Adds the line and column to an error of translation or of an operation. */
function withLocation(error: unknown, shown: string, failedAt: number | undefined): unknown {
  const failure = asUntranslatable(error);
  const offset = failure?.offset ?? failedAt ?? 0;
  // A placeholder's name starts after a space.
  const isPlaceholder = offset > 0 && shown.startsWith(SHOWN_PLACEHOLDER, offset - 1);
  const location = locate(shown, isPlaceholder ? offset - 1 : offset);
  if (failure !== undefined) return errorAt('SYNTAX', CALLER, failure.message, location);
  if (!(error instanceof LanewiseError)) return error;
  return errorAt(error.code, CALLER, error.message.replace(/^expr: |\.$/g, ''), location, { cause: error });
}

/** `placeholders` are the offsets of the names that stand for interpolated values. */
function prepare(text: string, shown: string, placeholders: Iterable<number>, binder: Binder): ParsedFormula {
  let tree: Expression;
  try {
    const unread = new Set(placeholders);
    tree = parseFormula(text, (offset) => unread.delete(offset));
    const [hidden] = unread;
    if (hidden !== undefined) throw unsupported('a value inside a string or a comment', hidden);
  } catch (error) {
    throw withLocation(error, shown, undefined);
  }
  return (values) => {
    const translator = new FormulaTranslator(binder, values);
    try {
      const result = translator.evaluate(tree);
      return result.kind === 'host' && tree.type === 'CallExpression'
        ? result.value
        : present(CALLER, asPrimitive(result).node);
    } catch (error) {
      throw withLocation(error, shown, translator.failedAt);
    }
  };
}

/** The formula of a template's text. Values are found by their offsets, so no name in the text can stand for one. */
export function templateFormula(parts: readonly string[]): ParsedFormula {
  const placeholders = new Map<number, number>();
  for (let i = 0, offset = 0; i < parts.length - 1; i++) {
    offset += parts[i].length;
    placeholders.set(offset + 1, i);
    offset += PLACEHOLDER.length;
  }
  return prepare(parts.join(PLACEHOLDER), parts.join(SHOWN_PLACEHOLDER), placeholders.keys(), {
    indexOf: ({ start }) => placeholders.get(start) ?? -1,
    hint: 'To use a variable, interpolate it',
  });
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
  const formula = prepare(text, text, [], {
    indexOf: ({ name }) => names.indexOf(name),
    hint: `The variables are ${names.join(', ')}`,
  });
  // Only the caller knows what the text computes.
  return (...operands) => formula(operands) as R;
}
