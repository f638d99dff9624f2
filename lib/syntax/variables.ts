import type { AbstractValue } from './abstract-values.ts';
import { unsupported } from './source.ts';

/** A local name. It has no value until its declaration has run. */
export interface Variable {
  readonly isConstant: boolean;
  value: AbstractValue | undefined;
}

/** The local variables of a function, at the point that its translation has reached. */
export class Variables {
  /** The scopes that are open, innermost last. */
  private readonly scopes: Map<string, Variable>[] = [new Map()];
  /** What the variables that the current branch has assigned held before it. */
  private before = new Map<Variable, AbstractValue>();

  /** Runs `body` in a new scope. */
  scoped<R>(body: () => R): R {
    this.scopes.push(new Map());
    const result = body();
    this.scopes.pop();
    return result;
  }

  /** Adds a name to the innermost scope, unless that has it. */
  declare(name: string, isConstant: boolean, value?: AbstractValue): void {
    const scope = this.scopes[this.scopes.length - 1];
    if (!scope.has(name)) scope.set(name, { isConstant, value });
  }

  /** Gives a name of the innermost scope its first value. */
  initialize(name: string, value: AbstractValue): void {
    const variable = this.find(name);
    if (variable !== undefined) variable.value = value;
  }

  /** The value of `name`, or undefined if it is not local. */
  read(name: string): AbstractValue | undefined {
    const variable = this.find(name);
    if (variable !== undefined && variable.value === undefined)
      throw unsupported(`a use of ${name} before its declaration`);
    return variable?.value;
  }

  /** `name = value`. */
  assign(name: string, value: AbstractValue): void {
    const variable = this.find(name);
    if (variable === undefined) throw unsupported(`an assignment to the outer name ${name}`);
    if (variable.isConstant || variable.value === undefined)
      throw unsupported(`an assignment to ${name}, which is const or not yet declared,`);
    this.write(variable, value);
  }

  /**
   * Runs two branches from the same state, and leaves each variable that either assigns with the `merge` of its two
   * values. What follows is then translated once, and not once for each path.
   */
  branch<R>(
    first: () => R,
    second: () => R,
    merge: (first: AbstractValue, second: AbstractValue) => AbstractValue,
  ): [R, R] {
    const [firstResult, firstValues] = this.speculate(first);
    const [secondResult, secondValues] = this.speculate(second);
    for (const variable of new Set([...firstValues.keys(), ...secondValues.keys()])) {
      const a = firstValues.get(variable) ?? variable.value;
      const b = secondValues.get(variable) ?? variable.value;
      if (a !== undefined && b !== undefined) this.write(variable, merge(a, b));
    }
    return [firstResult, secondResult];
  }

  /** Runs `body`, undoes its assignments, and returns the values that they wrote. */
  private speculate<R>(body: () => R): [R, Map<Variable, AbstractValue | undefined>] {
    const outer = this.before;
    this.before = new Map();
    const result = body();
    const assigned = new Map<Variable, AbstractValue | undefined>();
    for (const [variable, value] of this.before) {
      assigned.set(variable, variable.value);
      variable.value = value;
    }
    this.before = outer;
    return [result, assigned];
  }

  private write(variable: Variable, value: AbstractValue): void {
    if (variable.value !== undefined && !this.before.has(variable)) this.before.set(variable, variable.value);
    variable.value = value;
  }

  private find(name: string): Variable | undefined {
    return this.scopes.findLast((scope) => scope.has(name))?.get(name);
  }
}
