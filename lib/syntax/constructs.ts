import type { AnyNode } from 'acorn';
import { type Untranslatable, unsupported } from './source.ts';

/** Common names of constructs, where they differ from the type of the syntax node. */
const NAMES: Partial<Record<AnyNode['type'], string>> = {
  ForStatement: 'a for loop',
  ForInStatement: 'a for loop',
  ForOfStatement: 'a for loop',
  WhileStatement: 'a while loop',
  DoWhileStatement: 'a do-while loop',
  ArrowFunctionExpression: 'an inner function',
  FunctionExpression: 'an inner function',
  FunctionDeclaration: 'an inner function',
  ArrayExpression: 'an array literal',
  ObjectExpression: 'an object literal',
  ArrayPattern: 'destructuring',
  ObjectPattern: 'destructuring',
  RestElement: 'a rest parameter',
  ChainExpression: 'optional chaining',
  ThisExpression: '`this`',
};

/** The error for a syntax node that has no translation. */
export function unsupportedNode({ type, start }: AnyNode): Untranslatable {
  const words = type.replace(/\B[A-Z]/g, ' $&').toLowerCase();
  return unsupported(NAMES[type] ?? `${/^[aeiou]/.test(words) ? 'an' : 'a'} ${words}`, start);
}
