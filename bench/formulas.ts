// The vector formulas that several groups time, at any length and in either float type.
import { assign, compile, span } from 'lanewise';
import { type ArrayClass, type FloatArray, type Triple, triple } from './operands.ts';
import { type Workload, workload } from './workload.ts';

/** Makes a formula's workload for a length, in float64 unless another array is named. */
export type Formula = (length: number, type?: ArrayClass<FloatArray>) => Workload;

type Definition = Omit<Workload<Triple<FloatArray>>, 'operands'>;

function formula(definition: Definition): Formula {
  return (length, type = Float64Array) => workload({ ...definition, operands: () => triple(type, length) });
}

function axpbyLoop(out: FloatArray, x: FloatArray, y: FloatArray): FloatArray {
  for (let i = 0; i < out.length; i++) out[i] = 2.5 * x[i] + 0.5 * y[i];
  return out;
}

const scratch = 't = np.empty_like(x)';
const axpbyKernel = compile((x, y) => x.mul(2.5).add(y.mul(0.5)));
const axpbyInto: Definition = {
  lanewise:
    ({ x, y, out }) =>
    () =>
      axpbyKernel.into(out, x, y),
  loop:
    ({ x, y, out }) =>
    () =>
      axpbyLoop(out, x, y),
  numpy: {
    setup: scratch,
    timed: 'np.multiply(x, 2.5, out=out); np.multiply(y, 0.5, out=t); np.add(out, t, out=out)',
  },
};

/** 2.5 x + 0.5 y. */
export const axpby: Formula = formula(axpbyInto);

/** `axpby` with the expression built at each call. */
export const axpbyBuiltAnew: Formula = formula({
  ...axpbyInto,
  lanewise:
    ({ x, y, out }) =>
    () =>
      assign(out, span(x).mul(2.5).add(span(y).mul(0.5))),
});

/** `axpby` into a new float64 array. */
export const fresh: Formula = formula({
  lanewise:
    ({ x, y }) =>
    () =>
      axpbyKernel(x, y),
  loop:
    ({ x, y }) =>
    () =>
      axpbyLoop(new Float64Array(x.length), x, y),
  numpy: { timed: '2.5 * x + 0.5 * y' },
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
  numpy: {
    timed:
      'np.multiply(x, 2.0, out=out); np.add(out, 3.0, out=out); np.multiply(out, x, out=out); ' +
      'np.add(out, 4.0, out=out); np.multiply(out, x, out=out); np.add(out, 5.0, out=out); ' +
      'np.multiply(out, y, out=out); np.subtract(out, x, out=out)',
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
  numpy: { timed: 'np.subtract(x, 3.0, out=out); np.abs(out, out=out); np.log(out, out=out)' },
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
  numpy: {
    setup: scratch,
    timed:
      'np.multiply(x, -0.5, out=out); np.multiply(out, x, out=out); np.exp(out, out=out); ' +
      'np.sin(y, out=t); np.multiply(out, t, out=out)',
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
  numpy: { timed: 'x.sum()' },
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
  numpy: { timed: 'x.dot(y)' },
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
  numpy: {
    setup: 'from math import sqrt',
    timed: 'np.subtract(x, y, out=out); sqrt(out.dot(out) / len(out))',
  },
});
