// Gives `accelerate` and `expr` random source, whole and damaged, and holds what they translate against the engine.
import assert from 'node:assert';
import { compileFunction } from 'node:vm';
import { parseExpressionAt } from 'acorn';
import fc from 'fast-check';
import * as lw from '../../../lib/index.ts';
import { libraryFunction } from '../../../lib/syntax/library.ts';
import { grammarOver } from '../../syntax/random-functions.ts';
import { edited, editsOf, swapOf } from '../edits.ts';
import type { Fuzzer } from '../fuzzer.ts';

const EDGES = [0, -0, 1, -1, 0.5, -2.5, 33, 2 ** 31, -(2 ** 32) - 5, 1e-320, 1e300, Number.NaN, Infinity];
const xs = Float64Array.from(EDGES.flatMap((x) => EDGES.map(() => x)));
const ys = Float64Array.from(EDGES.flatMap(() => EDGES));
const OPERANDS = [
  [xs, ys],
  [xs, ys, 3],
  [Int32Array.from(xs), Float32Array.from(ys), true],
  [Uint8Array.from(xs), Uint32Array.from(ys), ys],
  [-1.5, ys, Number.NaN],
];

const ATOMS = [
  ...'x y k a b c 010 1_0 .5e1 1n "1" `1` /1/ null undefined NaN this arguments [] [x] ({}) \\u0078 é'.split(
    ' ',
  ),
  ...'Math Number Math.max Math.PI Math["E"] Math?.E Number.EPSILON isNaN x.length a.E a(x) abs(x) Math.max()'.split(
    ' ',
  ),
  ...[
    'void x',
    'typeof x',
    'Math.min(...[x])',
    '(() => x)()',
    'Number()',
    '(Math, y)',
    '(x ? Math : Math).E',
  ],
];
const OPERATORS = '+ - * / % & | ^ < >>> == !== && || ?? = += ||= , in instanceof'.split(' ');
const STATEMENTS = [
  ...[
    '"use strict"',
    'l: x++',
    'debugger',
    'with (Math) x = E',
    'while (x) x--',
    'return',
    'return\nx',
    '{ let x = 1 }',
  ],
  ...[
    'var x',
    'var a = y',
    'var k = x',
    'var z = z + x; x = z',
    'if (y) { var z = 1 } x = z',
    'let Math = y',
  ],
  ...[
    'var undefined = 1',
    'var NaN',
    'function a() {}',
    'const { abs, PI: b = 1 } = Math',
    'a = Math',
    'x = a',
    '// x\n',
  ],
];
const MARKS = [...'( ) [ ] { } . ; ? : => ... ++ ! /**/ // <!-- async yield await new else'.split(' '), '\n'];

const swaps = fc.oneof(
  swapOf(/^([xykabc]|\d+)$/, ATOMS),
  swapOf(/^[-+*/%&|^<>=!?]+$/, OPERATORS),
  swapOf(
    /^;$/,
    STATEMENTS.map((statement) => `; ${statement};`),
  ),
);
const edits = fc.oneof(
  { weight: 2, arbitrary: fc.constant([]) },
  { weight: 5, arbitrary: fc.noBias(fc.array(swaps, { minLength: 1, maxLength: 3 })) },
  { weight: 1, arbitrary: editsOf(fc.constantFrom(...ATOMS, ...OPERATORS, ...MARKS)) },
);

/** The grammar's choices, as numbers that shrink towards its simplest forms. */
const choices = fc.noBias(fc.array(fc.nat(9999), { maxLength: 300, size: 'max' }));
const backends = fc.constantFrom(...lw.availableBackends());

function grammarOf(numbers: readonly number[]) {
  let next = 0;
  return grammarOver((n) => (numbers[next++] ?? 0) % n);
}

function damaged(source: string, edits): string {
  return edits.length === 0 ? source : edited(source.match(/[\w.$]+|[-+*/%&|^<>=!?]+|\S/g), edits).join(' ');
}

/** A function that gives the value of `source`, or undefined if that does not parse. */
function functionFrom(source: string, parameters: string[]) {
  try {
    return compileFunction(`return ${source}`, parameters);
  } catch (error) {
    if (error.name !== 'SyntaxError') throw error;
  }
}

/** The result of `action`, or undefined if it throws a LanewiseError with one of `codes`. */
function unlessRefused(codes: RegExp, action: () => unknown) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof lw.LanewiseError && codes.test(error.code))) throw error;
  }
}

function assertAsEngine(results, fn, operands): void {
  for (let i = 0; i < xs.length; i++) {
    const args = operands.map((operand) => operand[i] ?? operand);
    const [actual, expected] = [Number(results[i] ?? results), Number(fn(...args))];
    if (!Object.is(actual, expected))
      assert.fail(`at ${args} the engine gives ${expected}, and Lanewise ${actual}`);
  }
}

/** Any other power may differ from the engine's in its last bit. */
const INEXACT = /\*\*(?! 2 ?\))/;

