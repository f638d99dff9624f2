// The parts of JavaScript's standard library that have a translation. They are recognized by identity, under any name.

import { sourceOf } from '../core/builtins.ts';
import { cast } from '../graph/conversion.ts';
import { constantNode, type Node } from '../graph/node.ts';
import type { OperationName } from '../graph/operations.ts';
import {
  type AbstractValue,
  asNumeric,
  asPrimitive,
  constant,
  isNullish,
  type KnownObject,
  NULL,
  type NumericOps,
  primitive,
  UNDEFINED,
} from './abstract-values.ts';
import { and, emit, not, or, truthy } from './constant-folding.ts';
import { unsupported } from './source.ts';

type Builtin = (ops: NumericOps, args: readonly AbstractValue[]) => Node;
type OnNumbers = (ops: NumericOps, ...numbers: Node[]) => Node;

/** These convert their argument to a number, which those of `Number` do not. */
const { isNaN: looseIsNaN, isFinite: looseIsFinite } = globalThis;

/** The functions of one argument that are operations of the same name. */
const UNARY = [
  ...(['abs', 'sign', 'floor', 'ceil', 'round', 'trunc', 'sqrt', 'cbrt'] as const),
  ...(['exp', 'expm1', 'log', 'log2', 'log10', 'log1p'] as const),
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan'] as const),
  ...(['sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh'] as const),
];

/** A function of `Math` with `arity` parameters. Constant arguments are folded by `own`, the engine's function. */
function math(
  own: (...args: number[]) => number,
  arity: number | 'any',
  body: OnNumbers,
): [unknown, Builtin] {
  const builtin: Builtin = (ops, args) => {
    const length = arity === 'any' ? args.length : arity;
    const numbers = Array.from({ length }, (_, i) => asNumeric(args[i] ?? UNDEFINED));
    const known = numbers.flatMap(({ kind, detail }) =>
      kind === 'constant' && (typeof detail === 'number' || typeof detail === 'boolean')
        ? [Number(detail)]
        : [],
    );
    return known.length === length ? constantNode(own(...known)) : body(ops, ...numbers);
  };
  return [own, builtin];
}

/** Combines the operands as a balanced tree, in which the rounding errors of `hypot` grow least. */
function pairwise(ops: NumericOps, name: OperationName, operands: Node[]): Node {
  if (operands.length === 1) return ops.numbers(operands[0])[0];
  const middle = operands.length >> 1;
  const halves = [operands.slice(0, middle), operands.slice(middle)];
  return ops.calculate(name, ...halves.map((half) => pairwise(ops, name, half)));
}

/** 31 - floor(log2(u + 3/4)). The fraction keeps the logarithm away from integers, and gives 32 for 0. */
function leadingZeros(x: Node): Node {
  const u = cast('clz32', cast('clz32', x, 'uint32'), 'float64');
  return emit('sub', constantNode(31), emit('floor', emit('log2', emit('add', u, constantNode(0.75)))));
}

/** `Number(x)`. */
function toNumber(ops: NumericOps, x: AbstractValue): Node {
  return ops.numbers(asPrimitive(x).node)[0];
}

/** A test of `Number`, which is false for whatever is not a number. */
function numberTest(test: (x: Node) => Node): Builtin {
  return (ops, [argument = UNDEFINED]) => {
    const x = asPrimitive(argument);
    return and(test(toNumber(ops, x)), not(or(x.isBoolean, isNullish(x))));
  };
}

function isInteger(x: Node): Node {
  return and(emit('isFinite', x), emit('eq', emit('trunc', x), x));
}

const BUILTINS: ReadonlyMap<unknown, Builtin> = new Map<unknown, Builtin>([
  ...UNARY.map((name) => math(Math[name], 1, (ops, x) => ops.calculate(name, x))),
  math(Math.atan2, 2, (ops, y, x) => ops.calculate('atan2', y, x)),
  math(Math.pow, 2, (ops, base, exponent) => ops.power(base, exponent)),
  math(Math.min, 'any', (ops, ...all) => pairwise(ops, 'minimum', all)),
  math(Math.max, 'any', (ops, ...all) => pairwise(ops, 'maximum', all)),
  math(Math.hypot, 'any', (ops, ...all) =>
    all.length === 1 ? ops.calculate('abs', all[0]) : pairwise(ops, 'hypot', all),
  ),
  math(Math.fround, 1, (_, x) => cast('fround', x, 'float32')),
  math(Math.imul, 2, (_, a, b) => emit('mul', cast('imul', a, 'int32'), cast('imul', b, 'int32'))),
  math(Math.clz32, 1, (_, x) => leadingZeros(x)),
  [looseIsNaN, (ops, [x = UNDEFINED]) => emit('isNaN', toNumber(ops, x))],
  [looseIsFinite, (ops, [x = UNDEFINED]) => emit('isFinite', toNumber(ops, x))],
  [Number.isNaN, numberTest((x) => emit('isNaN', x))],
  [Number.isFinite, numberTest((x) => emit('isFinite', x))],
  [Number.isInteger, numberTest(isInteger)],
  [Number, (ops, [x = constant(0)]) => toNumber(ops, x)],
  [Boolean, (_, [x = UNDEFINED]) => truthy(asPrimitive(x).node)],
]);

/** The global names that source may use. */
export const GLOBALS: KnownObject = namespaceOf(
  {
    Math,
    Number,
    Boolean,
    isNaN: looseIsNaN,
    isFinite: looseIsFinite,
    NaN: Number.NaN,
    Infinity: Number.POSITIVE_INFINITY,
    undefined,
  },
  '',
);

/** The translation of `value`, if it is a standard function that has one. */
export function builtinOf(value: unknown): KnownObject['call'] {
  const builtin = BUILTINS.get(value) ?? BUILTINS.get(builtinOfThisRealm(value));
  return builtin && ((ops, args) => primitive(builtin(ops, args)));
}

/** The standard function of this realm that `value` is in another, such as a `Math.sqrt` from node:vm. */
function builtinOfThisRealm(value: unknown): unknown {
  if (typeof value !== 'function') return undefined;
  const source = sourceOf(value);
  if (!source.includes('[native code]')) return undefined;
  // Native source holds only a name. The length tells console.log from Math.log, and strings isNaN from Number.isNaN.
  return [...BUILTINS.keys()].find(
    (own: unknown): boolean =>
      typeof own === 'function' &&
      sourceOf(own) === source &&
      own.length === value.length &&
      ['2', 'x'].every((probe: string): boolean => Object.is(own(probe), value(probe))),
  );
}

/** The own data properties of `object`, each read once. No getter runs, and no prototype is searched. */
export function namespaceOf(object: object, name: string): KnownObject {
  const read = new Map<string, AbstractValue>();
  const member = (key: string): AbstractValue | undefined => {
    const property = read.has(key) ? undefined : Object.getOwnPropertyDescriptor(object, key);
    if (property && 'value' in property)
      read.set(key, abstractValueOf(property.value, name ? `${name}.${key}` : key));
    return read.get(key);
  };
  return { kind: 'object', name, member };
}

function abstractValueOf(value: unknown, name: string): AbstractValue {
  if (typeof value === 'number' || typeof value === 'boolean') return constant(value);
  if (value === undefined || value === null) return value === null ? NULL : UNDEFINED;
  if (typeof value === 'object') return namespaceOf(value, name);
  const call = builtinOf(value);
  if (typeof value !== 'function' || call === undefined) throw unsupported(`the ${typeof value} ${name}`);
  return { ...namespaceOf(value, name), call };
}
