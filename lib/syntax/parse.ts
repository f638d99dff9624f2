import type { Expression, Function as FunctionNode, Options, Program, Token } from 'acorn';
import { isErrorNamed } from '../core/builtins.ts';
import { loadAcorn } from './load-acorn.ts';
import { Untranslatable, unsupported } from './source.ts';

/** A function's syntax tree, whose offsets exceed those in its source by `shift`. */
export interface ParsedFunction {
  readonly tree: FunctionNode;
  readonly shift: number;
}

/** Parses what `Function.prototype.toString` gives: an arrow, a function or a method. */
export function parseFunction(source: string): ParsedFunction {
  if (/\{\s*\[native code\]\s*\}$/.test(source)) throw unsupported('a bound or native function');
  const expression = tryExpression(`(${source})`);
  if (expression?.type === 'ArrowFunctionExpression' || expression?.type === 'FunctionExpression')
    return { tree: expression, shift: 1 };
  if (expression !== undefined) throw unsupported('a class');
  const object = tryExpression(`({${source}})`);
  const method = object?.type === 'ObjectExpression' ? object.properties[0] : undefined;
  if (method?.type === 'Property' && method.value.type === 'FunctionExpression')
    return { tree: method.value, shift: 2 };
  throw unsupported('source that is nested too deeply, or that does not parse out of its context,');
}

/** Parses text that must be one expression. `onName` gets the offset of each identifier. */
export function parseFormula(text: string, onName: (offset: number) => void): Expression {
  const onToken = ({ type, start }: Token): void => {
    if (type.label === 'name') onName(start);
  };
  const [first, second] = parseProgram(text, { sourceType: 'module', onToken }).body;
  if (first?.type !== 'ExpressionStatement') throw new Untranslatable('expected an expression', first?.start);
  if (second !== undefined) throw new Untranslatable('expected the end of the formula', second.start);
  return first.expression;
}

function tryExpression(text: string): Expression | undefined {
  try {
    const [statement] = parseProgram(text, { sourceType: 'script' }).body;
    return statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  } catch (error) {
    if (error instanceof Untranslatable) return undefined;
    throw error;
  }
}

function parseProgram(text: string, options: Partial<Options>): Program {
  try {
    return loadAcorn().parse(text, { ...options, ecmaVersion: 'latest' });
  } catch (error) {
    if (!isErrorNamed(error, 'SyntaxError')) throw error;
    const clause = error.message.replace(/ \(\d+:\d+\)$/, '');
    const offset = 'pos' in error && typeof error.pos === 'number' ? error.pos : undefined;
    if (offset !== undefined && text.startsWith('**', offset))
      throw new Untranslatable(
        'unexpected **. JavaScript requires parentheses after a unary operator, as in -(x ** 2)',
        offset,
      );
    throw new Untranslatable(clause[0].toLowerCase() + clause.slice(1), offset);
  }
}
