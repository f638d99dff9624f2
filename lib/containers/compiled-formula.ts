import { LanewiseError } from '../core/errors.ts';
import type { OperandType } from '../core/promotion.ts';
import { UNKNOWN } from '../core/shape.ts';
import type { Strided } from '../core/strided.ts';
import { isClamped } from '../core/typed-array.ts';
import { adopt } from '../graph/conversion.ts';
import { storedIn } from '../graph/formulas.ts';
import { makeNode, type Node, type Parameter } from '../graph/node.ts';
import { rewrite } from '../graph/rewrite.ts';
import { BoundPlan } from '../plan/bound-plan.ts';
import { evaluate } from '../plan/evaluate.ts';
import { Call } from './call.ts';
import { toNode } from './operand.ts';
import { own, present, trace } from './present.ts';
import type { Traced } from './result-types.ts';
import { storeIn } from './target.ts';

const CALLER = 'kernel';

/** The state behind a kernel: its formula, traced once for each set of argument types. */
export class CompiledFormula {
  private readonly formula: (...args: Traced[]) => unknown;
  private readonly traces = new Map<string, Trace>();
  private latest: Trace | undefined;
  /** The call object that is free. There is none during a call, so one that starts inside another makes its own. */
  private spare: Call | undefined;

  constructor(formula: (...args: Traced[]) => unknown) {
    this.formula = formula;
  }

  begin(count: number): Call {
    const { spare } = this;
    this.spare = undefined;
    if (spare?.count === count) return spare;
    if (count >= this.formula.length) return new Call(count);
    throw new LanewiseError(
      'ARGUMENT',
      CALLER,
      `expected ${this.formula.length} operands, but got ${count}.`,
    );
  }

  finish(call: Call): unknown {
    const traced = this.traceFor(call);
    let result: unknown;
    if (traced.isDirect && !call.hasFormulas) {
      const plan = traced.planForResult();
      result = traced.root.shape === undefined ? plan.value(call) : own(plan.intoNew(call));
    } else {
      const root = traced.substitute(call.nodes());
      // Inside another compile(), the result is a part of that formula.
      result =
        root.shape === undefined || root.symbolic ? present(CALLER, root) : own(evaluate(CALLER, root));
    }
    this.end(call);
    return result;
  }

  finishInto(call: Call, target: unknown): void {
    const traced = this.traceFor(call);
    if (traced.isDirect && !call.hasFormulas && !Array.isArray(target)) {
      const storage = call.target(target);
      traced.planForTarget(storage).into(storage, call);
    } else {
      storeIn(CALLER, target, traced.substitute(call.nodes()));
    }
    this.end(call);
  }

  private end(call: Call): void {
    call.release();
    this.spare = call;
  }

  private traceFor(call: Call): Trace {
    if (this.latest?.suits(call)) return this.latest;
    const key = `${call.types} ${call.ranks}`;
    const traced = this.traces.get(key) ?? new Trace(this.formula, call);
    this.traces.set(key, traced);
    this.latest = traced;
    return traced;
  }
}

/** A formula's graph for one set of argument types, and its plans. */
class Trace {
  readonly root: Node;
  /** Whether one plan computes it all, with no stage before and no argument of an enclosing formula. */
  readonly isDirect: boolean;
  private readonly types: readonly OperandType[];
  private readonly ranks: readonly number[];
  private forResult: BoundPlan | undefined;
  /** By the target's dtype, or 'clamped'. */
  private readonly forTarget = new Map<string, BoundPlan>();

  constructor(formula: (...args: Traced[]) => unknown, { types, ranks }: Call) {
    this.types = [...types];
    this.ranks = [...ranks];
    const parameters = types.map((type, i) => {
      const rank = ranks[i] === 2 ? 2 : 1;
      const shape =
        ranks[i] === 0 ? undefined : ({ rank, rows: rank === 1 ? 1 : UNKNOWN, cols: UNKNOWN } as const);
      return present<Traced>(CALLER, makeNode('parameter', { index: i, owner: this }, type, shape));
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

  planForResult(): BoundPlan {
    this.forResult ??= new BoundPlan(CALLER, this.root, this.root.shape !== undefined);
    return this.forResult;
  }

  planForTarget(target: Strided): BoundPlan {
    if (target.dtype === this.root.dtype && this.root.shape !== undefined) return this.planForResult();
    const key = isClamped(target.memory.data) && target.dtype === 'uint8' ? 'clamped' : target.dtype;
    const plan = this.forTarget.get(key) ?? new BoundPlan(CALLER, storedIn(CALLER, this.root, target), true);
    this.forTarget.set(key, plan);
    return plan;
  }

  /** The formula over actual operands. */
  substitute(args: readonly Node[]): Node {
    return this.mapParameters((parameter, { index, owner }) =>
      owner === this ? adopt(CALLER, args[index], parameter.dtype) : parameter,
    );
  }

  private mapParameters(replace: (node: Node, parameter: Parameter) => Node): Node {
    const replaced = (node: Node): Node => (node.kind === 'parameter' ? replace(node, node.detail) : node);
    return rewrite(CALLER, this.root, (node) => node.symbolic, replaced);
  }
}