/** Only a function that was translated is ever called, and such a one has no loop and no effect. */
const functions: Fuzzer = {
  claim: 'accelerate refuses a function by name, or gives the bits of its own loop',
  inputs: fc.record({
    source: fc
      .tuple(choices, edits, fc.constantFrom('', 'function ', 'function a '))
      .map(([numbers, edits, keyword]) => {
        const { parameters, body } = grammarOf(numbers).function();
        const text = damaged(`${keyword}(${parameters}) ${keyword ? '' : '=>'} { ${body} }`, edits);
        return { text, isWhole: edits.length === 0 };
      }),
    operands: fc.nat(OPERANDS.length - 1),
    backend: backends,
  }),
  check({ source: { text, isWhole }, operands, backend }) {
    // Damage may close the function early, and what follows it would run.
    if (!isWhole && !isOneFunction(text)) return;
    const fn = functionFrom(text, [])?.();
    if (fn === undefined) return assert(!isWhole);
    const args = OPERANDS[operands];
    const run = () => lw.withBackend(backend, () => lw.accelerate(fn, { strict: true })(...args));
    const results = isWhole ? run() : unlessRefused(/SYNTAX|ARGUMENT/, run);
    if (results !== undefined && !INEXACT.test(text)) assertAsEngine(results, fn, args);
  },
  runs: 200,
};

function isOneFunction(text: string): boolean {
  try {
    const { type, end } = parseExpressionAt(text, 0, { ecmaVersion: 'latest' });
    return type.endsWith('FunctionExpression') && end === text.length;
  } catch {
    return false;
  }
}

/** `text` as a template, in which x, y and k stand for `operands`. */
function interpolated(text: string, operands: readonly unknown[]): unknown {
  const pieces = text.split(/(?<![\w.])([xyk])\b/);
  const strings = pieces.filter((_, i) => i % 2 === 0);
  const values = pieces.filter((_, i) => i % 2 === 1).map((name) => operands['xyk'.indexOf(name)]);
  const result = lw.expr(Object.assign(strings, { raw: strings }), ...values);
  return result instanceof lw.VectorExpression || result instanceof lw.MatrixExpression
    ? result.toArray()
    : result;
}

/** After these a formula computes in integers or in float32, by the library's rules and not by JavaScript's. */
const NOT_FLOAT64 =
  /[~^]|<<|>>|(?<![&|])[&|](?![&|])|imul|fround|1n|\[|\babs\b(?<!Math\.abs)|(?<!\.)is(NaN|Finite)/;

/** A formula is read as in a module, where these are operators. The engine's copy of it is a script. */
const SCRIPT_COMMENT = /<!--|-->/;

const formulas: Fuzzer = {
  claim: 'expr refuses a formula by name, or on float64 gives the bits that JavaScript gives',
  inputs: fc.record({
    text: fc
      .tuple(choices, fc.integer({ min: 1, max: 4 }), edits)
      .map(([numbers, depth, edits]) => damaged(grammarOf(numbers).pureExpression(depth), edits)),
    backend: backends,
  }),
  check({ text, backend }) {
    const operands = [xs, ys, 3];
    const results = unlessRefused(/./, () => lw.withBackend(backend, () => interpolated(text, operands)));
    if (results === undefined || INEXACT.test(text) || NOT_FLOAT64.test(text)) return;
    if (SCRIPT_COMMENT.test(text)) return;
    // A semicolon and comments may follow the expression.
    const { end } = parseExpressionAt(text, 0, { ecmaVersion: 'latest', preserveParens: true });
    assertAsEngine(results, functionFrom(`(${text.slice(0, end)})`, [...'xyk']), operands);
  },
  runs: 500,
};

const libraryNames = Object.keys(lw).filter(libraryFunction);
const LEAVES = [
  ...'xxyyk012',
  '-1',
  '1n',
  '1e15',
  '"int8"',
  '[1, 0, 2]',
  '[[1, 2], [3, 4]]',
  '[, 1]',
  '{ axis: 0 }',
  '{ __proto__: x }',
  'sum',
  'Math',
];
const { call } = fc.letrec((tie) => ({
  term: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...LEAVES),
    fc.constantFrom(...LEAVES),
    tie('call'),
    tie('operation'),
  ),
  operation: fc
    .tuple(tie('term'), fc.constantFrom(...'+ * ** & < === && ?? ,'.split(' ')), tie('term'))
    .map((parts) => `(${parts.join(' ')})`),
  call: fc
    .tuple(fc.noBias(fc.constantFrom(...libraryNames)), fc.array(tie('term'), { minLength: 1, maxLength: 3 }))
    .map(([name, args]) => `${name}(${args.join(', ')})`),
}));

const libraryCalls: Fuzzer = {
  claim: "expr gives a result or a LanewiseError for any calls of the library's functions",
  inputs: fc.record({
    text: fc.tuple(call, fc.oneof(fc.constant([]), edits)).map((parts) => damaged(...parts)),
    backend: backends,
  }),
  check({ text, backend }) {
    const operands = [
      Float64Array.of(2, 0, 1),
      lw.identity(3).mul(2).eval(),
      lw.CompressedVector.from([0, 1, 0]),
    ];
    unlessRefused(/./, () => lw.withBackend(backend, () => interpolated(text, operands)));
  },
  runs: 500,
};

export const fuzzers = [functions, formulas, libraryCalls];
