// The vector formulas that are timed, at any length and in either float type. Each loop stands in the closure that
// holds its arrays, where the engine can specialise it to them from the start.
import { compile } from '../../functions/compile.ts';
import { type ArrayClass, type FloatArray, type Triple, triple } from './operands.ts';
import type { Task } from './task.ts';

/** Makes a formula's task for a length, in float64 unless another array is named. */
export type Formula = (length: number, type?: ArrayClass<FloatArray>) => Task<Triple<FloatArray>>;

function formula(definition: Omit<Task<Triple<FloatArray>>, 'operands'>): Formula {
  return (length, type = Float64Array) => ({ ...definition, operands: () => triple(type, length) });
}

const axpbyKernel = compile((x, y) => x.mul(2.5).add(y.mul(0.5)));

/** 2.5 x + 0.5 y. */
export const axpby: Formula = formula({
  lanewise:
    ({ x, y, out }) =>
    () =>
      axpbyKernel.into(out, x, y),
  loop:
    ({ x, y, out }) =>
    () => {
      for (let i = 0; i < out.length; i++) out[i] = 2.5 * x[i] + 0.5 * y[i];
      return out;
    },
});

/** `axpby` into a new array. */
export const fresh: Formula = formula({
  lanewise:
    ({ x, y }) =>
    () =>
      axpbyKernel(x, y),
  loop:
    ({ x, y }) =>
    () => {
      const out = x.BYTES_PER_ELEMENT === 4 ? new Float32Array(x.length) : new Float64Array(x.length);
      for (let i = 0; i < out.length; i++) out[i] = 2.5 * x[i] + 0.5 * y[i];
      return out;
    },
});

const polyKernel = compile((x, y) => x.mul(2).add(3).mul(x).add(4).mul(x).add(5).mul(y).sub(x));

/** (((2 x + 3) x + 4) x + 5) y - x. */
export const poly: Formula = formula({
  lanewise:
    ({ x, y, out }) =>
    () =>
      polyKernel.into(out, x, y),
  loop:
    ({ x, y, out }) =>
    () => {
      for (let i = 0; i < out.length; i++) out[i] = (((2 * x[i] + 3) * x[i] + 4) * x[i] + 5) * y[i] - x[i];
      return out;
    },
});

const logabsKernel = compile((x) => x.sub(3).abs().log());

/** log(abs(x - 3)). */
export const logabs: Formula = formula({
  lanewise:
    ({ x, out }) =>
    () =>
      logabsKernel.into(out, x),
  loop:
    ({ x, out }) =>
    () => {
      for (let i = 0; i < out.length; i++) out[i] = Math.log(Math.abs(x[i] - 3));
      return out;
    },
});

const waveKernel = compile((x, y) => x.mul(-0.5).mul(x).exp().mul(y.sin()));

/** exp(-0.5 x x) sin(y). */
export const wave: Formula = formula({
  lanewise:
    ({ x, y, out }) =>
    () =>
      waveKernel.into(out, x, y),
  loop:
    ({ x, y, out }) =>
    () => {
      for (let i = 0; i < out.length; i++) out[i] = Math.exp(-0.5 * x[i] * x[i]) * Math.sin(y[i]);
      return out;
    },
});

const sumKernel = compile((x) => x.sum());

/** The sum of x. */
export const sum: Formula = formula({
  lanewise:
    ({ x }) =>
    () =>
      sumKernel(x),
  loop:
    ({ x }) =>
    () => {
      let total = 0;
      for (let i = 0; i < x.length; i++) total += x[i];
      return total;
    },
});

const dotKernel = compile((x, y) => x.dot(y));

/** The sum of x y. */
export const dot: Formula = formula({
  lanewise:
    ({ x, y }) =>
    () =>
      dotKernel(x, y),
  loop:
    ({ x, y }) =>
    () => {
      let total = 0;
      for (let i = 0; i < x.length; i++) total += x[i] * y[i];
      return total;
    },
});

const rmsdiffKernel = compile((x, y) => x.sub(y).rms());

/** rms(x - y). */
export const rmsdiff: Formula = formula({
  lanewise:
    ({ x, y }) =>
    () =>
      rmsdiffKernel(x, y),
  loop:
    ({ x, y }) =>
    () => {
      let total = 0;
      for (let i = 0; i < x.length; i++) total += (x[i] - y[i]) * (x[i] - y[i]);
      return Math.sqrt(total / x.length);
    },
});
