// Apache Arrow's columns of float64. A column is a list of chunks, whose values are used without a copy.
import { type Vector as Column, type Data, Float64, makeData, makeVector } from 'apache-arrow';
import { type Span, span, sum, type Vector, type VectorExpression, where } from 'lanewise';

/** The values of a chunk. A slice's array starts at its first value, but may have padding after its last. */
export function valuesOf(chunk: Data<Float64>): Span<'float64'> {
  return span(chunk.values.subarray(0, chunk.length));
}

/** Which values of a chunk are not null. Arrow keeps a bit for each, so this copies: a byte for each value. */
export function validityOf(chunk: Data<Float64>): Span<'bool'> {
  const valid = new Uint8Array(chunk.length);
  for (let i = 0; i < valid.length; i++) valid[i] = chunk.getValid(i) ? 1 : 0;
  return span(valid, 'bool');
}

/** A chunk with `fill` for its nulls, whose slots hold unspecified values. */
export function withoutNulls(chunk: Data<Float64>, fill: number): VectorExpression<'float64'> {
  return chunk.nullCount === 0 ? valuesOf(chunk) : where(validityOf(chunk), valuesOf(chunk), fill);
}

/** The mean of the values that are not null. */
export function meanOf(column: Column<Float64>): number {
  let [total, count] = [0, 0];
  for (const chunk of column.data) {
    total += sum(withoutNulls(chunk, 0));
    count += chunk.length - chunk.nullCount;
  }
  return total / count;
}

/** A vector as a column over the same memory. */
export function toColumn({ data }: Vector<'float64'>): Column<Float64> {
  return makeVector(makeData({ type: new Float64(), length: data.length, data }));
}
