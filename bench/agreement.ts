import type { Operands } from './workload.ts';

/** The relative difference that rounding explains in a result computed from these operands: none for integers. */
export function toleranceFor(operands: Operands): number {
  const arrays = Object.values(operands);
  if (arrays.some((array) => array instanceof Float32Array)) return 1e-5;
  return arrays.some((array) => array instanceof Float64Array) ? 1e-12 : 0;
}

/**
 * Describes the first difference between two results, if there is one. An element may be off by `tolerance`
 * of its own size plus the mean size, which allows for cancellation. A NaN agrees with nothing.
 */
export function disagreement(
  actual: Float64Array,
  expected: Float64Array,
  tolerance: number,
): string | undefined {
  if (actual.length !== expected.length) return `${actual.length} values against ${expected.length}`;
  const meanSize = expected.reduce((total, value) => total + Math.abs(value), 0) / expected.length;
  const index = expected.findIndex(
    (value, i) => !(Math.abs(actual[i] - value) <= tolerance * (Math.abs(value) + meanSize)),
  );
  return index < 0 ? undefined : `${actual[index]} against ${expected[index]} at index ${index}`;
}
