import * as lw from '../../../lib/index.ts';
import { Fences } from '../fence.ts';

/** What a caller's own code throws. */
export class Tantrum extends Error {}

/** What a getter, a trap or a callback does behind the back of the call that reached it. */
export const MISCHIEF = {
  nothing() {},
  throws() {
    throw new Tantrum();
  },
  detaches({ buffers, containers }: Scene) {
    const owned = containers.map((container) => container.data.buffer);
    for (const buffer of [...buffers, ...owned])
      if (buffer instanceof ArrayBuffer && buffer.byteLength > 0)
        structuredClone(buffer, { transfer: [buffer] });
  },
  shrinks({ buffers, lists, containers }: Scene) {
    for (const buffer of buffers) if (buffer.resizable && buffer.byteLength > 0) buffer.resize(8);
    for (const list of lists) list.length >>= 1;
    for (const container of containers) resize(container, 1).shrinkToFit?.();
  },
  grows({ lists, containers, n }: Scene) {
    for (const list of lists) list.push(list[0]);
    for (const container of containers) resize(container, n + 9);
  },
  reenters({ n }: Scene) {
    const x = lw.Vector.full(n, 2);
    lw.solve(lw.identity(n).mul(2), x.mul(x).add(x.sum()));
  },
};

function resize(container, size: number) {
  const isGeneral = container instanceof lw.MatrixExpression && !('triangle' in container);
  return isGeneral ? container.resize(size, size) : container.resize(size);
}

/** The values of one input, which share a size and a dtype so that most of them fit together. */
export class Scene {
  readonly fences = new Fences();
  readonly buffers: ArrayBufferLike[] = [];
  readonly lists: unknown[][] = [];
  readonly containers = [];
  /** Whether a value has been made that only pretends to be of its type, or has been changed in mid-call. */
  isForged = false;
  /** Whether a function of the caller's has run. */
  hasCalledBack = false;
  latest: unknown;
  private patience: number;

  constructor(
    readonly n: number,
    readonly dtype: lw.DType,
    private readonly mischief: keyof typeof MISCHIEF,
    patience: number,
  ) {
    this.patience = patience;
  }

  /** Gives `value`. On one of the calls the mischief comes first. */
  trap<T>(value: T): T {
    this.hasCalledBack = true;
    if (this.patience-- !== 0) return value;
    try {
      MISCHIEF[this.mischief](this);
    } catch (error) {
      if (!(error instanceof lw.LanewiseError)) throw error;
    }
    return value;
  }

  /** `object`, with a getter in place of one property. */
  withGetter<T>(object: T, key: PropertyKey): T {
    const value = object[key];
    return Object.defineProperty(object, key, {
      get: () => this.trap(value),
      set() {},
      enumerable: true,
      configurable: true,
    });
  }

  proxy<T extends object>(target: T): T {
    return new Proxy(target, { get: (_, key) => this.trap(target[key]) });
  }

  forged<T>(value: T): T {
    this.isForged = true;
    return value;
  }

  list(length = this.n, at = (i: number): unknown => i % 3): unknown[] {
    this.lists.push(Array.from({ length }, (_, i) => at(i)));
    return this.lists.at(-1);
  }

  /** A positive definite matrix, with one diagonal on each side. */
  rows(): unknown[] {
    return this.list(this.n, (i) => this.list(this.n, (j) => [4, 1][Math.abs(i - j)] ?? 0));
  }

  /** A TypedArray of the scene's dtype, or of its parts. */
  array(length = this.n, buffer: 'fixed' | 'resizable' | 'shared' = 'fixed') {
    const { data } = lw.Vector.generate(length, (i) => (i % 3) + 1, this.dtype);
    return this.fenced(this.dtype.startsWith('complex') ? data.subarray(0, length) : data, buffer);
  }

  fenced(array, kind = 'fixed') {
    const bytes = Fences.roomFor(array);
    const options = kind === 'resizable' ? { maxByteLength: bytes } : undefined;
    this.buffers.push(kind === 'shared' ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes, options));
    return this.fences.around(array, this.buffers.at(-1));
  }

  /** A container of the class `Kind` that the mischief can reach. */
  container(Kind, source, options = {}) {
    const container = Kind.from(source, { dtype: this.dtype, ...options });
    if ('data' in container && 'resize' in container) this.containers.push(container);
    return container;
  }

  vector(Kind = lw.Vector, options = {}) {
    return this.container(Kind, this.list(), options);
  }

  matrix(Kind = lw.Matrix, options = {}) {
    return this.container(Kind, this.rows(), options);
  }
}
