// What a deep comparison sees of a container or an expression.
import { compareByContents } from '../core/deep-equality.ts';
import type { Value } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { rowOf } from '../core/matrix-views.ts';
import { layout, requireLive, type Strided } from '../core/strided.ts';
import { arrayNode, isNonDenseLeaf, type Node, shapeOf } from '../graph/node.ts';
import { nodesUnder } from '../graph/rewrite.ts';
import { evaluate } from '../plan/evaluate.ts';
import { entriesOf } from './entries.ts';
import { listOfStorage } from './lists.ts';
import { Operable } from './operable.ts';

const CALLER = 'deep equality';

/** The own fields of `Operable` and of all its subclasses. */
const FIELDS = ['node', 'growth', 'holdsNumbers', 'storage', 'options', 'shown', 'own', 'store', 'format'];

/** Up to this many elements are given as plain arrays, in which all NaNs are alike and a diff is readable. */
const MAX_LISTED = 2 ** 20;

compareByContents(Operable.prototype, FIELDS, ({ node }) => {
  try {
    return node.operands.length === 0 ? describeNode(node) : describeFormula(node);
  } catch (error) {
    if (!(error instanceof LanewiseError)) throw error;
    // Elements that cannot be read equal nothing.
    return Symbol(error.code);
  }
});

/** The nodes of a formula, operands first. A list, unlike the graph, is not too deep for a recursive comparison. */
function describeFormula(root: Node): object[] {
  const nodes = nodesUnder(CALLER, [root]);
  const positions = new Map(nodes.map((node, position) => [node, position]));
  return nodes.map((node) => ({
    ...describeNode(node),
    operands: node.operands.map((operand) => positions.get(operand)),
  }));
}

function describeNode(node: Node): object {
  const { dtype } = node;
  if (node.kind === 'array' || isNonDenseLeaf(node)) {
    const { rank, rows, cols } = shapeOf(node);
    const shape = rank === 1 ? [cols] : [rows, cols];
    return node.kind === 'array'
      ? { dtype, shape, elements: elementsOf(node.detail) }
      : { dtype, shape, entries: nonzeroEntries(node) };
  }
  if (node.kind === 'routine' && node.detail.name === 'plain array')
    return describeNode(arrayNode(evaluate(CALLER, node)));
  if (node.kind === 'routine') return { dtype, routine: node.detail.recipe ?? node.detail };
  return { dtype, [node.kind]: node.kind === 'variable' ? node.detail.index : node.detail };
}

function elementsOf(storage: Strided): unknown {
  const { rank, rows, cols, offset, rowStride, colStride } = storage;
  requireLive(CALLER, storage);
  if (rows * cols === 0) return [];
  if (rows * cols <= MAX_LISTED) {
    if (rank === 1) return listOfStorage(CALLER, storage);
    return Array.from({ length: rows }, (_, i) => listOfStorage(CALLER, rowOf(CALLER, storage, i)));
  }
  // A stride of 0 repeats elements, maybe more often than memory could hold.
  const distinct = { rank, rows: rowStride === 0 ? 1 : rows, cols: colStride === 0 ? 1 : cols };
  const copy = evaluate(CALLER, arrayNode(layout(storage, distinct, offset, rowStride, colStride)));
  return { ...distinct, data: copy.memory.data };
}

/** A stored zero is the same element as a structural one. */
function nonzeroEntries(node: Node): unknown[] {
  const entries = entriesOf(node, undefined, (i, j, value) => [i, j, value] as const);
  return [...entries].filter(([, , value]) => !isPositiveZero(value));
}

function isPositiveZero(value: Value): boolean {
  if (typeof value === 'object') return Object.is(value.re, 0) && Object.is(value.im, 0);
  return Object.is(Number(value), 0);
}
