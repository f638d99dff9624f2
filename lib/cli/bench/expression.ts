import { span } from '../../containers/borrow.ts';
import type { Traced } from '../../containers/results/result-types.ts';
import { Vector } from '../../containers/vector.ts';
import { compile } from '../../functions/compile.ts';
import { textFormula } from '../../syntax/formula-translator.ts';
import { type FloatArray, storageOf, uniform } from '../harness/operands.ts';
import type { Call, Task } from '../harness/task.ts';
import { ON_VECTORS, type Workload } from './workloads.ts';

/** The name of every workload that is a user's formula. */
export const EXPRESSION = 'expr';

const VARIABLES = ['x', 'y', 'z'];

function callOf(text: string, operands: Readonly<Record<string, FloatArray>>): Call {
  const kernel = compile(textFormula<Traced>(text, Object.keys(operands)));
  const arrays = Object.values(operands);
  const first: unknown = kernel(...arrays);
  if (arrays.length === 0) throw new Error('The formula uses none of x, y and z.');
  if (first instanceof Vector) {
    const out = span(first.data, first.dtype);
    // A bare array is the quickest target, but it cannot say that it holds complex numbers or booleans.
    const target = first.dtype.startsWith('float') ? first.data : out;
    return () => {
      kernel.into(target, ...arrays);
      return first;
    };
  }
  if (typeof first === 'object' && first !== null && !('re' in first))
    throw new Error('The formula must give a vector or a single value.');
  // Its first result was a value, and the type of a formula's result follows from its operands' types alone.
  return () => kernel(...arrays) as unknown as number;
}

/** A user's formula in the vectors x, y and z. It has no plain loop, which would take `eval`. */
export function expressionWorkload(text: string): Workload {
  const used = VARIABLES.filter((name) => text.split(/\W/).includes(name));
  return {
    ...ON_VECTORS,
    name: EXPRESSION,
    formula: text,
    hasLoop: false,
    allowance: () => ({ allowsNonFinite: true }),
    task(length, dtype): Task<Record<string, FloatArray>> {
      const { type } = storageOf(dtype);
      return {
        operands: () =>
          Object.fromEntries(used.map((name) => [name, uniform(type, length, 1 + VARIABLES.indexOf(name))])),
        lanewise: (operands) => callOf(text, operands),
      };
    },
  };
}
