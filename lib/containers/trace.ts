import type { OperandType } from '../core/promotion.ts';
import { UNKNOWN } from '../core/shape.ts';
import type { Strided } from '../core/strided.ts';
import { isClamped } from '../core/typed-array.ts';
import { adopt } from '../graph/conversion.ts';
import { storedIn } from '../graph/formulas.ts';
import { makeNode, type Node, type Parameter } from '../graph/node.ts';
import { rewrite } from '../graph/rewrite.ts';
import { BoundPlan } from '../plan/bound-plan.ts';
import type { Call } from './call.ts';
import { toNode } from './operand.ts';
import { present, trace } from './present.ts';
import { QuickCall } from './quick-call.ts';
import type { Traced } from './result-types.ts';

const CALLER = 'kernel';

/** A plan, and the quick way to call it if there is one. */
export interface Planned {
  readonly plan: BoundPlan;
  readonly quick: QuickCall | undefined;
}

/** A formula's graph for one set of argument types, and its plans. */
export class Trace {
  readonly root: Node;
  /** Whether one plan computes it all, with no stage before and no argument of an enclosing formula. */
  readonly isDirect: boolean;
  private readonly types: readonly OperandType[];
  private readonly ranks: readonly number[];
  private unconverted: Planned | undefined;
  /** By the target's dtype, or 'clamped'. */
  private readonly converted = new Map<string, Planned>();

  constructor(formula: (...args: Traced[]) => unknown, call: Call) {
    const { types, ranks } = call;
    this.types = [...types];
    this.ranks = [...ranks];
    const parameters = types.map((type, i) => {
      const rank = ranks[i] === 2 ? 2 : 1;
      const shape =
        ranks[i] === 0 ? undefined : ({ rank, rows: rank === 1 ? 1 : UNKNOWN, cols: UNKNOWN } as const);
      // Which kernel a product gets depends on the kinds of its factors, so a packed or sparse one stands for itself.
      const node = call.storedAt(i) ?? makeNode('parameter', { index: i, owner: this }, type, shape);
      return present<Traced>(CALLER, node);
    });
    this.root = toNode(
      'compile',
      trace(() => formula(...parameters)),
    );
    let isClosed = true;
    this.mapParameters((parameter, { owner }) => {
      isClosed &&= owner === this;
      return parameter;
    });
    this.isDirect = isClosed && !this.root.staged;
  }

  suits(call: Call): boolean {
    const { types, ranks } = this;
    if (types.length !== call.count) return false;
    for (let i = 0; i < types.length; i++)
      if (types[i] !== call.types[i] || ranks[i] !== call.ranks[i]) return false;
    return true;
  }

  /** The plan that gives the formula's value, or stores it in its own dtype. */
  forResult(): Planned {
    this.unconverted ??= this.plan(this.root, this.root.shape !== undefined, true);
    return this.unconverted;
  }

  /** The plan that stores the formula in `target`. */
  forTarget(target: Strided): Planned {
    if (target.dtype === this.root.dtype && this.root.shape !== undefined) return this.forResult();
    // A quick call tells targets apart only by dtype, and there are two ways to convert to uint8.
    const isByte = target.dtype === 'uint8';
    const key = isByte && isClamped(target.memory.data) ? 'clamped' : target.dtype;
    const planned = this.converted.get(key) ?? this.plan(storedIn(CALLER, this.root, target), true, !isByte);
    this.converted.set(key, planned);
    return planned;
  }

  /** The formula over actual operands. */
  substitute(args: readonly Node[]): Node {
    return this.mapParameters((parameter, { index, owner }) =>
      owner === this ? adopt(CALLER, args[index], parameter.dtype) : parameter,
    );
  }

  private plan(root: Node, isStored: boolean, mayBeQuick: boolean): Planned {
    const plan = new BoundPlan(CALLER, root, isStored);
    const isPlain = this.types.every((type, i) => this.ranks[i] === (type === 'number' ? 0 : 1));
    const shortcut = mayBeQuick && isPlain ? plan.shortcut(this.types.length) : undefined;
    return {
      plan,
      quick: shortcut && new QuickCall(shortcut, isStored ? [root.dtype, ...this.types] : this.types),
    };
  }

  private mapParameters(replace: (node: Node, parameter: Parameter) => Node): Node {
    const replaced = (node: Node): Node => (node.kind === 'parameter' ? replace(node, node.detail) : node);
    return rewrite(CALLER, this.root, (node) => node.symbolic, replaced);
  }
}
