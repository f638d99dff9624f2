import type { DType, Value } from '../../core/dtype.ts';
import { convertValue } from '../../core/value.ts';
import type { ElementwiseName } from '../../graph/opcodes.ts';
import { familyOf, type Operation } from '../../graph/operation.ts';
import { OPERATIONS } from '../../graph/operations.ts';
import { LOOPS } from './loops.generated.ts';
import { type Element, isBoxed, type Loop } from './stream.ts';

/** The loop for one element-wise instruction, which computes in `dtype` and gives `result`. */
export function loopFor(name: ElementwiseName, dtype: DType, result: DType): Loop {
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

const copyLoop: Loop = (out, a, _b, _c, count) => {
  for (let i = 0; i < count; i++) out.numbers[out.offset + i * out.step] = a.numbers[a.offset + i * a.step];
};

const truthLoop: Loop = (out, a, _b, _c, count) => {
  for (let i = 0; i < count; i++) {
    out.numbers[out.offset + i * out.step] = a.numbers[a.offset + i * a.step] === 0 ? 0 : 1;
  }
};

const whereLoop: Loop = (out, test, yes, no, count) => {
  for (let i = 0; i < count; i++) {
    const chosen = test.numbers[test.offset + i * test.step] === 0 ? no : yes;
    out.numbers[out.offset + i * out.step] = chosen.numbers[chosen.offset + i * chosen.step];
  }
};
