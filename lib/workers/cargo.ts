// The memory that goes to a worker with a job. A reference does not keep an ArrayBuffer from being transferred or
// shrunk, so a worker gets only what cannot go away: shared memory as it is, and copies of the rest.
import { allocate } from '../backend/allocate.ts';
import { requireLiveBand } from '../core/bands.ts';
import { DTYPES, type DType, type TypedArray } from '../core/dtype.ts';
import { footprintOf, isNonDense, type NonDense } from '../core/store.ts';
import { requireLive, type Strided } from '../core/strided.ts';
import { detached, isShared } from '../core/typed-array.ts';
import { describeStorage, type Extent, extentIn, type SentStorage } from './sent-storage.ts';
import { ThinViews } from './thin-views.ts';

const BYTES_PER_STEP = 2 ** 18;
/** A copy starts on a multiple of this in its buffer, which keeps elements of every size aligned. */
const WORD = Float64Array.BYTES_PER_ELEMENT;

/** Extents of one buffer that overlap or touch, and the bytes that they cover. */
interface Stretch {
  readonly start: number;
  end: number;
  readonly extents: Extent[];
}

/** Collects the operands of one job. */
export class Cargo {
  private readonly extents = new Map<ArrayBufferLike, Map<string, Extent>>();
  /** The buffers that nothing else holds, and that so need no copy. */
  private readonly own = new Set<ArrayBufferLike>();
  private readonly thinViews: ThinViews;

  constructor(private readonly caller: string) {
    this.thinViews = new ThinViews(caller);
  }

  /** Describes an operand. The description is complete once `seal` has run. */
  *add(operand: Strided | NonDense): Generator<void, SentStorage> {
    if (isNonDense(operand) && operand.kind === 'structured') requireLiveBand(this.caller, operand);
    else requireLive(this.caller, footprintOf(operand));
    const gathered = isNonDense(operand) ? undefined : yield* this.thinViews.gathered(operand);
    if (gathered !== undefined) this.own.add(gathered.memory.data.buffer);
    return describeStorage(gathered ?? operand, (...place) => this.extentOf(...place));
  }

  /** Copies what has to be copied, each byte once, and gives the buffers to transfer. */
  *seal(): Generator<void, ArrayBuffer[]> {
    for (const [buffer, extents] of this.extents) {
      if (isShared(buffer) || this.own.has(buffer)) continue;
      for (const stretch of stretchesOf([...extents.values()])) yield* this.copy(buffer, stretch);
    }
    // None of them is shared.
    return [...this.own] as ArrayBuffer[];
  }

  private extentOf(dtype: DType, data: TypedArray, first: number, size: number): Extent {
    const extent = extentIn(dtype, data, first, size);
    const known = this.extents.get(extent.buffer) ?? new Map<string, Extent>();
    this.extents.set(extent.buffer, known);
    const key = `${dtype} ${extent.byteOffset} ${size}`;
    if (!known.has(key)) known.set(key, extent);
    return known.get(key) ?? extent;
  }

  private *copy(source: ArrayBufferLike, { start, end, extents }: Stretch): Generator<void, void> {
    const { buffer, byteOffset } = allocate(this.caller, 'float64', Math.ceil((end - start) / WORD));
    const shift = byteOffset - start;
    for (let at = start; at < end; at += BYTES_PER_STEP) {
      if (source.byteLength < end) throw detached(this.caller);
      const length = Math.min(BYTES_PER_STEP, end - at);
      new Uint8Array(buffer, at + shift, length).set(new Uint8Array(source, at, length));
      yield;
    }
    this.own.add(buffer);
    for (const extent of extents) {
      extent.buffer = buffer;
      extent.byteOffset += shift;
    }
  }
}

function stretchesOf(extents: Extent[]): Stretch[] {
  const stretches: Stretch[] = [];
  for (const extent of extents.sort((a, b) => a.byteOffset - b.byteOffset)) {
    const start = extent.byteOffset - (extent.byteOffset % WORD);
    const end = extent.byteOffset + extent.size * DTYPES[extent.dtype].bytes;
    const last = stretches.at(-1);
    if (last === undefined || start > last.end) {
      stretches.push({ start, end, extents: [extent] });
    } else {
      last.end = Math.max(last.end, end);
      last.extents.push(extent);
    }
  }
  return stretches;
}
