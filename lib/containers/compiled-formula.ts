import { isErrorNamed } from '../core/builtins.ts';
import { LanewiseError } from '../core/errors.ts';
import type { Node } from '../graph/node.ts';
import { Call } from './call.ts';
import { evaluated } from './evaluated.ts';
import { own, present } from './present.ts';
import type { QuickCall } from './quick-call.ts';
import type { Traced } from './result-types.ts';
import { isStoredTarget, storeIn } from './target.ts';
import { Trace } from './trace.ts';

const CALLER = 'kernel';

/** The state behind a kernel: its formula, traced once for each set of argument types. */
export class CompiledFormula {
  /** Ways to repeat the last call that gave a value, and the last that filled a target. */
  quickValue: QuickCall | undefined;
  quickInto: QuickCall | undefined;
  private readonly formula: (...args: Traced[]) => unknown;
  private readonly traces = new Map<string, Trace>();
  private latest: Trace | undefined;
  /** The call object that is free. There is none during a call, so one that starts inside another makes its own. */
  private spare: Call | undefined;

  constructor(formula: (...args: Traced[]) => unknown) {
    this.formula = formula;
  }

  evaluate(...args: unknown[]): unknown {
    const call = this.begin(args.length);
    for (let i = 0; i < args.length; i++) call.take(i, args[i]);
    const traced = this.traceFor(call);
    let result: unknown;
    if (traced.isDirect && !call.hasFormulas) {
      const { plan, quick } = traced.forResult();
      const isScalar = traced.root.shape === undefined;
      result = isScalar ? plan.value(call) : own(plan.intoNew(call));
      if (isScalar) this.quickValue = quick;
    } else {
      const root = traced.substitute(call.nodes());
      // Inside another compile(), the result is a part of that formula.
      result = root.shape === undefined || root.symbolic ? present(CALLER, root) : evaluated(CALLER, root);
    }
    this.end(call);
    return result;
  }

  into(target: unknown, ...args: unknown[]): void {
    const call = this.begin(args.length);
    for (let i = 0; i < args.length; i++) call.take(i, args[i]);
    const traced = this.traceFor(call);
    if (traced.isDirect && !call.hasFormulas && !Array.isArray(target) && !isStoredTarget(target)) {
      const storage = call.target(target);
      const { plan, quick } = traced.forTarget(storage);
      plan.into(storage, call);
      this.quickInto = quick;
    } else {
      storeIn(CALLER, target, traced.substitute(call.nodes()));
    }
    this.end(call);
  }

  /** The formula over `args`, not yet evaluated. */
  formulaOver(args: readonly unknown[]): Node {
    const call = new Call(args.length);
    for (let i = 0; i < args.length; i++) call.take(i, args[i]);
    return this.traceFor(call).substitute(call.nodes());
  }

  private begin(count: number): Call {
    const { spare } = this;
    this.spare = undefined;
    return spare?.count === count ? spare : new Call(count);
  }

  private end(call: Call): void {
    call.release();
    this.spare = call;
  }

  /** A parameter may be optional, so too few operands are a fault only if the formula then fails. */
  private trace(call: Call): Trace {
    try {
      return new Trace(this.formula, call);
    } catch (cause) {
      const isMissing =
        isErrorNamed(cause, 'TypeError') || (cause instanceof LanewiseError && cause.code === 'ARGUMENT');
      if (call.count >= this.formula.length || !isMissing) throw cause;
      throw new LanewiseError(
        'ARGUMENT',
        CALLER,
        `expected ${this.formula.length} operands, but got ${call.count}.`,
        { cause },
      );
    }
  }

  private traceFor(call: Call): Trace {
    if (call.hasStored) return this.trace(call);
    if (this.latest?.suits(call)) return this.latest;
    const key = `${call.types} ${call.ranks}`;
    const traced = this.traces.get(key) ?? this.trace(call);
    this.traces.set(key, traced);
    this.latest = traced;
    return traced;
  }
}
