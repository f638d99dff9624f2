import { DTYPES, type DType } from '../../core/dtype.ts';
import type { Stream } from './stream.ts';

// Blocked pairwise summation, as in src/kernels/sums.cpp. A block's element i goes to lane i modulo the lane count,
// the upper half of the lanes is added to the lower until one is left, and the blocks' totals are added pairwise.

const BLOCK = 1024;
const LANE_BYTES = 256;

/** A total, and what rounding has taken from it. */
type Partial = readonly [sum: number, error: number];

/** A sum of floats in the fixed order. */
export class PairwiseSum {
  private readonly lanes: Float32Array | Float64Array;
  private readonly errors: Float64Array;
  private readonly round: (x: number) => number;
  private readonly kind: 'sum' | 'dot' | 'compensatedSum';
  /** The totals of complete subtrees, largest first. */
  private readonly stack: Partial[] = [];
  private blocks = 0;

  constructor(kind: 'sum' | 'dot' | 'compensatedSum', dtype: DType) {
    const count = LANE_BYTES / DTYPES[dtype].bytes;
    this.lanes =
      DTYPES[dtype].array === DTYPES.float32.array ? new Float32Array(count) : new Float64Array(count);
    this.errors = new Float64Array(count);
    this.round = DTYPES[dtype].round;
    this.kind = kind;
  }

  add(a: Stream, b: Stream, count: number): void {
    for (let start = 0; start < count; start += BLOCK) {
      this.addBlock(a.numbers, b.numbers, start, Math.min(start + BLOCK, count));
    }
  }

  private addBlock(a: Float64Array, b: Float64Array, start: number, end: number): void {
    const { lanes, errors, stack } = this;
    lanes.fill(0);
    if (this.kind === 'sum') addElements(lanes, a, start, end);
    else if (this.kind === 'dot') addProducts(lanes, a, b, start, end);
    else addCompensated(lanes, errors.fill(0), a, start, end);
    for (let half = lanes.length / 2; half >= 1; half /= 2) {
      for (let i = 0; i < half; i++) {
        errors[i] = errors[i] + errors[i + half] + roundingError(lanes[i], lanes[i + half]);
        lanes[i] += lanes[i + half];
      }
    }
    let total: Partial = [lanes[0], errors[0]];
    for (let pending = this.blocks++; pending % 2 === 1; pending = (pending - 1) / 2) {
      total = this.merge(stack.pop() ?? [0, 0], total);
    }
    stack.push(total);
  }

  value(): number {
    if (this.stack.length === 0) return 0;
    const [sum, error] = this.stack.reduceRight((later, earlier) => this.merge(earlier, later));
    return this.kind === 'compensatedSum' && Number.isFinite(error) ? sum + error : sum;
  }

  private merge([a, errorA]: Partial, [b, errorB]: Partial): Partial {
    return [this.round(a + b), errorA + errorB + roundingError(a, b)];
  }
}

function addElements(lanes: Float32Array | Float64Array, a: Float64Array, start: number, end: number): void {
  const mask = lanes.length - 1;
  for (let i = start; i < end; i++) lanes[i & mask] += a[i];
}

function addProducts(
  lanes: Float32Array | Float64Array,
  a: Float64Array,
  b: Float64Array,
  start: number,
  end: number,
): void {
  const mask = lanes.length - 1;
  if (lanes.BYTES_PER_ELEMENT === 4)
    for (let i = start; i < end; i++) lanes[i & mask] += Math.fround(a[i] * b[i]);
  else for (let i = start; i < end; i++) lanes[i & mask] += a[i] * b[i];
}

function addCompensated(
  lanes: Float32Array | Float64Array,
  errors: Float64Array,
  a: Float64Array,
  start: number,
  end: number,
): void {
  const mask = lanes.length - 1;
  for (let i = start; i < end; i++) {
    const term = a[i];
    errors[i & mask] += roundingError(lanes[i & mask], term);
    lanes[i & mask] += term;
  }
}

/** What the float64 `a + b` falls short of the exact sum by (Knuth's two-sum). */
function roundingError(a: number, b: number): number {
  const sum = a + b;
  const partOfB = sum - a;
  return a - (sum - partOfB) + (b - partOfB);
}
