// The last pass: it cuts a graph at its barriers, and lists the pieces as steps, each after those that it reads.

import { FusedFormula } from '../fusion/fused-formula.ts';
import type { Output } from '../fusion/signature.ts';
import {
  constantNode,
  isLeaf,
  makeNode,
  type Node,
  type ProductNode,
  type VariableNode,
} from '../graph/node.ts';
import { withOperands } from '../graph/rewrite.ts';
import type { OperandForm } from '../graph/routine.ts';
import { rewriteBarriers } from './barriers.ts';
import type { Plan, Step, Work, WriteStep } from './steps.ts';

/**
 * What a plan is for: the `value` of a scalar formula; dense elements in `new` storage, in a `target`, or wherever they
 * are, to `read`; or a `formula` that is left with no barrier.
 */
export type Goal = 'value' | 'new' | 'target' | 'read' | 'formula';

/** The steps of a plan, as they are found. */
export class StepList {
  private readonly caller: string;
  private readonly firstIndex: number;
  private readonly steps: Step[] = [];
  /** The formulas that have been put in dense memory, so that none is computed twice. */
  private materialized: Map<Node, Node> | undefined;

  /** The variables below `firstIndex` are arguments. */
  constructor(caller: string, firstIndex: number) {
    this.caller = caller;
    this.firstIndex = firstIndex;
  }

  /** Lists a step for each barrier in `root`, and gives the formula that is left. */
  add(root: Node): Node {
    return root.fusible ? root : rewriteBarriers(this.caller, root, (node) => this.addBarrier(node));
  }

  /** Lists the steps that make the operands of `product`, and gives the product over their results. */
  addFactors(product: ProductNode): ProductNode {
    const rest = rewriteBarriers(this.caller, product, (node, original) =>
      original === product ? node : this.addBarrier(node),
    );
    // The root has been left what it was.
    return this.overLeaves(rest as ProductNode);
  }

  /** The plan that ends by taking `rest`, which `add` gave, to `goal`. */
  finish(rest: Node, goal: Goal): Plan {
    const { caller, steps } = this;
    if (goal === 'formula') return { caller, steps, result: rest };
    if (goal === 'read') return { caller, steps, result: this.dense(rest) };
    if (goal === 'value') return { caller, steps, result: this.addFused(rest, 'value') };
    const last = steps.at(-1);
    const isDone = rest === last?.result && !rest.nonDense && delivers(last, goal);
    return { caller, steps, result: isDone ? rest : this.denseCopy(rest) };
  }

  /** The plan that ends with `step`. */
  write(step: WriteStep): Plan {
    return { caller: this.caller, steps: this.steps, result: this.push(step, constantNode(false)) };
  }

  private addBarrier(node: Node): Node {
    if (node.kind === 'product') return this.push({ kind: 'product', node: this.overLeaves(node) }, node);
    if (node.kind === 'routine') {
      const { takes } = node.detail;
      const ready = withOperands(this.caller, node, (x, i) => this.inForm(x, takes?.[i] ?? 'dense'));
      return this.push({ kind: 'routine', node: ready }, node);
    }
    const isReduction = node.shape === undefined && node.operands.some(({ nonDense }) => nonDense);
    return isReduction ? this.push({ kind: 'nonDense', formula: node, isDense: false }, node) : node;
  }

  private overLeaves(product: ProductNode): ProductNode {
    return withOperands(this.caller, product, (x) => {
      if (isLeaf(x)) return x;
      if (x.shape === undefined) return this.addFused(x, 'value');
      return x.nonDense ? this.push({ kind: 'nonDense', formula: x, isDense: false }, x) : this.dense(x);
    });
  }

  private inForm(formula: Node, form: OperandForm): Node {
    if (form === 'formula') return formula;
    return form === 'copy' ? this.denseCopy(formula, true) : this.dense(formula);
  }

  private dense(formula: Node): Node {
    if (formula.fusible && isLeaf(formula)) return formula;
    this.materialized ??= new Map();
    const result = this.materialized.get(formula) ?? this.denseCopy(formula);
    this.materialized.set(formula, result);
    return result;
  }

  private denseCopy(formula: Node, isGivenAway = false): Node {
    if (!formula.nonDense) return this.addFused(formula, 'elements', isGivenAway);
    return this.push({ kind: 'nonDense', formula, isDense: true }, formula, false);
  }

  private addFused(formula: Node, output: Output, isGivenAway = false): Node {
    return this.push(
      { kind: 'fused', formula: new FusedFormula(this.caller, formula, output), isGivenAway },
      formula,
    );
  }

  /** Appends a step, and gives the variable for its result, which has the type and the shape of `like`. */
  private push(work: Work, like: Node, isNonDense = like.nonDense): VariableNode {
    const variable = { index: this.firstIndex + this.steps.length, owner: this.steps };
    const result = makeNode('variable', variable, like.type, like.shape, undefined, isNonDense);
    this.steps.push({ work, result });
    return result;
  }
}

/** Whether the result of `step` needs no copy to be new, or may need none to be in a target. */
function delivers({ work }: Step, goal: 'new' | 'target'): boolean {
  if (work.kind !== 'routine') return work.kind === 'product';
  return goal === 'new' ? !work.node.detail.isView : work.node.detail.canWrite !== undefined;
}
