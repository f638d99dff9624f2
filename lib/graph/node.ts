import type { DType, Value } from '../core/dtype.ts';
import { defaultDType, isWeak, type OperandType } from '../core/promotion.ts';
import type { Shape } from '../core/shape.ts';
import type { Stored } from '../core/store.ts';
import type { Strided } from '../core/strided.ts';
import { typeOfValue } from '../core/value.ts';
import type { ElementwiseName, ReducerName } from './opcodes.ts';

/**
 * Gives storage for a stage's result: the target of the assignment under way if that `suits`, or else new and
 * contiguous. So a stage asks for it only once nothing more can fail, and writes every element.
 */
export type Placement = (shape: Shape, suits: (target: Strided) => boolean) => Strided;

/** What `explain` offers a stage that goes through its steps without computing. */
export interface Rehearsal {
  readonly read: (operand: Node) => Strided | Stored;
  readonly place: Placement;
  readonly pass: (description: string) => void;
}

/** What another thread needs to make a stage again. See recipe.ts. */
export interface Recipe {
  readonly maker: string;
  readonly args: readonly unknown[];
}

/** A step that cannot be fused, such as a product or a user's callback. It is evaluated first, and its result is read. */
export interface Stage {
  readonly name: string;
  readonly read?: undefined;
  /** A stage without one is evaluated on the thread that built it. */
  recipe?: Recipe;
  /** Whether the result is part of an operand, and so is not the stage's to give away. */
  readonly isView?: boolean;
  /** How many of the first operands it needs in memory, if not all. It fuses or only measures the rest. */
  readonly readsOperands?: number;
  /** Computes the result from settled operands: they hold no parameter, and no stage but packed or sparse storage. */
  evaluate(operands: readonly Node[], place: Placement): Strided;
  /** As `evaluate`, a little at a time, for a stage without a recipe. It may overwrite its operands, which are new. */
  steps?(operands: readonly Strided[]): Generator<void, Strided>;
  /** As `evaluate`, for a stage that has more to tell `explain` than its name. */
  rehearse?(operands: readonly Node[], rehearsal: Rehearsal): Strided;
  /** A stage that computes `user` as well, if there is one. It may take over any operand that `user` alone needs. */
  absorb?(user: Node, isSole: (position: number) => boolean): Node | undefined;
}

/** A stage whose result is packed or sparse. That of a container has no operands. */
export interface StoredStage {
  readonly name: string;
  readonly rules: StoredRules;
  recipe?: Recipe;
  /** Whether it only holds what has been read already. */
  readonly isSettled?: boolean;
  /** Whether the values of the result are in new memory, and so are the stage's to give away. */
  readonly isNew?: boolean;
  /** Gives the result, from settled operands. */
  read(operands: readonly Node[]): Stored;
}

/** How settled formulas over packed or sparse storage are computed. They build on dense ones, and so come with the node. */
export interface StoredRules {
  /** A stage without operands that gives `stored`. */
  snapshot(stored: Stored): Node;
  /** A fold, as a scalar formula that reads only dense storage. */
  fold(caller: string, name: ReducerName, dtype: DType, operands: readonly Node[]): Node;
  /** Every element: in `target` if that suits, or else in new storage. */
  densify(caller: string, formula: Node, target: Strided | undefined): Strided;
}

/** An argument of a compiled formula. */
export interface Parameter {
  readonly index: number;
  /** The tracing that it belongs to, since one compiled formula may be traced inside another. */
  readonly owner: object;
}

interface NodeOf<Kind extends string, Detail> {
  readonly kind: Kind;
  readonly detail: Detail;
  readonly operands: readonly Node[];
  /** What the node promotes as. It is weak for a value that JavaScript would hold as a scalar. */
  readonly type: OperandType;
  readonly dtype: DType;
  /** Undefined for a scalar. It is shared with an operand, and so follows a Vector that grows. */
  readonly shape: Shape | undefined;
  /** Whether the value depends on an argument of a compiled formula. */
  readonly symbolic: boolean;
  /** Whether a stage lies at or below this node. */
  readonly staged: boolean;
  /** Set on packed or sparse storage, and on each element-wise formula over some. */
  readonly stored: StoredRules | undefined;
  /** Scratch for the planner, which numbers nodes far faster this way than through a Map. */
  visit: number;
  number: number;
}

/** Elements in memory. */
export type ArrayNode = NodeOf<'array', Strided>;

/** The result of a stage. */
export type StageNode = NodeOf<'stage', Stage | StoredStage>;

/** A formula. Nodes are immutable but for the planner's scratch, and are shared freely. */
export type Node =
  | ArrayNode
  | NodeOf<'constant', Value>
  | NodeOf<'parameter', Parameter>
  | NodeOf<'apply', ElementwiseName>
  | NodeOf<'reduce', ReducerName>
  | NodeOf<'size', undefined>
  | StageNode;

const NO_OPERANDS: readonly Node[] = [];

/** Makes every node, so that all have one hidden class. */
export function makeNode<Kind extends Node['kind'], const Detail>(
  kind: Kind,
  detail: Detail,
  type: OperandType,
  shape: Shape | undefined,
  operands: readonly Node[] = NO_OPERANDS,
  rules?: StoredRules,
): NodeOf<Kind, Detail> {
  let symbolic = kind === 'parameter';
  let staged = kind === 'stage';
  let stored = rules;
  for (let i = 0; i < operands.length; i++) {
    symbolic ||= operands[i].symbolic;
    staged ||= operands[i].staged;
    if (kind === 'apply') stored ??= operands[i].stored;
  }
  const dtype = defaultDType(type);
  return { kind, detail, operands, type, dtype, shape, symbolic, staged, stored, visit: 0, number: 0 };
}

/** A node that reads `storage` when it is evaluated. */
export function arrayNode(storage: Strided): ArrayNode {
  return makeNode('array', storage, storage.dtype, storage);
}

/** A JavaScript scalar. */
export function constantNode(value: Value, type: OperandType = typeOfValue(value)): Node {
  return makeNode('constant', value, type, undefined);
}

/** The number of elements of `x`, which is not computed. */
export function sizeNode(x: Node): Node {
  return makeNode('size', undefined, 'number', undefined, [x]);
}

/** A node whose elements `stage` computes. */
export function stageNode(
  stage: Stage | StoredStage,
  dtype: DType,
  shape: Shape,
  operands: readonly Node[],
): Node {
  return makeNode('stage', stage, dtype, shape, operands, stage.read && stage.rules);
}

/** The shape of a node that is known to have one. */
export function shapeOf({ shape }: Node): Shape {
  if (shape === undefined) throw new Error('a scalar has no shape');
  return shape;
}

/** Whether `node` is packed or sparse storage itself, and no formula over it. */
export function isContainer({ stored, operands }: Node): boolean {
  return stored !== undefined && operands.length === 0;
}

/** Whether `node` is a JavaScript scalar, whose dtype is still open. */
export function isWeakNode(node: Node): boolean {
  return isWeak(node.type);
}
