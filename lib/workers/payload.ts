// The memory that goes to a worker with a job. A reference does not keep an ArrayBuffer from being transferred or
// shrunk, so a worker gets only memory that cannot be detached: shared memory as it is, and copies of the rest.
import { allocate } from '../backend/allocate.ts';
import { requireLiveBand } from '../core/bands.ts';
import { DTYPES, type DType, type TypedArray } from '../core/dtype.ts';
import { footprintOf, isNonDense, type NonDense } from '../core/store.ts';
import { requireLive, type Strided } from '../core/strided.ts';
import { detached, isShared } from '../core/typed-array.ts';
import { describeStorage, type Region, regionIn, type SentStorage } from './sent-storage.ts';
import { ViewGatherer } from './view-gatherer.ts';

const BYTES_PER_SLICE = 2 ** 18;
/** A copy starts on a multiple of this in its buffer, which keeps elements of every size aligned. */
const WORD = Float64Array.BYTES_PER_ELEMENT;

/** Regions of one buffer that overlap or touch, and the bytes that they cover. */
interface ByteRange {
  readonly start: number;
  end: number;
  readonly regions: Region[];
}

/** Collects the operands of one job. */
export class Payload {
  private readonly regions = new Map<ArrayBufferLike, Map<string, Region>>();
  /** The buffers that this payload allocated, which need no further copy. */
  private readonly own = new Set<ArrayBufferLike>();
  private readonly gatherer: ViewGatherer;

  constructor(private readonly caller: string) {
    this.gatherer = new ViewGatherer(caller);
  }

  /** Describes an operand. The description is complete once `finish` has run. */
  *add(operand: Strided | NonDense): Generator<void, SentStorage> {
    if (isNonDense(operand) && operand.kind === 'structured') requireLiveBand(this.caller, operand);
    else requireLive(this.caller, footprintOf(operand));
    const gathered = isNonDense(operand) ? undefined : yield* this.gatherer.gathered(operand);
    if (gathered !== undefined) this.own.add(gathered.memory.data.buffer);
    return describeStorage(gathered ?? operand, this.regionOf.bind(this));
  }

  /** Copies what has to be copied, each byte once, and gives the buffers to transfer. */
  *finish(): Generator<void, ArrayBuffer[]> {
    for (const [buffer, regions] of this.regions) {
      if (isShared(buffer) || this.own.has(buffer)) continue;
      for (const range of mergedRanges([...regions.values()])) yield* this.copy(buffer, range);
    }
    // None of them is shared.
    return [...this.own] as ArrayBuffer[];
  }

  private regionOf(dtype: DType, data: TypedArray, first: number, size: number): Region {
    const region = regionIn(dtype, data, first, size);
    const known = this.regions.get(region.buffer) ?? new Map<string, Region>();
    this.regions.set(region.buffer, known);
    const key = `${dtype} ${region.byteOffset} ${size}`;
    if (!known.has(key)) known.set(key, region);
    return known.get(key) ?? region;
  }

  private *copy(source: ArrayBufferLike, { start, end, regions }: ByteRange): Generator<void, void> {
    const { buffer, byteOffset } = allocate(this.caller, 'float64', Math.ceil((end - start) / WORD));
    const shift = byteOffset - start;
    for (let at = start; at < end; at += BYTES_PER_SLICE) {
      if (source.byteLength < end) throw detached(this.caller);
      const length = Math.min(BYTES_PER_SLICE, end - at);
      new Uint8Array(buffer, at + shift, length).set(new Uint8Array(source, at, length));
      yield;
    }
    this.own.add(buffer);
    for (const region of regions) {
      region.buffer = buffer;
      region.byteOffset += shift;
    }
  }
}

function mergedRanges(regions: Region[]): ByteRange[] {
  const ranges: ByteRange[] = [];
  for (const region of regions.sort((a, b) => a.byteOffset - b.byteOffset)) {
    const start = region.byteOffset - (region.byteOffset % WORD);
    const end = region.byteOffset + region.size * DTYPES[region.dtype].bytes;
    const last = ranges.at(-1);
    if (last === undefined || start > last.end) {
      ranges.push({ start, end, regions: [region] });
    } else {
      last.end = Math.max(last.end, end);
      last.regions.push(region);
    }
  }
  return ranges;
}
