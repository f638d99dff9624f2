import { isFloat32Array, isFloat64Array } from '../../core/builtins.ts';
import type { Operands } from './task.ts';

/** How far two results may differ. */
export interface Allowance {
  /** An element may be off by this share of its own size plus the mean size, which allows for cancellation. */
  readonly tolerance: number;
  /** The least that the mean size is taken to be: a lone sum may happen to be far smaller than its terms. */
  readonly leastSize?: number;
  /** Whether NaNs and infinities agree with their like. Otherwise they agree with nothing. */
  readonly allowsNonFinite?: boolean;
}

/** The relative difference that rounding explains in a result computed from these operands: none for integers. */
export function toleranceFor(operands: Operands): number {
  const arrays = Object.values(operands);
  if (arrays.some(isFloat32Array)) return 1e-5;
  return arrays.some(isFloat64Array) ? 1e-12 : 0;
}

function meanFiniteSize(values: Float64Array): number {
  const weight = 1 / values.length;
  let mean = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isFinite(values[i])) mean += Math.abs(values[i]) * weight;
  }
  return mean;
}

/** Describes the first difference between two results, if there is one. */
export function disagreement(
  actual: Float64Array,
  expected: Float64Array,
  { tolerance, leastSize = 0, allowsNonFinite = false }: Allowance,
): string | undefined {
  if (actual.length !== expected.length) return `${actual.length} values against ${expected.length}`;
  const meanSize = Math.max(leastSize, meanFiniteSize(expected));
  for (let i = 0; i < expected.length; i++) {
    const agrees = Number.isFinite(expected[i])
      ? Math.abs(actual[i] - expected[i]) <= tolerance * Math.abs(expected[i]) + tolerance * meanSize
      : allowsNonFinite && Object.is(actual[i], expected[i]);
    if (!agrees) return `${actual[i]} against ${expected[i]} at index ${i}`;
  }
  return undefined;
}
