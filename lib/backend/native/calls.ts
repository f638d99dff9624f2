// Arguments are several times cheaper for the addon to read than a list, so both of its entries take them one by one.
import type { Strided } from '../../core/strided.ts';
import type { WholeOperand } from '../common/backend.ts';
import { threadCount } from '../common/threads.ts';
import { frame as routineFrame } from '../compiled/frame.ts';
import type { Addon } from './addon.ts';

const MAX_ARRAYS = 15;

/** An argument list of each length, so that a call allocates none. */
const LISTS = Array.from({ length: MAX_ARRAYS + 1 }, (_, count): unknown[] =>
  Array.from({ length: count + 1 }),
);

/** Calls `addon.run`. */
export function callWithFrame(addon: Addon, frame: Float64Array, arrays: readonly Strided[]): void {
  if (arrays.length > MAX_ARRAYS) {
    addon.run(
      frame,
      arrays.map(({ memory }) => memory.data),
    );
    return;
  }
  const list = LISTS[arrays.length];
  list[0] = frame;
  for (let i = 0; i < arrays.length; i++) list[i + 1] = arrays[i].memory.data;
  try {
    Reflect.apply(addon.run, undefined, list);
  } finally {
    for (let i = 0; i < list.length; i++) list[i] = undefined;
  }
}

/** Calls `addon.runWhole`. A call that is written out skips the engine's general and slower way into native code. */
export function callWhole(addon: Addon, header: number, x: readonly WholeOperand[]): number | undefined {
  switch (x.length) {
    case 1:
      return addon.runWhole(header, x[0]);
    case 2:
      return addon.runWhole(header, x[0], x[1]);
    case 3:
      return addon.runWhole(header, x[0], x[1], x[2]);
    case 4:
      return addon.runWhole(header, x[0], x[1], x[2], x[3]);
    case 5:
      return addon.runWhole(header, x[0], x[1], x[2], x[3], x[4]);
    case 6:
      return addon.runWhole(header, x[0], x[1], x[2], x[3], x[4], x[5]);
    default:
      return x.length > MAX_ARRAYS ? undefined : addon.runWhole(header, ...x);
  }
}

/** Starts the frame of a call of `addon.runRoutine`. */
export function putHeader(target: number, routine: number): void {
  routineFrame[0] = target;
  routineFrame[1] = routine;
  routineFrame[2] = threadCount();
}
