import { isReduction, type Value } from './values.ts';

/** The values that one pass computes, in order, and the array inputs that it reads. */
export interface Sweep {
  readonly steps: Value[];
  readonly arrays: Set<Value>;
}

/**
 * Orders the values that `root` needs into as few passes as their reductions allow. Nothing with a shape is kept
 * from one pass to the next: computing it again needs no memory.
 */
export function schedule(values: readonly Value[], root: Value): Sweep[] {
  const levels: { reductions: Value[]; scalars: Value[] }[] = [];
  const needed = neededBy(root, values);
  for (const value of values) {
    if (!needed.has(value) || !value.isScalar || isInput(value)) continue;
    while (levels.length <= value.level) levels.push({ reductions: [], scalars: [] });
    levels[value.level][isReduction(value) ? 'reductions' : 'scalars'].push(value);
  }
  const sweeps = levels.flatMap(({ reductions, scalars }) => [
    ...groupByArrays(reductions).map(sweepFor),
    ...(scalars.length > 0 ? [{ steps: scalars, arrays: new Set<Value>() }] : []),
  ]);
  return root.isScalar ? sweeps : [...sweeps, sweepFor([root])];
}

/** Whether the caller supplies `value`. */
function isInput({ name }: Value): boolean {
  return name === 'array' || name === 'scalar' || name === 'size';
}

/** What lies under a `size` is measured, not computed. */
function neededBy(root: Value, values: readonly Value[]): Set<Value> {
  const needed = new Set([root]);
  for (const value of values.toReversed()) {
    if (needed.has(value) && value.name !== 'size') for (const operand of value.operands) needed.add(operand);
  }
  return needed;
}

/** Reductions that read a common array must have one shape, and so can share a pass. */
function groupByArrays(reductions: readonly Value[]): Value[][] {
  const groups: Value[][] = [];
  // A value that an earlier reduction has reached is not entered again, so a long shared formula is walked once.
  const reader = new Map<Value, Value>();
  const groupOf = new Map<Value | undefined, Value[]>();
  for (const reduction of reductions) {
    let group: Value[] | undefined;
    const stack = [...reduction.operands];
    for (let value = stack.pop(); value !== undefined; value = stack.pop()) {
      if (value.isScalar) continue;
      group ??= groupOf.get(reader.get(value));
      if (reader.has(value)) continue;
      reader.set(value, reduction);
      stack.push(...value.operands);
    }
    group ??= [];
    if (group.push(reduction) === 1) groups.push(group);
    groupOf.set(reduction, group);
  }
  return groups;
}

/** Depth first, the operand that needs most registers first (Sethi and Ullman), which keeps the fewest live. */
function sweepFor(goals: readonly Value[]): Sweep {
  const sweep: Sweep = { steps: [], arrays: new Set() };
  const done = new Set<Value>();
  const stack = goals.toReversed();
  for (let value = stack.at(-1); value !== undefined; value = stack.at(-1)) {
    const waiting = value.operands.filter((operand) => !operand.isScalar && !done.has(operand));
    if (waiting.length > 0) {
      stack.push(waiting.reduce((first, operand) => (operand.need > first.need ? operand : first)));
      continue;
    }
    stack.pop();
    done.add(value);
    if (value.name === 'array') sweep.arrays.add(value);
    else sweep.steps.push(value);
  }
  return sweep;
}
