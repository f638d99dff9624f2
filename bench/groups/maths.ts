import { span } from 'lanewise';
import { type ArrayClass, type FloatArray, type Interval, Ki, triple } from '#harness';
import { againstPeers, type Group, type Row, workload } from '../tables/workload.ts';
import { kernelOf } from './kernel-of.ts';
import { binaryLoop, unaryLoop } from './scalar-loops.ts';

const LENGTH = 32 * Ki;
const TARGETS = { loop: 4, numpy: 0.8 };

const UNARY = [
  ...(['exp', 'exp2', 'expm1', 'log', 'log2', 'log10', 'log1p', 'cbrt'] as const),
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan'] as const),
  ...(['sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh'] as const),
];
const BINARY = ['pow', 'atan2', 'hypot'] as const;

/** Where x is drawn from, for the functions that are not defined on all of [-2, 2]. */
const DOMAINS: Readonly<Record<string, Interval>> = {
  log: [0, 4],
  log2: [0, 4],
  log10: [0, 4],
  pow: [0, 4],
  log1p: [-1, 3],
  asin: [-1, 1],
  acos: [-1, 1],
  atanh: [-1, 1],
  acosh: [1, 5],
};

function numpyName(name: string): string {
  return name === 'pow' ? 'power' : name.replace(/^a/, 'arc');
}

function unaryRow(name: (typeof UNARY)[number], type: ArrayClass<FloatArray>): Row {
  const scalar = name === 'exp2' ? (x: number): number => 2 ** x : Math[name];
  const work = workload({
    operands: () => triple(type, LENGTH, DOMAINS[name]),
    lanewise({ x, out }) {
      const kernel = kernelOf(name);
      return () => kernel.into(out, x);
    },
    loop:
      ({ x, out }) =>
      () =>
        unaryLoop(scalar, x, out),
    numpy: { timed: `np.${numpyName(name)}(x, out=out)` },
  });
  return againstPeers(name, work, TARGETS);
}

function binaryRow(name: (typeof BINARY)[number], type: ArrayClass<FloatArray>): Row {
  const scalar = Math[name];
  const work = workload({
    operands: () => triple(type, LENGTH, DOMAINS[name], [-2, 2]),
    lanewise({ x, y, out }) {
      const kernel = kernelOf(name);
      return () => kernel.into(out, x, y);
    },
    loop:
      ({ x, y, out }) =>
      () =>
        binaryLoop(scalar, x, y, out),
    numpy: { timed: `np.${numpyName(name)}(x, y, out=out)` },
  });
  return againstPeers(name, work, TARGETS);
}

function group(bits: number, type: ArrayClass<FloatArray>): Group {
  return {
    name: `maths${bits}`,
    title: `Maths functions, float${bits}, 32Ki`,
    rows: [...UNARY.map((name) => unaryRow(name, type)), ...BINARY.map((name) => binaryRow(name, type))],
    meanTargets: { NumPy: 1 },
  };
}

/** Each maths function alone, in float64. */
export const maths64: Group = group(64, Float64Array);

/** Each maths function alone, in float32. */
export const maths32: Group = group(32, Float32Array);

/** The functions that `Math` lacks, each with its ufunc in NumPy or SciPy. */
const UFUNCS = [
  ['sigmoid', 'special.expit'],
  ['logAddExp', 'np.logaddexp'],
  ['erf', 'special.erf'],
  ['erfc', 'special.erfc'],
  ['lgamma', 'special.gammaln'],
  ['copySign', 'np.copysign'],
  ['nextAfter', 'np.nextafter'],
  ['roundEven', 'np.rint'],
  ['signBit', 'np.signbit'],
  ['isInfinite', 'np.isinf'],
] as const;

function ufuncRow([name, ufunc]: (typeof UFUNCS)[number], type: ArrayClass<FloatArray>): Row {
  const isBinary = name === 'logAddExp' || name === 'copySign' || name === 'nextAfter';
  const isTest = name === 'signBit' || name === 'isInfinite';
  const work = workload({
    operands: () => triple(type, LENGTH, name === 'lgamma' ? [0, 20] : [-4, 4], [-4, 4]),
    lanewise({ x, y, out }) {
      const kernel = kernelOf(name);
      const target = isTest ? span(new Uint8Array(LENGTH), 'bool') : out;
      return isBinary ? () => kernel.into(target, x, y) : () => kernel.into(target, x);
    },
    numpy: {
      setup: `from scipy import special${isTest ? '; out = np.empty(len(x), bool)' : ''}`,
      timed: `${ufunc}(${isBinary ? 'x, y' : 'x'}, out=out)`,
    },
  });
  return againstPeers(name, work, { numpy: 1 });
}

function ufuncGroup(bits: number, type: ArrayClass<FloatArray>): Group {
  return {
    name: `special${bits}`,
    title: `Functions that Math lacks, float${bits}, 32Ki`,
    rows: UFUNCS.map((entry) => ufuncRow(entry, type)),
    usesScipy: true,
  };
}

/** Each function that `Math` lacks, in float64. */
export const special64: Group = ufuncGroup(64, Float64Array);

/** Each function that `Math` lacks, in float32. */
export const special32: Group = ufuncGroup(32, Float32Array);
