import { span } from 'lanewise';
import type { NumericArray } from '#harness';
import { type ArrayClass, type FloatArray, Ki, type Triple, triple, uniform } from '#harness';
import { againstPeers, type Group, type Row, workload } from '../tables/workload.ts';
import { kernelOf } from './kernel-of.ts';

const LENGTH = 32 * Ki;
const TARGETS = { numpy: 1 };

const UFUNCS = {
  add: 'add',
  mul: 'multiply',
  div: 'divide',
  floorDiv: 'floor_divide',
  maximum: 'maximum',
  bitXor: 'bitwise_xor',
  lt: 'less',
  eq: 'equal',
};

const int32 = (): Triple<Int32Array> => triple(Int32Array, LENGTH, [-1e9, 1e9], [1, 1e4]);
const OPERANDS = {
  int8: (): Triple<Int8Array> => triple(Int8Array, LENGTH, [-128, 128]),
  uint8: (): Triple<Uint8Array> => triple(Uint8Array, LENGTH, [0, 256]),
  int16: (): Triple<Int16Array> => triple(Int16Array, LENGTH, [-3e4, 3e4]),
  int32,
  int64(): Triple<BigInt64Array> {
    const { x, y } = int32();
    const widen = (values: Int32Array): BigInt64Array => BigInt64Array.from(values, BigInt);
    return { x: widen(x), y: widen(y), out: new BigInt64Array(LENGTH) };
  },
  float32: (): Triple<Float32Array> => triple(Float32Array, LENGTH),
  float64: (): Triple<Float64Array> => triple(Float64Array, LENGTH),
};

type RealName = keyof typeof OPERANDS;

function integerRow(name: 'add' | 'mul' | 'floorDiv' | 'maximum' | 'bitXor', dtype: RealName): Row {
  const work = workload<Triple<NumericArray>>({
    operands: OPERANDS[dtype],
    lanewise({ x, y, out }) {
      const kernel = kernelOf(name);
      return () => kernel.into(out, x, y);
    },
    numpy: { timed: `np.${UFUNCS[name]}(x, y, out=out)` },
  });
  return againstPeers(`${name} ${dtype}`, work, TARGETS);
}

function comparisonRow(name: 'lt' | 'eq', dtype: RealName): Row {
  const work = workload({
    operands: () => ({ ...OPERANDS[dtype](), out: new Uint8Array(LENGTH) }),
    lanewise({ x, y, out }) {
      const kernel = kernelOf(name);
      const mask = span(out, 'bool');
      return () => kernel.into(mask, x, y);
    },
    numpy: { setup: 'out = out.view(bool)', timed: `np.${UFUNCS[name]}(x, y, out=out)` },
  });
  return againstPeers(`${name} ${dtype}`, work, TARGETS);
}

function whereRow(dtype: RealName): Row {
  const work = workload({
    operands: () => ({ ...OPERANDS[dtype](), flags: uniform(Uint8Array, LENGTH, 3, [0, 2]) }),
    lanewise({ x, y, out, flags }) {
      const kernel = kernelOf('where');
      const mask = span(flags, 'bool');
      return () => kernel.into(out, mask, x, y);
    },
    // np.where has no `out`, and is quicker than a masked copy into one.
    numpy: { setup: 'flags = flags.view(bool)', timed: 'np.where(flags, x, y)' },
  });
  return againstPeers(`where ${dtype}`, work, TARGETS);
}

type ComplexName = 'complex64' | 'complex128';

function complexOperands(dtype: ComplexName): Triple<FloatArray> {
  const type: ArrayClass<FloatArray> = dtype === 'complex64' ? Float32Array : Float64Array;
  return triple(type, 2 * LENGTH);
}

function complexRow(name: 'add' | 'mul' | 'div', dtype: ComplexName): Row {
  const work = workload({
    operands: () => complexOperands(dtype),
    lanewise({ x, y, out }) {
      const kernel = kernelOf(name);
      const [a, b, target] = [x, y, out].map((parts) => span(parts, dtype));
      return () => kernel.into(target, a, b);
    },
    numpy: {
      setup: `x, y, out = (parts.view(np.${dtype}) for parts in (x, y, out))`,
      timed: `np.${UFUNCS[name]}(x, y, out=out)`,
    },
  });
  return againstPeers(`${name} ${dtype}`, work, TARGETS);
}

function modulusRow(dtype: ComplexName): Row {
  const work = workload({
    operands() {
      const { x, out } = complexOperands(dtype);
      return { x, out: out.slice(0, LENGTH) };
    },
    lanewise({ x, out }) {
      const kernel = kernelOf('abs');
      const z = span(x, dtype);
      return () => kernel.into(out, z);
    },
    numpy: { setup: `x = x.view(np.${dtype})`, timed: 'np.abs(x, out=out)' },
  });
  return againstPeers(`abs ${dtype}`, work, TARGETS);
}

/** Single operations, where fusion gives no advantage. */
export const dtypes: Group = {
  name: 'dtypes',
  title: 'Integers, complex numbers and masks, 32Ki',
  rows: [
    ...(['int8', 'int16', 'int32', 'int64'] as const).flatMap((dtype) => [
      integerRow('add', dtype),
      integerRow('mul', dtype),
    ]),
    integerRow('floorDiv', 'int32'),
    integerRow('floorDiv', 'int64'),
    integerRow('maximum', 'int16'),
    integerRow('bitXor', 'uint8'),
    ...(['complex64', 'complex128'] as const).flatMap((dtype) => [
      ...(['add', 'mul', 'div'] as const).map((name) => complexRow(name, dtype)),
      modulusRow(dtype),
    ]),
    ...(['float64', 'float32', 'int32'] as const).map((dtype) => comparisonRow('lt', dtype)),
    comparisonRow('eq', 'uint8'),
    ...(['float64', 'float32', 'int16'] as const).map(whereRow),
  ],
};
