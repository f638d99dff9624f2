import type { DType } from '../core/dtype.ts';
import { LanewiseError, notConstructible } from '../core/errors.ts';
import type { OperandType } from '../core/promotion.ts';
import type { Node } from '../graph/node.ts';
import { notYetKnown } from '../plan/evaluate.ts';

/** The static dtype of an operand. Inside `compile` it is 'inferred' until the kernel is called. */
export type StaticType = OperandType | 'inferred';

/** The static shape of an operand: its extents; or a JavaScript scalar, a symbolic one, or a traced argument. */
export type StaticShape = readonly number[] | 'value' | 'scalar' | 'traced';

/** The key under which the compiler finds an operand's dtype and shape. Nothing has it at run time. */
export declare const STATIC: unique symbol;

/** The key under which an argument of `compile` has its static dtype. Nothing has it at run time. */
export declare const TRACED: unique symbol;

/** Anything that a formula can be built on. It has each of the library's operations as a method. */
export abstract class Operable<T extends StaticType = StaticType, S extends StaticShape = StaticShape> {
  /** @hidden */
  declare readonly [STATIC]: { readonly type: T; readonly shape: S };
  /** @internal */
  declare readonly node: Node;

  /** @hidden Not for use with `new`: operands come from functions, such as `span`, `Vector.from` and `Matrix.zeros`. */
  constructor(useFromOrZeros: never);
  /** @internal */
  constructor(node: Node);
  constructor(node: Node) {
    if (node?.kind === undefined) throw notConstructible(new.target.name, 'operations, such as add');
    this.node = node;
  }

  /** The type of the elements. */
  get dtype(): DType {
    return this.node.dtype;
  }

  /** @hidden Refuses `x * 2`, `x + 1` and the like, which would otherwise silently give NaN or a string. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === 'string') return this.toString();
    if (this.node.symbolic) throw notYetKnown('compile');
    const detail = "JavaScript's operators do not work on it. Use add, mul, lt and the other operations.";
    throw new LanewiseError('ARGUMENT', this.constructor.name, detail);
  }

  /** What `console.log` prints. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }

  /** A short description. */
  abstract toString(): string;
}

/** A scalar inside `compile`: an argument or a reduction, whose value is known only when the kernel is called. */
export class Scalar<T extends StaticType = StaticType> extends Operable<T, 'scalar'> {
  override toString(): string {
    return `Scalar<${this.node.type}>`;
  }
}
