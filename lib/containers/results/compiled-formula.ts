import { isErrorNamed } from '../../core/builtins.ts';
import { LanewiseError } from '../../core/errors.ts';
import type { Resizable } from '../../core/strided.ts';
import type { Node } from '../../graph/node.ts';
import { execute } from '../../plan/execute.ts';
import { Call } from '../call.ts';
import { isTracing, own, present } from '../present.ts';
import { isNonDenseTarget, storeIn } from '../target.ts';
import type { WholeArrayCall } from '../whole-array-call.ts';
import { evaluated } from './evaluated.ts';
import type { Traced } from './result-types.ts';
import { Trace } from './trace.ts';

const CALLER = 'kernel';

/** The state behind a kernel: its formula, traced once for each set of argument types. */
export class CompiledFormula {
  /** Ways to repeat the last call that gave a value, and the last that filled a target. */
  fastValue: WholeArrayCall | undefined;
  fastInto: WholeArrayCall | undefined;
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
    if (keepsPlan(traced, call) && !traced.root.nonDense) {
      const { plan, fast } = traced.planned(call);
      const datum = execute(plan, call.frame).read(CALLER, plan.result);
      // A plan for new elements gives storage that nothing else holds.
      result = traced.root.shape === undefined ? datum : own(datum as Resizable);
      if (traced.root.shape === undefined) this.fastValue = fast;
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
    if (keepsPlan(traced, call) && !Array.isArray(target) && !isNonDenseTarget(target)) {
      const storage = call.target(target);
      const { plan, fast } = traced.planned(call, storage);
      execute(plan, call.frame, storage);
      this.fastInto = fast;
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
    if (call.hasNonDense) return this.trace(call);
    if (this.latest?.suits(call)) return this.latest;
    const key = `${call.types} ${call.ranks}`;
    const traced = this.traces.get(key) ?? this.trace(call);
    this.traces.set(key, traced);
    this.latest = traced;
    return traced;
  }
}

/** Whether a kept plan serves the call. In any other, the formula is fused with its arguments or with an enclosing one. */
function keepsPlan({ isClosed, root }: Trace, call: Call): boolean {
  return isClosed && !call.hasFormulas && (root.fusible || !isTracing());
}
