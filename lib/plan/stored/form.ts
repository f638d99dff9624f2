// Element-wise formulas over packed and sparse operands, as dense formulas over their entries.
import { requireLiveBand } from '../../core/bands.ts';
import { compressed, type Pattern } from '../../core/compressed.ts';
import { range } from '../../core/selection.ts';
import type { Order } from '../../core/shape.ts';
import { requireLive, type Strided, select, wholeOf } from '../../core/strided.ts';
import { convertValue, isZero } from '../../core/value.ts';
import { commonShape, stepsOf, where } from '../../graph/apply.ts';
import { type ArrayNode, arrayNode, constantNode, makeNode, type Node } from '../../graph/node.ts';
import type { ElementwiseName } from '../../graph/opcodes.ts';
import { mapInputs, rewrite } from '../../graph/rewrite.ts';
import { sampled } from '../../sparse/dense.ts';
import { isSamePattern, type Merge, matchEntries, merged } from '../../sparse/merge.ts';
import { knownSparse } from '../../sparse/nearly-zero.ts';
import { inOrder } from '../../sparse/reorder.ts';
import { gathered, newValues } from '../../sparse/values.ts';
import { compressStructured } from '../../sparse/windows.ts';
import { evaluateScalar, materialize, store } from '../evaluate.ts';

/**
 * A formula split in two: its `values` at the entries of `pattern`, and its `fill` everywhere else. Both are lazy, so
 * steps over one pattern fuse, and a fill is never computed for each element unless the result has to be dense.
 */
export interface Form {
  readonly pattern: Pattern;
  /** A formula over vectors with an element for each entry. */
  readonly values: Node;
  /** A constant; or, beside a dense operand, a dense formula of the whole shape. */
  readonly fill: Node;
}

/** A scalar or a dense formula has no entries of its own, and is all fill. */
type Part = Form | Node;

/** A settled formula lives for one evaluation, in which several folds may read it. */
const forms = new WeakMap<Node, Form>();

/** The form of a settled formula that reads packed or sparse storage. */
export function formOf(caller: string, root: Node): Form {
  const form = findForm(caller, root);
  if (form === undefined) throw new Error('the formula reads nothing packed or sparse');
  return form;
}

/** The form of any settled formula, unless it reads only arrays whose zeros are not known. */
export function findForm(caller: string, root: Node): Form | undefined {
  const known = new Map<Node, Form>();
  const isStep = (node: Node): boolean =>
    node.kind === 'apply' && node.shape !== undefined && !forms.has(node);
  rewrite(caller, root, isStep, (node) => {
    const form = isStep(node)
      ? formOfStep(caller, node, known)
      : (forms.get(node) ?? formOfInput(caller, node));
    if (form !== undefined) known.set(node, form);
    if (form !== undefined && isSettled(node)) forms.set(node, form);
    return node;
  });
  return known.get(root);
}

/** Whether all that is not an entry is a structural zero. */
export function isSparse({ fill }: Form): boolean {
  return fill.kind === 'constant' && isZero(fill.detail);
}

/** The values of `form`, contiguous from the start of their memory. They may be a container's own. */
export function valuesOf(caller: string, { values }: Form): Strided {
  return materialize(caller, values);
}

/** `form` with its entries in `order`. */
export function formInOrder(caller: string, form: Form, order: Order): Form {
  if (form.pattern.order === order) return form;
  const turned = inOrder(caller, compressed(form.pattern, valuesOf(caller, form)), order);
  return { pattern: turned, values: arrayNode(turned.values), fill: form.fill };
}

/** A container's node outlives the evaluation, and its elements may change. */
function isSettled(node: Node): boolean {
  return node.kind === 'stage'
    ? node.detail.read !== undefined && node.detail.isSettled === true
    : node.stored !== undefined;
}

function formOfInput(caller: string, node: Node): Form | undefined {
  if (node.kind === 'array') requireLive(caller, node.detail);
  const read = node.kind === 'stage' ? node.detail.read?.([]) : undefined;
  const stored = node.kind === 'array' ? knownSparse(caller, node.detail) : read;
  if (stored === undefined) return undefined;
  if (stored.kind === 'structured') requireLiveBand(caller, stored);
  const entries = stored.kind === 'compressed' ? stored : compressStructured(caller, stored);
  return { pattern: entries, values: arrayNode(entries.values), fill: zeroOf(caller, node) };
}

