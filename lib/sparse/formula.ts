// Element-wise formulas over structured and sparse operands, as dense formulas over their entries.
import { requireLiveBand } from '../core/bands.ts';
import { compressed, type Pattern } from '../core/compressed.ts';
import { range } from '../core/selection.ts';
import type { Order } from '../core/shape.ts';
import { requireLive, type Strided, select, wholeOf } from '../core/strided.ts';
import { convertValue, isZero } from '../core/value.ts';
import { readFused, storeFused, valueOfFused } from '../fusion/evaluate.ts';
import { applier, commonShape, where } from '../graph/apply.ts';
import { type ArrayNode, arrayNode, constantNode, makeNode, type Node } from '../graph/node.ts';
import type { ElementwiseName } from '../graph/opcodes.ts';
import { isElementwise, mapInputs, rewrite } from '../graph/rewrite.ts';
import { sampled } from './dense.ts';
import { knownSparse } from './known-zeros.ts';
import { isSamePattern, type Merge, matchEntries, merged } from './merge.ts';
import { inOrder } from './reorder.ts';
import { gathered, newValues } from './values.ts';
import { compressStructured } from './windows.ts';

/**
 * A formula split in two: its `values` at the entries of `pattern`, and its `fill` everywhere else. Both are lazy, so
 * operations over one pattern fuse, and a fill is never computed for each element unless the result has to be dense.
 */
export interface SplitFormula {
  readonly pattern: Pattern;
  /** A formula over vectors with an element for each entry. */
  readonly values: Node;
  /** A constant; or, with a dense operand, a dense formula of the whole shape. */
  readonly fill: Node;
}

/** A scalar or a dense formula has no entries of its own, and is all fill. */
type Part = SplitFormula | Node;

/** A bound formula lives for one evaluation, in which several reductions may read it. */
const splits = new WeakMap<Node, SplitFormula>();

/** Splits a bound formula that reads structured or sparse storage. */
export function splitFormula(caller: string, root: Node): SplitFormula {
  const split = trySplit(caller, root);
  if (split === undefined) throw new Error('the formula reads nothing structured or sparse');
  return split;
}

/** Splits any bound formula, unless it reads only arrays whose zeros are not known. */
export function trySplit(caller: string, root: Node): SplitFormula | undefined {
  const known = new Map<Node, SplitFormula>();
  const isOpen = (node: Node): boolean => isElementwise(node) && !splits.has(node);
  rewrite(caller, root, isOpen, (node) => {
    const split = isOpen(node)
      ? splitOperation(caller, node, known)
      : (splits.get(node) ?? splitInput(caller, node));
    if (split !== undefined) known.set(node, split);
    if (split !== undefined && node.nonDense) splits.set(node, split);
    return node;
  });
  return known.get(root);
}

/** Whether all that is not an entry is a structural zero. */
export function isSparse({ fill }: SplitFormula): boolean {
  return fill.kind === 'constant' && isZero(fill.detail);
}

/** The values of `split`, contiguous from the start of their memory. They may be a container's own. */
export function valuesOf(caller: string, { values }: SplitFormula): Strided {
  return readFused(caller, values);
}

/** `split` with its entries in `order`. */
export function splitInOrder(caller: string, split: SplitFormula, order: Order): SplitFormula {
  if (split.pattern.order === order) return split;
  const turned = inOrder(caller, compressed(split.pattern, valuesOf(caller, split)), order);
  return { pattern: turned, values: arrayNode(turned.values), fill: split.fill };
}

function splitInput(caller: string, node: Node): SplitFormula | undefined {
  if (node.kind === 'array') requireLive(caller, node.detail);
  const known = node.kind === 'array' ? knownSparse(caller, node.detail) : undefined;
  const storage = node.kind === 'nonDense' ? node.detail : known;
  if (storage === undefined) return undefined;
  if (storage.kind === 'structured') requireLiveBand(caller, storage);
  const entries = storage.kind === 'compressed' ? storage : compressStructured(caller, storage);
  return { pattern: entries, values: arrayNode(entries.values), fill: zeroOf(caller, node) };
}

