import { unsupported } from './source.ts';
import type { Term } from './terms.ts';

/** A local name. It has no value until its declaration has run. */
export interface Variable {
  readonly isConstant: boolean;
  value: Term | undefined;
}

/** The local variables of a function, at the point that its translation has reached. */
export class Variables {
  /** The scopes that are open, innermost last. */
  private readonly scopes: Map<string, Variable>[] = [new Map()];
  /** What the variables that the current branch has assigned held before it. */
  private before = new Map<Variable, Term>();

  /** Runs `body` in a new scope. */
  scoped<R>(body: () => R): R {
    this.scopes.push(new Map());
    const result = body();
    this.scopes.pop();
    return result;
  }

  /** Adds a name to the innermost scope, unless that has it. */
  declare(name: string, isConstant: boolean, value?: Term): void {
    const scope = this.scopes[this.scopes.length - 1];
    if (!scope.has(name)) scope.set(name, { isConstant, value });
  }

  /** Gives a name of the innermost scope its first value. */
  initialize(name: string, value: Term): void {
    const variable = this.find(name);
    if (variable !== undefined) variable.value = value;
  }

  /** The value of `name`, or undefined if it is not local. */
  read(name: string): Term | undefined {
    const variable = this.find(name);
    if (variable !== undefined && variable.value === undefined)
      throw unsupported(`this early use of ${name}`);
    return variable?.value;
  }

  /** `name = value`. */
  assign(name: string, value: Term): void {
    const variable = this.find(name);
    if (variable === undefined) throw unsupported(`an assignment to the outer name ${name}`);
    if (variable.isConstant || variable.value === undefined) throw unsupported(`this assignment to ${name}`);
    this.write(variable, value);
  }

  /**
   * Runs two branches from the same state, and leaves each variable that either assigns with the `merge` of its two
   * values. What follows is then translated once, and not once for each path.
   */
  branch<R>(first: () => R, second: () => R, merge: (first: Term, second: Term) => Term): [R, R] {
    const [firstResult, firstValues] = this.tryOut(first);
    const [secondResult, secondValues] = this.tryOut(second);
    for (const variable of new Set([...firstValues.keys(), ...secondValues.keys()])) {
      const a = firstValues.get(variable) ?? variable.value;
      const b = secondValues.get(variable) ?? variable.value;
      if (a !== undefined && b !== undefined) this.write(variable, merge(a, b));
    }
    return [firstResult, secondResult];
  }

  /** Runs `body`, takes its assignments back, and gives what they were. */
  private tryOut<R>(body: () => R): [R, Map<Variable, Term | undefined>] {
    const outer = this.before;
    this.before = new Map();
    const result = body();
    const assigned = new Map<Variable, Term | undefined>();
    for (const [variable, value] of this.before) {
      assigned.set(variable, variable.value);
      variable.value = value;
    }
    this.before = outer;
    return [result, assigned];
  }

  private write(variable: Variable, value: Term): void {
    if (variable.value !== undefined && !this.before.has(variable)) this.before.set(variable, variable.value);
    variable.value = value;
  }

  private find(name: string): Variable | undefined {
    return this.scopes.findLast((scope) => scope.has(name))?.get(name);
  }
}
