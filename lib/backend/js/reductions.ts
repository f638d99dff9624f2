import { type DType, isBigInt, type Value } from '../../core/dtype.ts';
import { wrapBigInt } from '../../core/value.ts';
import type { ReducerName } from '../../graph/reducers.ts';
import type { Stream } from './stream.ts';
import { PairwiseSum } from './sums.ts';

/** A reduction under way. */
export interface RunningReduction {
  /** Takes in the next `count` elements, the first of which has the index `start`. */
  add(a: Stream, b: Stream, count: number, start: number): void;
  value(): Value;
}

/** Starts the reduction `name` over elements of `dtype`. */
export function startReduction(name: ReducerName, dtype: DType): RunningReduction {
  switch (name) {
    case 'sum':
    case 'dot':
    case 'compensatedSum':
      return isBigInt(dtype) ? integerSum(dtype) : new PairwiseSum(name, dtype);
    case 'min':
    case 'max':
      return isBigInt(dtype) ? search(name === 'min', 'value') : extreme(name === 'min');
    case 'argmin':
    case 'argmax':
      return search(name === 'argmin', 'index');
    case 'count':
    case 'first':
    case 'last':
      return tally(name);
  }
}

function integerSum(dtype: DType): RunningReduction {
  let total = 0n;
  return {
    add(a: Stream, _b: Stream, count: number): void {
      for (let i = 0; i < count; i++) total += BigInt(ordered(a, i));
    },
    value: (): Value => wrapBigInt(total, dtype),
  };
}

function extreme(smallest: boolean): RunningReduction {
  let best = smallest ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY;
  return {
    add({ numbers }: Stream, _b: Stream, count: number): void {
      let local = best;
      if (smallest) for (let i = 0; i < count; i++) local = Math.min(local, numbers[i]);
      else for (let i = 0; i < count; i++) local = Math.max(local, numbers[i]);
      best = local;
    },
    value: (): Value => best,
  };
}

function search(smallest: boolean, wanted: 'index' | 'value'): RunningReduction {
  let best: number | bigint = 0;
  let index = -1;
  return {
    add(a: Stream, _b: Stream, count: number, start: number): void {
      for (let i = 0; i < count && !Number.isNaN(best); i++) {
        const x = ordered(a, i);
        if (index < 0 || !(smallest ? x >= best : x <= best)) {
          best = x;
          index = start + i;
        }
      }
    },
    value: (): Value => (wanted === 'index' ? index : best),
  };
}

function tally(wanted: 'count' | 'first' | 'last'): RunningReduction {
  const found = { count: 0, first: -1, last: -1 };
  return {
    add({ numbers }: Stream, _b: Stream, count: number, start: number): void {
      for (let i = 0; i < count; i++) {
        if (numbers[i] === 0) continue;
        if (found.count++ === 0) found.first = start + i;
        found.last = start + i;
      }
    },
    value: (): Value => found[wanted],
  };
}

/** An element of a stream that the planner has shown not to be complex. */
function ordered(stream: Stream, i: number): number | bigint {
  return stream.get(i) as number | bigint;
}