function formOfStep(caller: string, node: Node, known: ReadonlyMap<Node, Form>): Form | undefined {
  const first = node.operands.map((operand) => known.get(operand)).find((form) => form !== undefined);
  if (first === undefined || node.kind !== 'apply') return undefined;
  commonShape(caller, node.operands);
  const parts = node.operands.map((operand): Part => {
    const form = known.get(operand);
    return form === undefined ? operand : formInOrder(caller, form, first.pattern.order);
  });

  const factors = factorsOf(node.detail, parts);
  const bounds = factors.filter(isForm).filter(isSparse);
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
      return { pattern, values: sameStep(caller, node, values), fill: zeroOf(caller, node) };
    }
    // Beside an addend's entries, a factor may still be a scalar, which has to vanish where the other does.
    parts.splice(0, 2, ...narrowed.map((form) => spread(caller, form)));
  }
  const either = commonPattern(caller, parts.filter(isForm), 'either');
  const { pattern } = either;
  const values = parts.map((part) => valuesAt(caller, part, either));
  return { pattern, values: sameStep(caller, node, values), fill: fillOfStep(caller, node, parts) };
}

/** The operands whose structural zeros stay zero whatever stands beside them. */
function factorsOf(name: ElementwiseName, parts: readonly Part[]): readonly Part[] {
  if (name === 'mul' || name === 'and' || name === 'fma') return parts.slice(0, 2);
  return name === 'div' && !isForm(parts[1]) ? parts.slice(0, 1) : [];
}

function fillOfStep(caller: string, node: Node, parts: readonly Part[]): Node {
  const fills = parts.map((part) => (isForm(part) ? part.fill : part));
  const isAbsent = parts.map((part) => isForm(part) && isSparse(part));
  // Adding a sparse operand to a dense one leaves the rest of that as it is, so `addAssign` need not visit it.
  if (node.detail === 'add' && isAbsent[0] && fills[1].shape !== undefined) return fills[1];
  if ((node.detail === 'add' || node.detail === 'sub') && isAbsent[1] && fills[0].shape !== undefined) {
    return fills[0];
  }
  const fill = sameStep(caller, node, fills);
  if (fill.shape !== undefined) return fill;
  const value = evaluateScalar(caller, fill);
  return isZero(value) ? zeroOf(caller, node) : constantNode(value, node.dtype);
}

/** What `part` holds at the entries of `merge`, which has its order. A scalar stays one. */
function valuesAt(caller: string, part: Part, merge: Merge): Node {
  const { pattern } = merge;
  if (!isForm(part)) {
    // A settled formula that has no form reads nothing but arrays.
    return mapInputs(caller, part, (input) =>
      arrayNode(sampled(caller, (input as ArrayNode).detail, pattern)),
    );
  }
  if (isSamePattern(part.pattern, pattern)) return part.values;
  const count = part.pattern.indices.length;
  const matches = merge.matches?.get(part.pattern) ?? matchEntries(caller, pattern, part.pattern);
  // One zero after the values stands for each entry that `part` lacks.
  const padded = newValues(caller, part.values.dtype, count + 1);
  store(caller, select(caller, padded, range(0, count)), part.values);
  const values = arrayNode(gathered(caller, padded, matches));
  if (isSparse(part)) return values;
  const isHeld = stepsOf(caller)('lt', arrayNode(wholeOf(caller, matches, 'int32')), BigInt(count));
  return where(caller, isHeld, values, valuesAt(caller, part.fill, merge));
}

function spread(caller: string, form: Form): Form {
  if (form.values.shape !== undefined) return form;
  const out = newValues(caller, form.values.dtype, form.pattern.indices.length);
  store(caller, out, form.values);
  return { ...form, values: arrayNode(out) };
}

function commonPattern(caller: string, parts: readonly Form[], keep: 'either' | 'both'): Merge {
  return parts.reduce<Merge>((all, { pattern }) => merged(caller, all.pattern, pattern, keep), {
    pattern: parts[0].pattern,
  });
}

/** The step `node` on other operands, which have the dtypes of its own. */
function sameStep(caller: string, node: Node, operands: readonly Node[]): Node {
  // The copy has the kind and detail of `node`, a pairing that the union's type cannot follow through a call.
  return makeNode(node.kind, node.detail, node.dtype, commonShape(caller, operands), operands) as Node;
}

function zeroOf(caller: string, { dtype }: Node): Node {
  return constantNode(convertValue(caller, 0, dtype), dtype);
}

function isForm(part: Part): part is Form {
  return 'pattern' in part;
}
