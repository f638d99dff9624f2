// The parts of JavaScript's standard library that have a translation. They are known by identity, under any name.

import { sourceOf } from '../core/builtins.ts';
import { cast } from '../graph/conversion.ts';
import { constantNode, type Node } from '../graph/node.ts';
import type { OperationName } from '../graph/operations.ts';
import { unsupported } from './source.ts';
import { both, either, not, step, truthy } from './steps.ts';
import {
  asNumeric,
  asPrimitive,
  type Calculator,
  constant,
  isNullish,
  type Known,
  NULL,
  primitive,
  type Term,
  UNDEFINED,
} from './terms.ts';

type Builtin = (calculator: Calculator, args: readonly Term[]) => Node;
type OnNumbers = (calculator: Calculator, ...numbers: Node[]) => Node;

/** These convert their argument to a number, which those of `Number` do not. */
const { isNaN: looseIsNaN, isFinite: looseIsFinite } = globalThis;

/** The functions of one argument that are operations of the same name. */
const UNARY = [
  ...(['abs', 'sign', 'floor', 'ceil', 'round', 'trunc', 'sqrt', 'cbrt'] as const),
  ...(['exp', 'expm1', 'log', 'log2', 'log10', 'log1p'] as const),
  ...([
    'sin',
    'cos',
    'tan',
    'asin',
    'acos',
    'atan',
    'sinh',
    'cosh',
    'tanh',
    'asinh',
    'acosh',
    'atanh',
  ] as const),
];

/** A function of `Math` with `arity` parameters. On constants the engine's own gives the value, to the last bit. */
function math(
  own: (...args: number[]) => number,
  arity: number | 'any',
  body: OnNumbers,
): [unknown, Builtin] {
  const builtin: Builtin = (calculator, args) => {
    const length = arity === 'any' ? args.length : arity;
    const numbers = Array.from({ length }, (_, i) => asNumeric(args[i] ?? UNDEFINED));
    const known = numbers.flatMap(({ kind, detail }) =>
      kind === 'constant' && (typeof detail === 'number' || typeof detail === 'boolean')
        ? [Number(detail)]
        : [],
    );
    return known.length === length ? constantNode(own(...known)) : body(calculator, ...numbers);
  };
  return [own, builtin];
}

/** Joins the operands as a balanced tree, in which the rounding errors of `hypot` grow least. */
function pairwise(calculator: Calculator, name: OperationName, operands: Node[]): Node {
  if (operands.length === 1) return calculator.numbers(operands[0])[0];
  const middle = operands.length >> 1;
  const halves = [operands.slice(0, middle), operands.slice(middle)];
  return calculator.calculate(name, ...halves.map((half) => pairwise(calculator, name, half)));
}

/** 31 - floor(log2(u + 3/4)). The fraction keeps the logarithm away from integers, and gives 32 for 0. */
function leadingZeros(x: Node): Node {
  const u = cast('clz32', cast('clz32', x, 'uint32'), 'float64');
  return step('sub', constantNode(31), step('floor', step('log2', step('add', u, constantNode(0.75)))));
}

/** A function that converts its one argument to a number. */
function converting(body: OnNumbers): Builtin {
  return (calculator, [x = UNDEFINED]) => body(calculator, calculator.numbers(asPrimitive(x).node)[0]);
}

/** A test of `Number`, which is false for whatever is not a number. */
function numberTest(test: (x: Node) => Node): Builtin {
  return (calculator, [argument = UNDEFINED]) => {
    const x = asPrimitive(argument);
    return both(test(calculator.numbers(x.node)[0]), not(either(x.isBoolean, isNullish(x))));
  };
}

function isWholeNumber(x: Node): Node {
  return both(step('isFinite', x), step('eq', step('trunc', x), x));
}

const toNumber: Builtin = (calculator, [x = constant(0)]) => calculator.numbers(asPrimitive(x).node)[0];

const BUILTINS: ReadonlyMap<unknown, Builtin> = new Map<unknown, Builtin>([
  ...UNARY.map((name) => math(Math[name], 1, (calculator, x) => calculator.calculate(name, x))),
  math(Math.atan2, 2, (calculator, y, x) => calculator.calculate('atan2', y, x)),
  math(Math.pow, 2, (calculator, base, exponent) => calculator.power(base, exponent)),
  math(Math.min, 'any', (calculator, ...all) => pairwise(calculator, 'minimum', all)),
  math(Math.max, 'any', (calculator, ...all) => pairwise(calculator, 'maximum', all)),
  math(Math.hypot, 'any', (calculator, ...all) =>
    all.length === 1 ? calculator.calculate('abs', all[0]) : pairwise(calculator, 'hypot', all),
  ),
  math(Math.fround, 1, (_, x) => cast('fround', x, 'float32')),
  math(Math.imul, 2, (_, a, b) => step('mul', cast('imul', a, 'int32'), cast('imul', b, 'int32'))),
  math(Math.clz32, 1, (_, x) => leadingZeros(x)),
  [looseIsNaN, converting((_, x) => step('isNaN', x))],
  [looseIsFinite, converting((_, x) => step('isFinite', x))],
  [Number.isNaN, numberTest((x) => step('isNaN', x))],
  [Number.isFinite, numberTest((x) => step('isFinite', x))],
  [Number.isInteger, numberTest(isWholeNumber)],
  [Number, toNumber],
  [Boolean, (_, [x = UNDEFINED]) => truthy(asPrimitive(x).node)],
]);

/** The global names that source may use. */
export const GLOBALS: Known = namespaceOf(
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
export function builtinOf(value: unknown): Known['call'] {
  const builtin = BUILTINS.get(value) ?? BUILTINS.get(counterpartOf(value));
  return builtin && ((calculator, args) => primitive(builtin(calculator, args)));
}

/** The standard function of this realm that `value` is in another, such as a `Math.sqrt` from node:vm. */
function counterpartOf(value: unknown): unknown {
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

/** The own data properties of `holder`, each read once. No getter runs, and no prototype is searched. */
export function namespaceOf(holder: object, name: string): Known {
  const read = new Map<string, Term>();
  const member = (key: string): Term | undefined => {
    const property = read.has(key) ? undefined : Object.getOwnPropertyDescriptor(holder, key);
    if (property && 'value' in property) read.set(key, termOf(property.value, name ? `${name}.${key}` : key));
    return read.get(key);
  };
  return { kind: 'object', name, member };
}

function termOf(value: unknown, name: string): Term {
  if (typeof value === 'number' || typeof value === 'boolean') return constant(value);
  if (value === undefined || value === null) return value === null ? NULL : UNDEFINED;
  if (typeof value === 'object') return namespaceOf(value, name);
  const call = builtinOf(value);
  if (typeof value !== 'function' || call === undefined) throw unsupported(`the ${typeof value} ${name}`);
  return { ...namespaceOf(value, name), call };
}
