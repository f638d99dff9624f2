import assert from 'node:assert';

const FENCE = Buffer.alloc(256, 0xa5);

/** Arrays between known bytes, which show a write past either end. */
export class Fences {
  private readonly sides: { buffer: ArrayBufferLike; offset: number }[] = [];

  /** A copy of `array`. */
  around(array, buffer: ArrayBufferLike = new ArrayBuffer(Fences.roomFor(array))) {
    for (const offset of [0, FENCE.length + array.byteLength]) {
      new Uint8Array(buffer).set(FENCE, offset);
      this.sides.push({ buffer, offset });
    }
    const copy = new array.constructor(buffer, FENCE.length, array.length);
    copy.set(array);
    return copy;
  }

  /** The bytes that a buffer needs for `around`. */
  static roomFor(array: ArrayBufferView): number {
    return array.byteLength + 2 * FENCE.length;
  }

  /** Leaves out what has been detached or cut off. */
  assertIntact(): void {
    for (const { buffer, offset } of this.sides) {
      if (offset + FENCE.length > buffer.byteLength) continue;
      assert(FENCE.equals(new Uint8Array(buffer, offset, FENCE.length)), 'a write outside an array');
    }
  }
}
