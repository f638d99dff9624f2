// What an expression in the source stands for while it is translated.
import { toNode } from '../containers/operand.ts';
import { describe, LanewiseError } from '../core/errors.ts';
import { constantNode, type Node } from '../graph/node.ts';
import type { OperationName } from '../graph/operations.ts';
import { unsupported } from './source.ts';
import { either, FALSE, TRUE } from './steps.ts';

/**
 * A JavaScript primitive for each element. Its type may differ from one element to the next, as that of `x > 0 && y`
 * does, so the type is three conditions. Where none holds it is a number.
 */
export interface Primitive {
  readonly kind: 'primitive';
  /** The value as `Number` converts it, in any dtype that holds it. That also decides whether it is truthy. */
  readonly node: Node;
  readonly isBoolean: Node;
  readonly isNull: Node;
  readonly isUndefined: Node;
}

/** Arithmetic in the precision that a translation has chosen. */
export interface Calculator {
  /** The operands of one step, ready for arithmetic. */
  numbers(...operands: Node[]): Node[];
  /** An operation on numbers. */
  calculate(name: OperationName, ...operands: Node[]): Node;
  /** `base ** exponent`. */
  power(base: Node, exponent: Node): Node;
}

/** A function that the source may call, an object whose properties it may read, or both, as `Number` is. */
export interface Known {
  readonly kind: 'object';
  readonly name: string;
  readonly call?: (calculator: Calculator, args: readonly Term[]) => Term;
  readonly member?: (key: string) => Term | undefined;
}

/** A value from outside, which is passed to functions as it is. It is never called, nor looked into. */
export interface Datum {
  readonly kind: 'datum';
  readonly value: unknown;
}

/** The meaning of an expression. */
export type Term = Primitive | Known | Datum;

/** Booleans if the dtype is bool, and otherwise numbers. */
export function primitive(node: Node): Primitive {
  const isBoolean = node.dtype === 'bool' ? TRUE : FALSE;
  return { kind: 'primitive', node, isBoolean, isNull: FALSE, isUndefined: FALSE };
}

/** A number, a bigint or a boolean that is the same for every element. */
export function constant(value: number | bigint | boolean): Primitive {
  return primitive(constantNode(value));
}

/** `null`. */
export const NULL: Primitive = { ...constant(0), isNull: TRUE };
/** `undefined`. */
export const UNDEFINED: Primitive = { ...constant(Number.NaN), isUndefined: TRUE };
/** The `undefined` of a parameter that got no argument. It may be tested, but arithmetic on it is a mistake. */
export const MISSING: Primitive = { ...UNDEFINED };

/** `term` as an operand of an operator. */
export function asPrimitive(term: Term): Primitive {
  if (term.kind === 'primitive') return term;
  if (term.kind !== 'datum') throw unsupported(`${term.name} as a value`);
  if (term.value === undefined) return MISSING;
  return term.value === null ? NULL : primitive(toNode('expr', term.value));
}

/** `term` as an operand of arithmetic. */
export function asNumeric(term: Term): Node {
  const operand = asPrimitive(term);
  if (operand !== MISSING) return operand.node;
  throw new LanewiseError('ARGUMENT', 'arithmetic', 'expected an operand, but it is missing or undefined.');
}

/** Whether each element is `null` or `undefined`. */
export function isNullish({ isNull, isUndefined }: Primitive): Node {
  return either(isNull, isUndefined);
}

/** A few words for `term` in a message. */
export function describeTerm(term: Term): string {
  if (term.kind === 'datum') return describe(term.value);
  return term.kind === 'primitive' ? 'a value' : term.name;
}
