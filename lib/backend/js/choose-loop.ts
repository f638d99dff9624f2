import { type DType, isFloat, type Value } from '../../core/dtype.ts';
import { convertValue } from '../../core/value.ts';
import type { ElementwiseName } from '../../graph/opcodes.ts';
import { familyOf, type Operation } from '../../graph/operation.ts';
import { OPERATIONS } from '../../graph/operations.ts';
import type { FusedInstruction } from './fusion.ts';
import { LOOPS } from './loops.generated.ts';
import { type Element, isBoxed, type Loop, spread } from './stream.ts';

/** The loop for one element-wise instruction, which is the operation `name`. */
export function loopFor(name: ElementwiseName, { sources, destination, hasProduct }: FusedInstruction): Loop {
  const { dtype } = sources[0];
  const result = destination.dtype;
  const spaces = sources.map(({ space }) => (space === 'slot' ? 'scalar' : 'array'));
  const key = `${name}.${hasProduct ? 'product' : 'float'}(${spaces.join(', ')})`;
  const special = isFloat(dtype) ? LOOPS[key] : undefined;
  if (special) return narrowed(special, result);
  const loop = loopOnRuns(name, dtype, result);
  if (!spaces.includes('scalar')) return loop;
  return (out, a, b, c, count) =>
    loop(out, spread(a, 0, count), spread(b, 1, count), spread(c, 2, count), count);
}

function loopOnRuns(name: ElementwiseName, dtype: DType, result: DType): Loop {
  if (name === 'where')
    return isBoxed(result) ? boxedLoop((test, a, b) => (test ? a : b), result) : whereLoop;
  if (name === 'cast') return castLoop(dtype, result);
  const record: Operation = OPERATIONS[name];
  const family = familyOf(record, dtype) ?? 'float';
  const loop = LOOPS[`${name}.${family}`];
  // The planner has matched the body to the operands' dtype, which the types here do not carry.
  return loop ? narrowed(loop, result) : boxedLoop(record[family] as (...x: Element[]) => Value, result);
}

function castLoop(from: DType, to: DType): Loop {
  if (isBoxed(from) || isBoxed(to)) {
    return boxedLoop(from === 'bool' ? (x) => x !== 0 : (x) => x, to);
  }
  return from === 'bool' || to === 'bool' ? truthLoop : narrowed(copyLoop, to);
}

function narrowed(loop: Loop, dtype: DType): Loop {
  if (dtype === 'float64' || dtype === 'bool') return loop;
  return (out, a, b, c, count) => {
    loop(out, a, b, c, count);
    out.narrow(dtype, count);
  };
}

function boxedLoop(body: (...x: Element[]) => Value, result: DType): Loop {
  return (out, a, b, c, count) => {
    for (let i = 0; i < count; i++)
      out.set(i, convertValue('js', body(a.get(i), b.get(i), c.get(i)), result));
  };
}

const copyLoop: Loop = ({ numbers: out }, { numbers: x }, _b, _c, count) => {
  for (let i = 0; i < count; i++) out[i] = x[i];
};

const truthLoop: Loop = ({ numbers: out }, { numbers: x }, _b, _c, count) => {
  for (let i = 0; i < count; i++) out[i] = x[i] === 0 ? 0 : 1;
};

const whereLoop: Loop = ({ numbers: out }, { numbers: test }, { numbers: yes }, { numbers: no }, count) => {
  for (let i = 0; i < count; i++) out[i] = test[i] === 0 ? no[i] : yes[i];
};
