// The vector formulas that are timed, at any length and in either float type. Each plain loop is an ordinary function
// that takes its arrays as arguments: V8 runs a loop that reads them from a shared closure more slowly.
import { compile } from '../../functions/compile.ts';
import { type ArrayClass, type FloatArray, type Triple, triple } from './operands.ts';
import type { Call, Task } from './task.ts';

/** Makes a formula's task for a length, in float64 unless another array is named. */
export type Formula = (length: number, type?: ArrayClass<FloatArray>) => Task<Triple<FloatArray>>;

/** Makes the call that is timed, on two inputs and an array for the result. */
type Prepare = (x: FloatArray, y: FloatArray, out: FloatArray) => Call;

function formula(lanewise: Prepare, loop: Prepare): Formula {
  return (length, type = Float64Array) => ({
    operands: () => triple(type, length),
    lanewise: ({ x, y, out }) => lanewise(x, y, out),
    loop: ({ x, y, out }) => loop(x, y, out),
  });
}

const axpbyKernel = compile((x, y) => x.mul(2.5).add(y.mul(0.5)));

function axpbyLoop(x: FloatArray, y: FloatArray, out: FloatArray): FloatArray {
  for (let i = 0; i < out.length; i++) out[i] = 2.5 * x[i] + 0.5 * y[i];
  return out;
}

/** 2.5 x + 0.5 y. */
export const axpby: Formula = formula(
  (x, y, out) => () => axpbyKernel.into(out, x, y),
  (x, y, out) => () => axpbyLoop(x, y, out),
);

function freshLoop(x: FloatArray, y: FloatArray): FloatArray {
  return axpbyLoop(x, y, x.BYTES_PER_ELEMENT === 4 ? new Float32Array(x.length) : new Float64Array(x.length));
}

/** `axpby` into a new array. */
export const fresh: Formula = formula(
  (x, y) => () => axpbyKernel(x, y),
  (x, y) => () => freshLoop(x, y),
);

const polyKernel = compile((x, y) => x.mul(2).add(3).mul(x).add(4).mul(x).add(5).mul(y).sub(x));

function polyLoop(x: FloatArray, y: FloatArray, out: FloatArray): FloatArray {
  for (let i = 0; i < out.length; i++) out[i] = (((2 * x[i] + 3) * x[i] + 4) * x[i] + 5) * y[i] - x[i];
  return out;
}

/** (((2 x + 3) x + 4) x + 5) y - x. */
export const poly: Formula = formula(
  (x, y, out) => () => polyKernel.into(out, x, y),
  (x, y, out) => () => polyLoop(x, y, out),
);

const logabsKernel = compile((x) => x.sub(3).abs().log());

function logabsLoop(x: FloatArray, out: FloatArray): FloatArray {
  for (let i = 0; i < out.length; i++) out[i] = Math.log(Math.abs(x[i] - 3));
  return out;
}

/** log(abs(x - 3)). */
export const logabs: Formula = formula(
  (x, _y, out) => () => logabsKernel.into(out, x),
  (x, _y, out) => () => logabsLoop(x, out),
);

const waveKernel = compile((x, y) => x.mul(-0.5).mul(x).exp().mul(y.sin()));

function waveLoop(x: FloatArray, y: FloatArray, out: FloatArray): FloatArray {
  for (let i = 0; i < out.length; i++) out[i] = Math.exp(-0.5 * x[i] * x[i]) * Math.sin(y[i]);
  return out;
}

/** exp(-0.5 x x) sin(y). */
export const wave: Formula = formula(
  (x, y, out) => () => waveKernel.into(out, x, y),
  (x, y, out) => () => waveLoop(x, y, out),
);

const sumKernel = compile((x) => x.sum());

function sumLoop(x: FloatArray): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i];
  return total;
}

/** The sum of x. */
export const sum: Formula = formula(
  (x) => () => sumKernel(x),
  (x) => () => sumLoop(x),
);

const dotKernel = compile((x, y) => x.dot(y));

function dotLoop(x: FloatArray, y: FloatArray): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i] * y[i];
  return total;
}

/** The sum of x y. */
export const dot: Formula = formula(
  (x, y) => () => dotKernel(x, y),
  (x, y) => () => dotLoop(x, y),
);

const rmsdiffKernel = compile((x, y) => x.sub(y).rms());

function rmsdiffLoop(x: FloatArray, y: FloatArray): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += (x[i] - y[i]) * (x[i] - y[i]);
  return Math.sqrt(total / x.length);
}

/** rms(x - y). */
export const rmsdiff: Formula = formula(
  (x, y) => () => rmsdiffKernel(x, y),
  (x, y) => () => rmsdiffLoop(x, y),
);
