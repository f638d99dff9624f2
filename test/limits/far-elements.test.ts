// Small views whose elements lie on both sides of position 2^31, and of byte 2^32, in memory that is otherwise never
// touched. Each must give what a compact copy gives.
import { totalmem } from 'node:os';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import * as blas from '../../lib/compat/blas/index.ts';
import * as lw from '../../lib/index.ts';
import { describeBackends } from '../support/backends.ts';

const LENGTH = 2 ** 31 + 2 ** 28;
const ORDER = 70;
const PITCH = Math.floor((LENGTH - ORDER) / (ORDER - 1));

// A system may refuse to promise more memory than it has.
describe.runIf(totalmem() > 12 * 2 ** 30)('in an array of 9 GB', () => {
  let data: Float32Array;
  beforeAll(() => {
    data = new Float32Array(LENGTH);
  });
  afterAll(() => {
    data = new Float32Array(0);
  });

  const element = (i: number, j: number) => (i === j ? 4 * ORDER : ((i * j + i + j) % 7) - 3);
  const near = () => lw.Matrix.generate(ORDER, ORDER, element, 'float32');
  function far() {
    for (let i = 0; i < ORDER; i++) for (let j = 0; j < ORDER; j++) data[i * PITCH + j] = element(i, j);
    return lw.stridedSpan({ data, shape: [ORDER, ORDER], stride: [PITCH, 1], offset: 0 });
  }
  const last = (a) => a.row(ORDER - 1);
  const backwards = lw.strided(ORDER - 1, -1, ORDER);
  const sparse = lw.CompressedMatrix.from(near());
  const band = lw.asBanded(near(), { lower: 2, upper: 1 });

  const CALLS = {
    formulas: (a) => a.mul(lw.transpose(a)).add(a.view(backwards, backwards)),
    folds: (a) =>
      a
        .sum({ axis: 0 })
        .add(a.max({ axis: 1 }))
        .add(a.sum() + a.norm1() + a.diagonal().argmax()),
    barriers: (a) =>
      last(a)
        .cumsum()
        .take([69, 0])
        .add(last(a).filter(last(a).gt(0)).sum() + last(a).indexOf(4 * ORDER)),
    'overlapping writes': (a) => lw.assign(a, lw.transpose(a.view(backwards, lw.range(0, ORDER))).add(1)),
    products: (a) => lw.matmul(a, lw.transpose(a)).add(lw.matmul(a, a)),
    'products with vectors': (a) => lw.matmul(a, a.column(1)).add(lw.matmul(last(a), a)),
    'a product in place': (a) => lw.addAssign(a, lw.matmul(near(), near())),
    'sparse products': (a) => lw.assign(a, lw.matmul(sparse, a).add(lw.matmul(a, sparse))),
    'banded products': (a) =>
      lw.matmul(band, a).add(lw.matmul(lw.asBanded(a, { lower: 1, upper: 3 }), near())),
    'symmetric products': (a) => lw.matmul(lw.asSymmetric(a, { triangle: 'lower' }), last(a)),
    compression: (a) => lw.CompressedMatrix.from(a),
    solves: (a) => lw.solveTriangular(near(), a, { triangle: 'lower', inPlace: true }),
    factors: (a) => lw.solve(a, last(a)),
    rotations: (a) => {
      lw.rotatePlane(a.column(0), a.column(1), 0.5, 0.25);
      return a;
    },
  };

  describeBackends('a view', (it) => {
    for (const [name, call] of Object.entries(CALLS)) {
      it(`takes part in ${name}`, () => {
        expect(lw.sub(call(far()), call(near())).maxAbs()).toBeLessThan(1e-5);
      });
    }

    it('is written where a plain index finds it', () => {
      far().addAssign(1);
      expect(data[(ORDER - 1) * PITCH + 3]).toBe(element(ORDER - 1, 3) + 1);
    });

    it('serves the BLAS routines', () => {
      far();
      const product = (a: Float32Array, pitch: number) =>
        blas.sgemv(
          'row-major',
          'transpose',
          ORDER,
          ORDER,
          1,
          a,
          pitch,
          a,
          pitch,
          0,
          new Float32Array(ORDER),
          1,
        );
      expect(product(data, PITCH)).toEqual(product(near().data, ORDER));
    });
  });

  it('a view goes to a worker', async () => {
    expect(await lw.evalAsync(() => last(far()).sum())).toBe(last(near()).sum());
  });
});

it('a size that no memory or index can hold is refused by name', () => {
  const limit = expect.objectContaining({ name: 'LanewiseError', code: 'LIMIT' });
  for (const make of [
    () => lw.Vector.zeros(2 ** 52),
    () => lw.Vector.zeros(1).resize(2 ** 52),
    () => lw.Matrix.zeros(2 ** 26, 2 ** 26),
    () => lw.SymmetricMatrix.zeros(2 ** 26),
    () => lw.BandedMatrix.zeros(2 ** 50, 2 ** 50, { lower: 1, upper: 1 }),
    () => lw.CompressedVector.zeros(2 ** 31),
    () => lw.CoordinateMatrix.zeros(1, 2 ** 31),
    () => lw.MappedMatrix.zeros(2 ** 31, 1),
  ]) {
    expect(make, String(make)).toThrow(limit);
  }
});
