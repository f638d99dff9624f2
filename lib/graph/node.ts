import type { DType, Value } from '../core/dtype.ts';
import { defaultDType, isWeak, type OperandType } from '../core/promotion.ts';
import type { Shape } from '../core/shape.ts';
import { isNonDense, type NonDense, type Store } from '../core/store.ts';
import type { Strided } from '../core/strided.ts';
import { typeOfValue } from '../core/value.ts';
import type { Window } from '../core/window.ts';
import type { ElementwiseName } from './opcodes.ts';
import type { Product } from './product.ts';
import type { ReducerName } from './reducers.ts';
import type { Routine } from './routine.ts';

/** What a leaf holds when a plan runs. */
export type Datum = Strided | NonDense | Value;

/** A value that is supplied when a plan runs: an argument of a compiled formula, or the result of an earlier step. */
export interface Variable {
  readonly index: number;
  /** The trace or the plan that it belongs to, since one compiled formula may be traced inside another. */
  readonly owner: object;
}

/** A packed or sparse container, or what a window shows of it. It is read when a plan runs. */
export interface Container {
  readonly store: Store;
  readonly window: Window | undefined;
}

/** The nodes of one kind. */
export interface NodeOf<Kind extends string, Detail> {
  readonly kind: Kind;
  readonly detail: Detail;
  readonly operands: readonly Node[];
  /** What the node promotes as. It is weak for a value that JavaScript would hold as a scalar. */
  readonly type: OperandType;
  readonly dtype: DType;
  /** Undefined for a scalar. It is shared with an operand, and so follows a Vector that grows. */
  readonly shape: Shape | undefined;
  /** Whether the value depends on a variable. */
  readonly symbolic: boolean;
  /** Whether one fused program computes it: no product, routine or non-dense storage lies at or below it. */
  readonly fusible: boolean;
  /** Whether it is packed or sparse storage, or an element-wise formula over some. */
  readonly nonDense: boolean;
  /** Scratch for `flatten`, which numbers nodes far faster this way than through a Map. */
  visit: number;
  number: number;
}

/** Dense elements in memory. */
export type ArrayNode = NodeOf<'array', Strided>;
/** See {@link Variable}. */
export type VariableNode = NodeOf<'variable', Variable>;
/** See {@link Product}. */
export type ProductNode = NodeOf<'product', Product>;
/** See {@link Routine}. */
export type RoutineNode = NodeOf<'routine', Routine>;

/**
 * A formula. Nodes are immutable but for their scratch, and are shared freely. A formula is *bound* if it holds no
 * variable, container, product or routine, so that each of its leaves is data.
 */
export type Node =
  | ArrayNode
  | NodeOf<'nonDense', NonDense>
  | NodeOf<'constant', Value>
  | NodeOf<'container', Container>
  | VariableNode
  | NodeOf<'apply', ElementwiseName>
  | NodeOf<'reduce', ReducerName>
  | NodeOf<'size', undefined>
  | ProductNode
  | RoutineNode;

const NO_OPERANDS: readonly Node[] = [];

/** Makes every node, so that all have one hidden class. An element-wise one takes `nonDense` from its operands. */
export function makeNode<Kind extends Node['kind'], const Detail>(
  kind: Kind,
  detail: Detail,
  type: OperandType,
  shape: Shape | undefined,
  operands: readonly Node[] = NO_OPERANDS,
  holdsNonDense = false,
): NodeOf<Kind, Detail> {
  let symbolic = kind === 'variable';
  let nonDense = holdsNonDense && kind !== 'apply';
  let fusible = !nonDense && kind !== 'product' && kind !== 'routine';
  for (let i = 0; i < operands.length; i++) {
    symbolic ||= operands[i].symbolic;
    fusible &&= operands[i].fusible;
    if (kind === 'apply') nonDense ||= operands[i].nonDense;
  }
  const dtype = defaultDType(type);
  return { kind, detail, operands, type, dtype, shape, symbolic, fusible, nonDense, visit: 0, number: 0 };
}

/** A node that reads `storage` when it is evaluated. */
export function arrayNode(storage: Strided): ArrayNode {
  return makeNode('array', storage, storage.dtype, storage);
}

/** As {@link arrayNode}, for storage of any kind. */
export function storageNode(storage: Strided | NonDense): Node {
  if (!isNonDense(storage)) return arrayNode(storage);
  return makeNode('nonDense', storage, storage.dtype, storage, NO_OPERANDS, true);
}

/** A node that reads a container, or what `window` shows of it, when it is evaluated. */
export function containerNode(store: Store, window?: Window): Node {
  return makeNode('container', { store, window }, store.dtype, window ?? store, NO_OPERANDS, true);
}

/** A JavaScript scalar. */
export function constantNode(value: Value, type: OperandType = typeOfValue(value)): Node {
  return makeNode('constant', value, type, undefined);
}

/** The number of elements of `x`, which is not computed. */
export function sizeNode(x: Node): Node {
  return makeNode('size', undefined, 'number', undefined, [x]);
}

/** A node whose elements `routine` computes. */
export function routineNode(routine: Routine, dtype: DType, shape: Shape, operands: readonly Node[]): Node {
  return makeNode('routine', routine, dtype, shape, operands, routine.isNonDense);
}

/** The shape of a node that is known to have one. */
export function shapeOf({ shape }: Node): Shape {
  if (shape === undefined) throw new Error('a scalar has no shape');
  return shape;
}

/** Whether `node` holds or names its value, and so takes no step of a plan. */
export function isLeaf({ kind, operands }: Node): boolean {
  return operands.length === 0 && kind !== 'routine';
}

/** Whether `node` is packed or sparse storage itself, and no formula over it. */
export function isNonDenseLeaf({ kind }: Node): boolean {
  return kind === 'container' || kind === 'nonDense';
}

/** Whether `node` is a JavaScript scalar, whose dtype is still open. */
export function isWeakNode(node: Node): boolean {
  return isWeak(node.type);
}
