// The vector formulas of `lanewise bench`, with the outside peers' code.
import { assign, span } from 'lanewise';
import { type ArrayClass, type FloatArray, formulas, type Triple } from '#harness';
import { disposing, type NumpyTs, type NumpyTsArray } from '../peers/libraries.ts';
import type { Workload } from '../tables/workload.ts';

/** Makes a formula's workload for a length, in float64 unless another array is named. */
export type Formula = (length: number, type?: ArrayClass<FloatArray>) => Workload<Triple<FloatArray>>;

type Code = Omit<Workload<Triple<FloatArray>>, 'operands'>;

function formula(task: formulas.Formula, code: Partial<Code> & Pick<Code, 'numpy'>): Formula {
  return (length, type) => ({ ...task(length, type), ...code });
}

/** Marks an array of numpy-ts as a temporary. */
type Temporary = (array: NumpyTsArray) => NumpyTsArray;

/** numpy-ts makes a new array at each step, and each is disposed of. */
function inNumpyTs(
  compute: (np: NumpyTs, x: NumpyTsArray, y: NumpyTsArray, t: Temporary) => NumpyTsArray | number,
): Code['numpy-ts'] {
  return (operands, np) => {
    const dtype = operands.x instanceof Float32Array ? 'float32' : 'float64';
    const [x, y] = [np.array(operands.x, dtype), np.array(operands.y, dtype)];
    const temporaries: NumpyTsArray[] = [];
    const keep: Temporary = (array) => {
      temporaries.push(array);
      return array;
    };
    return disposing(() => {
      const result = compute(np, x, y, keep);
      while (temporaries.length > 0) temporaries.pop()?.dispose();
      return result;
    });
  };
}

const scratch = 't = np.empty_like(x)';
const axpbyPeers: Pick<Code, 'numpy' | 'numpy-ts'> = {
  'numpy-ts': inNumpyTs((np, x, y, t) => np.add(t(np.multiply(x, 2.5)), t(np.multiply(y, 0.5)))),
  numpy: {
    setup: scratch,
    timed: 'np.multiply(x, 2.5, out=out); np.multiply(y, 0.5, out=t); np.add(out, t, out=out)',
  },
};

/** 2.5 x + 0.5 y. */
export const axpby: Formula = formula(formulas.axpby, axpbyPeers);

/** `axpby` with the expression built at each call. */
export const axpbyBuiltAnew: Formula = formula(formulas.axpby, {
  ...axpbyPeers,
  lanewise:
    ({ x, y, out }) =>
    () =>
      assign(out, span(x).mul(2.5).add(span(y).mul(0.5))),
});

/** `axpby` into a new array. */
export const fresh: Formula = formula(formulas.fresh, { numpy: { timed: '2.5 * x + 0.5 * y' } });

/** (((2 x + 3) x + 4) x + 5) y - x. */
export const poly: Formula = formula(formulas.poly, {
  numpy: {
    timed:
      'np.multiply(x, 2.0, out=out); np.add(out, 3.0, out=out); np.multiply(out, x, out=out); ' +
      'np.add(out, 4.0, out=out); np.multiply(out, x, out=out); np.add(out, 5.0, out=out); ' +
      'np.multiply(out, y, out=out); np.subtract(out, x, out=out)',
  },
});

/** log(abs(x - 3)). */
export const logabs: Formula = formula(formulas.logabs, {
  'numpy-ts': inNumpyTs((np, x, _, t) => np.log(t(np.absolute(t(np.subtract(x, 3)))))),
  numpy: { timed: 'np.subtract(x, 3.0, out=out); np.abs(out, out=out); np.log(out, out=out)' },
});

/** exp(-0.5 x x) sin(y). */
export const wave: Formula = formula(formulas.wave, {
  'numpy-ts': inNumpyTs((np, x, y, t) =>
    np.multiply(t(np.exp(t(np.multiply(t(np.multiply(x, -0.5)), x)))), t(np.sin(y))),
  ),
  numpy: {
    setup: scratch,
    timed:
      'np.multiply(x, -0.5, out=out); np.multiply(out, x, out=out); np.exp(out, out=out); ' +
      'np.sin(y, out=t); np.multiply(out, t, out=out)',
  },
});

/** The sum of x. */
export const sum: Formula = formula(formulas.sum, { numpy: { timed: 'x.sum()' } });

/** The sum of x y. */
export const dot: Formula = formula(formulas.dot, {
  'numpy-ts': inNumpyTs((np, x, y) => np.dot(x, y)),
  simsimd:
    ({ x, y }, simsimd) =>
    () =>
      simsimd.dot(x, y),
  numpy: { timed: 'x.dot(y)' },
});

/** rms(x - y). */
export const rmsdiff: Formula = formula(formulas.rmsdiff, {
  simsimd:
    ({ x, y }, simsimd) =>
    () =>
      Math.sqrt(simsimd.sqeuclidean(x, y) / x.length),
  'numpy-ts': inNumpyTs((np, x, y, t) => {
    const difference = t(np.subtract(x, y));
    return Math.sqrt(np.dot(difference, difference) / x.size);
  }),
  numpy: {
    setup: 'from math import sqrt',
    timed: 'np.subtract(x, y, out=out); sqrt(out.dot(out) / len(out))',
  },
});
