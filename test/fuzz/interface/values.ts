// What is passed to the public functions. Each value is made anew for a scene, and a failure prints its maker.
import * as lw from '../../../lib/index.ts';
import type { Scene } from './scene.ts';

export type Maker = (s: Scene) => unknown;

/** No memory holds this many elements, and no loop gets through them. */
const HUGE = 2 ** 50;
/** The same holds for a square of this order, though not for one of its rows. */
const WIDE = 2 ** 19;

export const VECTORS: Maker[] = [
  (s) => s.array(),
  (s) => s.array(s.n, 'resizable'),
  (s) => s.array(s.n, 'shared'),
  (s) => s.fenced(new Uint8ClampedArray(s.n)),
  (s) => s.list(),
  (s) => s.withGetter(s.list(), s.n >> 1),
  (s) => s.proxy(s.list()),
  (s) => s.vector(),
  (s) => s.vector(lw.Vector, { shared: true, maxLength: s.n + 1 }),
  (s) => s.vector(lw.FixedVector),
  (s) => s.vector(lw.CompressedVector),
  (s) => s.vector(lw.CoordinateVector),
  (s) => s.vector(lw.MappedVector, { map: lw.SortedMap }),
  (s) => s.vector().view(lw.strided(s.n - 1, -1, s.n)),
  (s) => lw.span(s.array(1)).view(lw.strided(0, 0, s.n)),
  (s) => lw.span(s.array(s.n, 'resizable')).asReadonly(),
  (s) => s.vector().add(s.array()),
  (s) => s.vector().ne(s.array()),
  (s) => s.vector().map((x) => s.trap(x)),
  (s) => s.vector().filter((x) => s.trap(x)),
  (s) => s.matrix(lw.CompressedMatrix).diagonal(),
  (s) => s.matrix(lw.SymmetricMatrix).column(0),
  (s) => s.matrix().matmul(s.vector()),
];

export const MATRICES: Maker[] = [
  (s) => s.rows(),
  (s) => s.withGetter(s.rows(), s.n >> 1),
  (s) => s.matrix(),
  (s) => s.matrix(lw.Matrix, { order: 'column-major', shared: true }),
  (s) => s.matrix(lw.FixedMatrix),
  (s) => lw.Matrix.wrap(s.array(2 * s.n, 'resizable'), s.n, 2),
  (s) => s.matrix().view(lw.strided(0, 0, s.n), lw.strided(s.n - 1, -1, s.n)),
  (s) => s.matrix(lw.CompressedMatrix, { shared: true }),
  (s) => s.matrix(lw.CompressedMatrix, { order: 'column-major' }),
  (s) => s.matrix(lw.CoordinateMatrix),
  (s) => s.matrix(lw.MappedMatrix).transpose(),
  (s) => s.matrix(lw.SymmetricMatrix),
  (s) => s.matrix(lw.HermitianMatrix, { triangle: 'upper' }),
  (s) => s.matrix(lw.BandedMatrix),
  (s) => s.container(lw.TriangularMatrix, lw.asTriangular(s.matrix())),
  (s) => lw.asSymmetric(s.matrix()),
  (s) => s.matrix().map((x) => s.trap(x)),
  (s) => s.matrix(lw.CompressedMatrix).mul(s.matrix()),
  (s) => s.matrix().matmul(s.matrix(lw.BandedMatrix)),
  (s) => lw.identity(s.n, s.dtype),
  (s) => lw.broadcastRows(s.vector(), s.n),
];

/** Operands that take no memory, and so may have any size. */
export const VAST: Maker[] = [
  (s) => s.vector().view(lw.strided(0, 0, HUGE)),
  (s) => s.vector(lw.CompressedVector).view(lw.strided(0, 0, HUGE)),
  (s) => lw.scalarVector(HUGE, 1, s.dtype),
  () => lw.unitVector(HUGE, 1),
  (s) => lw.scalarMatrix(s.n, HUGE, 1, s.dtype),
  (s) => lw.scalarMatrix(WIDE, WIDE, 1, s.dtype),
  () => lw.zeroMatrix(WIDE, WIDE),
  (s) => lw.broadcastRows(s.vector(), HUGE),
  (s) => s.matrix().view(lw.strided(0, 0, WIDE), lw.strided(0, 0, WIDE)),
  (s) => s.matrix().view(lw.strided(0, 0, HUGE), lw.range(0, s.n)),
  (s) => s.matrix(lw.BandedMatrix).view(lw.range(0, s.n), lw.strided(0, 0, HUGE)),
  (s) => lw.Matrix.zeros(HUGE, 0, s.dtype),
  (s) => lw.Matrix.zeros(0, HUGE, s.dtype),
  () => lw.BandedMatrix.zeros(0, HUGE),
  () => lw.BandedMatrix.zeros(1, HUGE),
  () => new Array(2 ** 32 - 1),
];

/** Sizes near 2^32 are left out: those are valid, and take gigabytes. */
export const NUMBERS: Maker[] = [
  (s) => s.n,
  (s) => s.n - 1,
  (s) => s.n + 1,
  () => 0,
  () => 1,
  () => 2,
  () => -1,
  () => -0,
  () => 0.5,
  () => Number.NaN,
  () => Infinity,
  () => -Infinity,
  () => HUGE,
  () => -HUGE,
  () => Number.MAX_SAFE_INTEGER,
  () => Number.MAX_VALUE,
  () => 1n,
  () => -(2n ** 2000n),
  () => true,
  () => ({ re: 1, im: -2 }),
  (s) => s.withGetter({ re: 1, im: 2 }, 'im'),
];