function splitOperation(
  caller: string,
  node: Node,
  known: ReadonlyMap<Node, SplitFormula>,
): SplitFormula | undefined {
  const first = node.operands.map((operand) => known.get(operand)).find((split) => split !== undefined);
  if (first === undefined || node.kind !== 'apply') return undefined;
  commonShape(caller, node.operands);
  const parts = node.operands.map((operand): Part => {
    const split = known.get(operand);
    return split === undefined ? operand : splitInOrder(caller, split, first.pattern.order);
  });

  const factors = factorsOf(node.detail, parts);
  const bounds = factors.filter(isSplit).filter(isSparse);
  if (bounds.length > 0) {
    const both = commonPattern(caller, bounds, 'both');
    const { pattern } = both;
    const narrowed = factors.map((factor, i) => ({
      pattern,
      values: valuesAt(caller, factor, both),
      fill: zeroOf(caller, node.operands[i]),
    }));
    if (node.detail !== 'fma') {
      const values = parts.map((part, i) => narrowed[i]?.values ?? valuesAt(caller, part, both));
      return { pattern, values: sameOperation(caller, node, values), fill: zeroOf(caller, node) };
    }
    // At an addend's entries a factor may still be a scalar, which must be zero where the other factor is.
    parts.splice(0, 2, ...narrowed.map((split) => spread(caller, split)));
  }
  const either = commonPattern(caller, parts.filter(isSplit), 'either');
  const { pattern } = either;
  const values = parts.map((part) => valuesAt(caller, part, either));
  return { pattern, values: sameOperation(caller, node, values), fill: fillOfOperation(caller, node, parts) };
}

/** The operands whose structural zeros stay zero whatever the other operand holds. */
function factorsOf(name: ElementwiseName, parts: readonly Part[]): readonly Part[] {
  if (name === 'mul' || name === 'and' || name === 'fma') return parts.slice(0, 2);
  return name === 'div' && !isSplit(parts[1]) ? parts.slice(0, 1) : [];
}

function fillOfOperation(caller: string, node: Node, parts: readonly Part[]): Node {
  const fills = parts.map((part) => (isSplit(part) ? part.fill : part));
  const isAbsent = parts.map((part) => isSplit(part) && isSparse(part));
  // Adding a sparse operand to a dense one leaves the rest of that as it is, so `addAssign` need not visit it.
  if (node.detail === 'add' && isAbsent[0] && fills[1].shape !== undefined) return fills[1];
  if ((node.detail === 'add' || node.detail === 'sub') && isAbsent[1] && fills[0].shape !== undefined) {
    return fills[0];
  }
  const fill = sameOperation(caller, node, fills);
  if (fill.shape !== undefined) return fill;
  const value = valueOfFused(caller, fill);
  return isZero(value) ? zeroOf(caller, node) : constantNode(value, node.dtype);
}

/** What `part` holds at the entries of `merge`, which has its order. A scalar stays one. */
function valuesAt(caller: string, part: Part, merge: Merge): Node {
  const { pattern } = merge;
  if (!isSplit(part)) {
    // A bound formula that does not split reads nothing but arrays.
    return mapInputs(caller, part, (input) =>
      arrayNode(sampled(caller, (input as ArrayNode).detail, pattern)),
    );
  }
  if (isSamePattern(part.pattern, pattern)) return part.values;
  const count = part.pattern.indices.length;
  const matches = merge.matches?.get(part.pattern) ?? matchEntries(caller, pattern, part.pattern);
  // One zero after the values stands for each entry that `part` lacks.
  const padded = newValues(caller, part.values.dtype, count + 1);
  storeFused(caller, select(caller, padded, range(0, count)), part.values);
  const values = arrayNode(gathered(caller, padded, matches));
  if (isSparse(part)) return values;
  const isHeld = applier(caller)('lt', arrayNode(wholeOf(caller, matches, 'int32')), BigInt(count));
  return where(caller, isHeld, values, valuesAt(caller, part.fill, merge));
}

function spread(caller: string, split: SplitFormula): SplitFormula {
  if (split.values.shape !== undefined) return split;
  const out = newValues(caller, split.values.dtype, split.pattern.indices.length);
  storeFused(caller, out, split.values);
  return { ...split, values: arrayNode(out) };
}

function commonPattern(caller: string, parts: readonly SplitFormula[], keep: 'either' | 'both'): Merge {
  return parts.reduce<Merge>((all, { pattern }) => merged(caller, all.pattern, pattern, keep), {
    pattern: parts[0].pattern,
  });
}

/** The operation `node` on other operands, which have the dtypes of its own. */
function sameOperation(caller: string, node: Node, operands: readonly Node[]): Node {
  // The copy has the kind and detail of `node`, a pairing that the union's type cannot follow through a call.
  return makeNode(node.kind, node.detail, node.dtype, commonShape(caller, operands), operands) as Node;
}

function zeroOf(caller: string, { dtype }: Node): Node {
  return constantNode(convertValue(caller, 0, dtype), dtype);
}

function isSplit(part: Part): part is SplitFormula {
  return 'pattern' in part;
}
