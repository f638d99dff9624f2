import type { OperandType } from '../../core/promotion.ts';
import { UNKNOWN } from '../../core/shape.ts';
import type { Strided } from '../../core/strided.ts';
import { isClamped } from '../../core/typed-array.ts';
import { isValue } from '../../core/value.ts';
import { adopt } from '../../graph/conversion.ts';
import { storedIn } from '../../graph/formulas.ts';
import { type Datum, makeNode, type Node } from '../../graph/node.ts';
import { binadesFromOne } from '../../graph/product.ts';
import { rewrite } from '../../graph/rewrite.ts';
import { planFor } from '../../plan/plan.ts';
import type { Plan } from '../../plan/steps.ts';
import type { Call } from '../call.ts';
import { toNode } from '../operand.ts';
import { present, trace } from '../present.ts';
import { WholeArrayCall } from '../whole-array-call.ts';
import type { Traced } from './result-types.ts';

const CALLER = 'kernel';

/** A plan, and the fast way into it if there is one. */
export interface Planned {
  readonly plan: Plan;
  readonly fast: WholeArrayCall | undefined;
  /** What the planner saw of the arguments, if that can change the order of the products. */
  readonly sizes: string | undefined;
}

/** A formula's graph for one set of argument types, and its plans. */
export class Trace {
  readonly root: Node;
  /** Whether it reads no argument of an enclosing formula. */
  readonly isClosed: boolean;
  private readonly types: readonly OperandType[];
  private readonly ranks: readonly number[];
  /** The shapes of the arguments. They are unknown but while a plan is made. */
  private readonly shapes: { rank: 1 | 2; rows: number; cols: number }[];
  private readonly hasChain: boolean;
  /** By the target's dtype, 'clamped' or 'none'. */
  private readonly plans = new Map<string, Planned>();

  constructor(formula: (...args: Traced[]) => unknown, call: Call) {
    const { types, ranks } = call;
    this.types = [...types];
    this.ranks = [...ranks];
    this.shapes = ranks.map((rank) => ({ rank: rank === 2 ? 2 : 1, rows: UNKNOWN, cols: UNKNOWN }));
    this.setShapes([]);
    const args = types.map((type, index) => {
      const shape = ranks[index] === 0 ? undefined : this.shapes[index];
      // A formula may ask a structured or sparse argument for its shape and entries, so that stands for itself.
      const node = call.nonDenseAt(index) ?? makeNode('variable', { index, owner: this }, type, shape);
      return present<Traced>(CALLER, node);
    });
    this.root = toNode(
      'compile',
      trace(() => formula(...args)),
    );
    let [isClosed, products] = [true, 0];
    const note = (node: Node): Node => {
      isClosed &&= node.kind !== 'variable' || node.detail.owner === this;
      products += Number(node.kind === 'product');
      return node;
    };
    rewrite(CALLER, this.root, ({ symbolic, fusible }) => symbolic || !fusible, note);
    this.isClosed = isClosed;
    this.hasChain = products > 1;
  }

  suits(call: Call): boolean {
    const { types, ranks } = this;
    if (types.length !== call.count) return false;
    for (let i = 0; i < types.length; i++)
      if (types[i] !== call.types[i] || ranks[i] !== call.ranks[i]) return false;
    return true;
  }

  /** The plan that stores the formula in `target`; or without one, that gives its value or new elements. */
  planned(call: Call, target?: Strided): Planned {
    const isClampedTarget = target?.dtype === 'uint8' && isClamped(target.memory.data);
    const key = isClampedTarget ? 'clamped' : (target?.dtype ?? 'none');
    const sizes = this.hasChain ? sizesOf(call.args()) : undefined;
    const kept = this.plans.get(key);
    if (kept !== undefined && kept.sizes === sizes) return kept;
    const plan = this.plan(call.args(), target);
    const planned = { plan, fast: this.fastWayInto(plan, target), sizes };
    this.plans.set(key, planned);
    return planned;
  }

  /** The formula over actual operands. */
  substitute(args: readonly Node[]): Node {
    const replace = (node: Node): Node =>
      node.kind === 'variable' && node.detail.owner === this
        ? adopt(CALLER, args[node.detail.index], node.dtype)
        : node;
    return rewrite(CALLER, this.root, ({ symbolic }) => symbolic, replace);
  }

  private plan(args: readonly Datum[], target: Strided | undefined): Plan {
    const { root, hasChain } = this;
    // A plan that outlives these arguments is made without a look at them.
    const seen = hasChain ? args : new Array<Datum>(args.length);
    this.setShapes(seen);
    try {
      if (target !== undefined) return planFor(CALLER, storedIn(CALLER, root, target), 'target', seen);
      return planFor(CALLER, root, root.shape === undefined ? 'value' : 'new', seen);
    } finally {
      this.setShapes([]);
    }
  }

  private fastWayInto({ steps }: Plan, target: Strided | undefined): WholeArrayCall | undefined {
    const [{ work }] = steps;
    const isPlain = this.types.every((type, i) => this.ranks[i] === (type === 'number' ? 0 : 1));
    // A whole-array call tells targets apart only by dtype, and there are two ways to convert to uint8.
    const isAmbiguous = target?.dtype === 'uint8' && this.root.dtype !== 'uint8';
    const fits = isPlain && !isAmbiguous && steps.length === 1 && work.kind === 'fused';
    return fits ? WholeArrayCall.of(work.formula, this.types) : undefined;
  }

  private setShapes(args: readonly (Datum | undefined)[]): void {
    for (const [i, shape] of this.shapes.entries()) {
      const arg = args[i];
      const known = arg === undefined || isValue(arg) ? undefined : arg;
      shape.rows = shape.rank === 1 ? 1 : (known?.rows ?? UNKNOWN);
      shape.cols = known?.cols ?? UNKNOWN;
    }
  }
}

function sizesOf(args: readonly Datum[]): string {
  return args.map((arg) => (isValue(arg) ? binadesFromOne(arg) : `${arg.rows}x${arg.cols}`)).join();
}
