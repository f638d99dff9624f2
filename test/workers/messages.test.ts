import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { describe, expect, it } from 'vitest';
import * as lw from '../../lib/index.ts';
import { root } from '../../tools/build/paths.ts';
import { expectError } from '../support/assertions.ts';

const { toMessage, fromMessage, Matrix, Vector, range, strided } = lw;
const shared = true;
const lower = [
  [1, 0, 0],
  [2, 1, 0],
  [0, 3, 1],
];
const symmetric = [
  [1, 2],
  [2, 3],
];
const dense = () => Matrix.from(lower, { shared });
const sparse = () => lw.CompressedMatrix.from(lower, { shared });

/** The class that arrives, and a way to make the container. Element 0, or (1, 0), is stored in each. */
const KINDS = [
  ['Span', () => Vector.from([1, 2, 3], { shared }).reserve(100)],
  ['Span', () => lw.FixedVector.from([1n, 2n], { shared })],
  ['Span', () => Vector.from([1, 2, 3], { shared, dtype: 'complex64' }).view(strided(2, -2, 2))],
  ['Span', () => lw.span(new Int16Array(new SharedArrayBuffer(10), 2, 3))],
  ['Span', () => dense().column(1)],
  ['Matrix', dense],
  ['Matrix', () => Matrix.from(lower, { shared, order: 'column-major', dtype: 'float32' })],
  ['MatrixSpan', () => lw.FixedMatrix.from(lower, { shared })],
  ['MatrixSpan', () => dense().view(range(1, 3), strided(2, -1, 2))],
  ['TriangularMatrix', () => lw.TriangularMatrix.from(lower, { shared, unitDiagonal: true })],
  [
    'SymmetricMatrix',
    () => lw.SymmetricMatrix.from(symmetric, { shared, triangle: 'upper', order: 'column-major' }),
  ],
  ['HermitianMatrix', () => lw.HermitianMatrix.from(symmetric, { shared, dtype: 'complex128' })],
  ['BandedMatrix', () => lw.BandedMatrix.from(lower, { shared })],
  ['CompressedMatrix', sparse],
  [
    'CompressedMatrix',
    () => lw.CompressedMatrix.fromArrays(2, 2, [0, 1, 1], [1], [5], { shared, order: 'column-major' }),
  ],
  ['CompressedVector', () => lw.CompressedVector.from([4, 0, 5], { shared })],
  ['CompressedVector', () => lw.CompressedVector.fromArrays(9, [0], [4], { shared })],
];

const placeIn = (container) => (container.rows === undefined ? [0] : [1, 0]);
const sent = (container) => fromMessage(structuredClone(toMessage(container)));

describe('a container in a message', () => {
  it.each(KINDS)('arrives as a %s with the same elements (%#)', (name, make) => {
    const container = make();
    const received = sent(container);
    expect([received.constructor.name, received.dtype, received.order]).toEqual([
      name,
      container.dtype,
      container.order,
    ]);
    expect(received.toArray()).toEqual(container.toArray());
  });

  it('is written by a worker, and its sender sees that', async () => {
    const containers = KINDS.map(([, make]) => make());
    const code = `
      const { workerData } = require('node:worker_threads');
      const { fromMessage } = require(workerData.path);
      for (const [message, place] of workerData.jobs) {
        const container = fromMessage(message);
        container.set(...place, container.dtype === 'int64' ? 77n : 77);
      }`;
    const jobs = containers.map((container) => [toMessage(container), placeIn(container)]);
    await once(new Worker(code, { eval: true, workerData: { path: `${root}/dist/index.js`, jobs } }), 'exit');
    for (const container of containers) {
      const value = container.get(...placeIn(container));
      expect(Number(value.re ?? value)).toBe(77);
    }
  });

  it('stays read-only or empty, and cannot be resized', () => {
    expect(sent(Vector.zeros(2, { shared }).asReadonly()).set).toBeUndefined();
    expect(sent(Matrix.zeros(0, 3, { shared })).cols).toBe(3);
    expect(sent(Vector.zeros(0, { shared })).length).toBe(0);
    expectError('STRUCTURE', () => sent(dense()).resize(1, 1));
  });
});

describe('toMessage', () => {
  it('refuses memory that is not shared', () => {
    const grown = sparse();
    grown.set(0, 2, 1);
    for (const container of [Vector.of(1), lw.BandedMatrix.from(lower), grown])
      expectError('ARGUMENT', () => toMessage(container), /shared: true/);
  });

  it('refuses what has no memory of its own to share', () => {
    for (const other of [
      undefined,
      [1],
      dense().add(1),
      sparse().row(0),
      lw.asTriangular(dense()),
      lw.MappedMatrix.zeros(1, 1),
    ])
      expectError('ARGUMENT', () => toMessage(other), /expected a dense/);
  });
});

describe('fromMessage', () => {
  it('refuses what is no message', () => {
    for (const other of [
      null,
      1,
      {},
      dense(),
      { lanewise: 'toString' },
      JSON.parse(JSON.stringify(toMessage(dense()))),
    ])
      expectError('ARGUMENT', () => fromMessage(other));
  });

  it('refuses indices that are out of order or out of range', () => {
    for (const [name, at, value] of [
      ['indices', 2, 0],
      ['indices', 4, 3],
      ['indices', 0, -1],
      ['indptr', 1, 9],
      ['indptr', 2, 0],
      ['indptr', 3, 4],
    ]) {
      const message = toMessage(sparse());
      const { buffer, byteOffset } = message.storage[name];
      new Int32Array(buffer, byteOffset)[at] = value;
      expectError('ARGUMENT', () => fromMessage(message), /indices/);
    }
  });

  it('refuses a layout that reaches outside its memory', () => {
    for (const change of [{ offset: 1 }, { colStride: -1 }, { cols: 4 }]) {
      const message = toMessage(Vector.zeros(3, { shared }));
      expectError(
        'ARGUMENT',
        () => fromMessage({ ...message, storage: { ...message.storage, ...change } }),
        /outside/,
      );
    }
  });

  it('gives a LanewiseError or a container that can be read, whichever field is damaged', () => {
    const damages = (part) =>
      Object.entries(part).flatMap(([key, field]) =>
        [
          undefined,
          -1,
          0.5,
          1,
          2 ** 40,
          'int8',
          ...(field?.constructor === Object ? damages(field) : []),
        ].map((value) => ({ ...part, [key]: value })),
      );
    for (const message of KINDS.flatMap(([, make]) => damages(toMessage(make())))) {
      let container: lw.Shareable;
      try {
        container = fromMessage(message);
      } catch (error) {
        expect(error).toBeInstanceOf(lw.LanewiseError);
        continue;
      }
      const last = (container.rows === undefined ? [container.length] : [container.rows, container.cols]).map(
        (n) => n - 1,
      );
      expect(container.get(...last)).toBeDefined();
    }
  });
});

it('a container over a Uint8ClampedArray still clamps where it arrives', () => {
  const pixels = new Uint8ClampedArray(new SharedArrayBuffer(3));
  for (const container of [
    lw.span(pixels),
    lw.Matrix.wrap(pixels, 1, 3),
    lw.SymmetricMatrix.wrap(pixels, 2),
  ]) {
    pixels.fill(0);
    lw.assign(lw.fromMessage(structuredClone(lw.toMessage(container))), 300);
    expect([...pixels]).toEqual([255, 255, 255]);
  }
});