export const OTHERS: Maker[] = [
  (s) => s.latest,
  (s) => s.dtype,
  () => 'int16',
  () => 'js',
  () => 'npz',
  () => 'mtx',
  () => '[2](1,2)',
  (s) => lw.range(0, s.n),
  (s) => lw.strided(s.n - 1, -1, s.n),
  () => lw.strided(0, 0, HUGE),
  () => lw.strided(0, HUGE, 1),
  (s) => (x) => s.trap(x),
  (s) => () => s.trap(1),
  (s) => (a, b) => s.trap(lw.add(a, b ?? 1)),
  (s) => () => s.trap(s.array()),
  () => () => undefined,
  (s) => ({
    *[Symbol.iterator]() {
      for (const x of s.list()) yield s.trap(x);
    },
  }),
  (s) =>
    new Map([
      ['a', s.vector()],
      [1, 2],
    ]),
  (s) => s.withGetter({ a: s.vector(), b: s.matrix() }, 'b'),
  (s) => s.array(0),
  (s) => s.array(s.n + 1),
  (s) => [s.list(), s.list(s.n + 1)],
  (s) => [1, 2n, s.vector()],
  (s) => s.list(1, () => s.lists),
  (s) => lw.lu(s.matrix()),
  (s) => lw.qr(s.matrix()),
  (s) => lw.cholesky(s.matrix(lw.BandedMatrix)),
  () => lw.compile((a, b) => a.mul(b).add(a.sum())),
  () => lw.compile((a) => a.normInf()),
  () => lw.accelerate((a, b = 1) => (a > b ? a : -b), { strict: true }),
  () => new lw.SortedMap(),
  (s) => lw.toMessage(s.matrix(lw.Matrix, { shared: true })),
];

export const JUNK: Maker[] = [
  () => undefined,
  () => null,
  () => '',
  () => '1',
  () => '__proto__',
  () => Symbol('symbol'),
  () => ({}),
  () => Object.create(null),
  () => new Date(),
  () => new Array(3),
  () => new ArrayBuffer(8),
  () => new DataView(new ArrayBuffer(8)),
  () => Promise.resolve(1),
  () => Object.freeze([1, 2]),
  (s) => Object.seal(s.list().slice()),
  (s) => ({ valueOf: () => s.trap(1), length: HUGE }),
  (s) => {
    const array = s.array().slice();
    structuredClone(array.buffer, { transfer: [array.buffer] });
    return array;
  },
];

/** These pretend to be what they are not. The engine's own TypeError is a fair answer to them. */
export const FORGERIES: Maker[] = [
  (s) => s.forged(s.proxy(s.array())),
  (s) => s.forged(s.proxy(s.vector())),
  (s) => s.forged(s.proxy(s.matrix(lw.CompressedMatrix))),
  (s) => s.forged(Object.create(lw.Matrix.prototype)),
  (s) => s.forged(Object.create(Float64Array.prototype)),
  (s) => s.forged(Object.defineProperty(s.array(), 'length', { value: s.n + 1000 })),
  (s) => s.forged(Object.defineProperty(s.array(), 'length', { value: HUGE })),
  (s) => s.forged(Object.defineProperty(s.array(), 'byteOffset', { value: 0 }).subarray(0)),
  (s) => s.forged(s.withGetter(s.array(s.n, 'resizable'), 'length')),
  (s) => s.forged(new Proxy([], { get: (list, key) => (key === 'length' ? HUGE : (list[key] ?? 1)) })),
  (s) => s.forged(Object.assign(lw.range(0, 1), { count: HUGE, step: 0.5 })),
  (s) => {
    const { proxy, revoke } = Proxy.revocable([], {});
    revoke();
    return s.forged(proxy);
  },
];

/** Each option, with values that suit it. */
export const OPTIONS: Record<string, Maker[]> = {
  axis: [() => 0, () => 1],
  dtype: [(s) => s.dtype, () => 'complex64'],
  order: [() => 'column-major'],
  triangle: [() => 'lower', () => 'upper'],
  side: [() => 'right'],
  mode: [() => 'complete'],
  precision: [() => 'float32'],
  distribution: [() => 'normal'],
  format: [() => 'npy', () => 'ublas'],
  map: [() => lw.SortedMap],
  signal: [() => new AbortController().signal],
  initial: VECTORS,
  preconditioner: [...MATRICES, (s) => (x) => s.trap(x)],
  onIteration: [(s) => () => s.trap(0)],
  ...Object.fromEntries(
    'precise shared preserve inPlace unitDiagonal strict reverse all endpoint equalNaN compress'
      .split(' ')
      .map((key) => [key, [() => true, () => false]]),
  ),
  ...Object.fromEntries(
    'ddof maxLength lower upper indexBase seed low high std restart tolerance floor rtol'
      .split(' ')
      .map((key) => [key, NUMBERS]),
  ),
};
