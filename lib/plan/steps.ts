// What a plan is. docs/architecture.md follows some formulas through it.

import type { FusedFormula } from '../fusion/fused-formula.ts';
import type { Container, Node, ProductNode, RoutineNode, VariableNode } from '../graph/node.ts';

/** The steps that compute a formula, in order. They refer to one another's results by variables, and never change. */
export interface Plan {
  readonly caller: string;
  readonly steps: readonly Step[];
  /** What the plan gives, once the steps have run: a leaf, or for the goal `formula` any formula over leaves. */
  readonly result: Node;
}

/** The result of any step but the plan's last is a temporary. That of the last goes into the target, if it can. */
export interface Step {
  readonly work: Work;
  readonly result: VariableNode;
}

/** What a step does. */
export type Work = FusedPass | NonDensePass | ProductStep | RoutineStep | WriteStep;

/** Element-wise operations and reductions over dense arrays, in one call of the back end. */
export interface FusedPass {
  readonly kind: 'fused';
  readonly formula: FusedFormula;
  /** Whether a later step may hand the result on as its own, so that the memory cannot serve the next run. */
  readonly isGivenAway: boolean;
}

/** The same over the entries of packed or sparse storage. An array result stays sparse if it can, unless `isDense`. */
export interface NonDensePass {
  readonly kind: 'nonDense';
  readonly formula: Node;
  readonly isDense: boolean;
}

/** One call of a product kernel. The node's operands are leaves, and each of its products has two factors. */
export interface ProductStep {
  readonly kind: 'product';
  readonly node: ProductNode;
}

/** One call of a routine. The node's operands are in the forms that the routine takes. */
export interface RoutineStep {
  readonly kind: 'routine';
  readonly node: RoutineNode;
}

/** Stores in a packed or sparse container a formula, a product as in {@link ProductStep}, or the sum of the two. */
export type WriteStep = { readonly kind: 'write'; readonly target: Container } & (
  | { readonly formula: Node; readonly product?: undefined }
  | { readonly formula: Node | undefined; readonly product: ProductNode }
);
