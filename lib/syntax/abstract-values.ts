// The values of abstract interpretation: what an expression in the source evaluates to while it is translated.
import { toNode } from '../containers/operand.ts';
import { describe, LanewiseError } from '../core/errors.ts';
import { constantNode, type Node } from '../graph/node.ts';
import type { OperationName } from '../graph/operations.ts';
import { FALSE, or, TRUE } from './constant-folding.ts';
import { unsupported } from './source.ts';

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
export interface NumericOps {
  /** The operands of one step, ready for arithmetic. */
  numbers(...operands: Node[]): Node[];
  /** An operation on numbers. */
  calculate(name: OperationName, ...operands: Node[]): Node;
  /** `base ** exponent`. */
  power(base: Node, exponent: Node): Node;
}

/** A function that the source may call, an object whose properties it may read, or both, as `Number` is. */
export interface KnownObject {
  readonly kind: 'object';
  readonly name: string;
  readonly call?: (ops: NumericOps, args: readonly AbstractValue[]) => AbstractValue;
  readonly member?: (key: string) => AbstractValue | undefined;
}

/** A JavaScript value that is passed to functions as it is. It is never called, and no property of it is read. */
export interface HostValue {
  readonly kind: 'host';
  readonly value: unknown;
}

/** The value of an expression. */
export type AbstractValue = Primitive | KnownObject | HostValue;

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

/** `arg` as an operand of an operator. */
export function asPrimitive(arg: AbstractValue): Primitive {
  if (arg.kind === 'primitive') return arg;
  if (arg.kind !== 'host') throw unsupported(`${arg.name} as a value`);
  if (arg.value === undefined) return MISSING;
  return arg.value === null ? NULL : primitive(toNode('expr', arg.value));
}

/** `arg` as an operand of arithmetic. */
export function asNumeric(arg: AbstractValue): Node {
  const operand = asPrimitive(arg);
  if (operand !== MISSING) return operand.node;
  throw new LanewiseError('ARGUMENT', 'arithmetic', 'expected an operand, but it is missing or undefined.');
}

/** Whether each element is `null` or `undefined`. */
export function isNullish({ isNull, isUndefined }: Primitive): Node {
  return or(isNull, isUndefined);
}

/** A few words for `arg` in a message. */
export function describeValue(arg: AbstractValue): string {
  if (arg.kind === 'host') return describe(arg.value);
  return arg.kind === 'primitive' ? 'a value' : arg.name;
}
