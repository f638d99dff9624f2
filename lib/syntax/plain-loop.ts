import { listOfStorage } from '../containers/lists.ts';
import { toNode } from '../containers/operand.ts';
import { own } from '../containers/present.ts';
import { isNonDenseTarget, storageOfTarget, storeIn } from '../containers/target.ts';
import { type BigIntDType, computedAs, type FloatDType, isBigInt, isComplex } from '../core/dtype.ts';
import { describe, LanewiseError } from '../core/errors.ts';
import { requireSameShape, type Shape, vectorShape } from '../core/shape.ts';
import { contiguousLayout, isWhole, type Resizable, requireLive, type Strided } from '../core/strided.ts';
import { commonShape, unsupportedDType } from '../graph/apply.ts';
import { arrayNode, type Node } from '../graph/node.ts';
import { evaluate, evaluateScalar, materialize } from '../plan/evaluate.ts';
import { newResultStorage } from './results.ts';
import { convertsToNumber, resultError, type ScalarCheck } from './scalar-check.ts';

const CALLER = 'kernel';

/** Few, because the function may be slow. */
const CALLS_PER_YIELD = 16;

/** An operand's values in row-major order. A scalar has one, and a step of 0. */
interface LoopOperand {
  readonly values: ArrayLike<unknown>;
  readonly step: 0 | 1;
  readonly storage?: Strided;
}

/** One call of a kernel, done by calling its function for each element. The results go to a temporary first. */
export class PlainLoop {
  private readonly operands: readonly LoopOperand[];
  private readonly shape: Shape | undefined;
  private readonly results: Resizable;
  private undefinedResults = 0;

  private constructor(
    private readonly check: ScalarCheck,
    args: readonly unknown[],
    dtype: FloatDType | BigIntDType,
    like?: Shape,
  ) {
    const nodes = args.map((arg) => inMemory(toNode(CALLER, arg)));
    const common = commonShape(CALLER, nodes);
    if (common !== undefined && like !== undefined) requireSameShape(CALLER, like, common);
    check.requireScalarParameters(args.length);
    this.operands = nodes.map(loopOperandOf);
    this.shape = like ?? common;
    this.results = newResultStorage(dtype, this.shape ?? vectorShape(1));
  }

  /** The results as a TypedArray, a Matrix or a number. */
  static evaluate(check: ScalarCheck, args: readonly unknown[], dtype: FloatDType): unknown {
    const loop = new PlainLoop(check, args, dtype);
    loop.run(0, loop.results.memory.size);
    return loop.result();
  }

  /** As `evaluate`, with a pause after every few elements. */
  static *steps(
    check: ScalarCheck,
    args: readonly unknown[],
    dtype: FloatDType,
  ): Generator<undefined, unknown> {
    const loop = new PlainLoop(check, args, dtype);
    const { size } = loop.results.memory;
    for (let start = 0; start < size; start += CALLS_PER_YIELD) {
      loop.run(start, Math.min(start + CALLS_PER_YIELD, size));
      yield;
    }
    return loop.result();
  }

  /** Stores the results in `target`, unless the function throws. */
  static into(check: ScalarCheck, target: unknown, args: readonly unknown[]): void {
    const isDense = !Array.isArray(target) && !isNonDenseTarget(target);
    const { dtype, shape } = isDense ? arrayNode(storageOfTarget(CALLER, target)) : toNode(CALLER, target);
    const resultDType = isBigInt(dtype) ? dtype : 'float64';
    const loop = new PlainLoop(check, args, resultDType, shape);
    loop.run(0, loop.results.memory.size);
    storeIn(CALLER, target, arrayNode(loop.results));
  }

  private result(): unknown {
    const { data } = this.results.memory;
    if (this.shape === undefined) return data[0];
    return this.shape.rank === 1 ? data : own(this.results);
  }

  private run(start: number, end: number): void {
    const { check, operands } = this;
    const { data, size } = this.results.memory;
    try {
      this.fill(start, end);
    } catch (cause) {
      if (start === 0) check.probe(valuesAt(operands, 0), true, { cause });
      throw cause;
    }
    // An array that has lost its buffer reads as undefined, which would be stored as NaN.
    for (const { storage } of operands) if (storage !== undefined) requireLive(CALLER, storage);
    if (size === 0 || end < size) return;
    check.requireScalarResults(valuesAt(operands, 0), data);
    if (this.undefinedResults === size) check.requireSomeResult(valuesAt(operands, 0));
  }

  private fill(start: number, end: number): void {
    const { operands } = this;
    // These take whatever the operands hold, and convert whatever they are given, as in the caller's own loop.
    const fn = this.check.fn as (...args: unknown[]) => unknown;
    const results: { [index: number]: unknown } = this.results.memory.data;
    const wantsBigInts = isBigInt(this.results.dtype);
    const [a, b, c] = operands;
    for (let i = start; i < end; i++) {
      let value: unknown;
      if (operands.length === 1) value = fn(a.values[i * a.step]);
      else if (operands.length === 2) value = fn(a.values[i * a.step], b.values[i * b.step]);
      else if (operands.length === 3)
        value = fn(a.values[i * a.step], b.values[i * b.step], c.values[i * c.step]);
      else value = fn(...valuesAt(operands, i));
      if (wantsBigInts || typeof value !== 'number') this.requireStorable(value, wantsBigInts);
      results[i] = value;
    }
  }

  private requireStorable(value: unknown, wantsBigInts: boolean): void {
    if (typeof value === 'boolean') return;
    if (value === undefined) this.undefinedResults++;
    else if (typeof value !== 'bigint' && !convertsToNumber(value)) throw resultError(value);
    if ((typeof value === 'bigint') !== wantsBigInts) throw resultDTypeError(value);
  }
}

function inMemory(operand: Node): Node {
  if (isComplex(operand.dtype)) throw unsupportedDType(CALLER, operand.dtype);
  return operand.shape === undefined ? operand : arrayNode(materialize(CALLER, operand));
}

function loopOperandOf(operand: Node): LoopOperand {
  if (operand.kind === 'constant') return { values: [operand.detail], step: 0 };
  if (operand.kind !== 'array') return { values: [evaluateScalar(CALLER, operand)], step: 0 };
  const storage = isWhole(operand.detail) ? operand.detail : evaluate(CALLER, operand);
  const { dtype, memory } = storage;
  if (dtype !== 'bool' && computedAs(dtype) === dtype) return { values: memory.data, step: 1, storage };
  const flat = contiguousLayout(dtype, memory, vectorShape(memory.size), 'row-major');
  return { values: listOfStorage(CALLER, flat), step: 1 };
}

function valuesAt(operands: readonly LoopOperand[], i: number): unknown[] {
  return operands.map(({ values, step }) => values[i * step]);
}

function resultDTypeError(value: unknown): LanewiseError {
  const hint =
    typeof value === 'bigint'
      ? 'Use into() with a BigInt64Array or a BigUint64Array.'
      : 'The target takes bigints, so return one.';
  return new LanewiseError('DTYPE', CALLER, `the function returned ${describe(value)}. ${hint}`);
}
