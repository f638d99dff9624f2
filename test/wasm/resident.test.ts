// Arrays that stay in the module's memory between calls.
import { afterEach, expect, it, vi } from 'vitest';
import { withResident } from '../../lib/backend/resident.ts';
import { wasmBackend } from '../../lib/backend/wasm/backend.ts';
import { Heap } from '../../lib/backend/wasm/heap.ts';
import { Engine } from '../../lib/backend/wasm/instance.ts';
import { loadWasm } from '../../lib/backend/wasm/load.ts';
import { compileModule } from '../../lib/backend/wasm/module.ts';
import { residentLimit } from '../../lib/backend/wasm/resident.ts';
import * as lw from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { plainProduct } from '../support/product-jobs.ts';
import { draw, expectExact, matrix, PRODUCT_DTYPES } from '../support/products.ts';

const usualLimit = residentLimit.bytes;
afterEach(() => {
  residentLimit.bytes = usualLimit;
  vi.restoreAllMocks();
});

function start() {
  const engine = new Engine(compileModule());
  return { engine, backend: wasmBackend(engine) };
}

/** Runs a product on resident copies of its matrices, after `meanwhile`. */
function expectResidentProduct(backend, job, meanwhile = () => {}) {
  expectExact(job, ['wasm'], () => {
    const [out, a, b] = [job.out, job.terms[0].a, job.terms[0].b].map(backend.makeResident);
    meanwhile();
    backend.routines.multiply({ out: out.storage, terms: [{ alpha: 1, a: a.storage, b: b.storage }] });
    out.copyBack();
    for (const copy of [out, a, b]) copy.release();
  });
}

it.each(PRODUCT_DTYPES)(
  'a routine uses resident matrices of %s in place, whatever their layouts',
  (dtype) => {
    const { engine, backend } = start();
    const stage = vi.spyOn(engine.instance, 'stage');
    for (const storage of ['rows', 'columns', 'spread', 'reversed']) {
      const [out, a, b] = [
        matrix(dtype, 70, 67, storage),
        matrix(dtype, 70, 9, storage),
        matrix(dtype, 9, 67, storage),
      ];
      expectResidentProduct(backend, { out, terms: [{ alpha: 1, a, b }] });
    }
    expect(stage.mock.calls.map(([bytes]) => bytes < 1024)).toEqual([true, true, true, true]);
    expect(engine.instance.residentBytes).toEqual([0, 0, 0, 0]);
  },
);

it('a resident matrix keeps its elements when the memory grows, and when the instance is replaced', () => {
  const { engine, backend } = start();
  const first = engine.instance;
  expectResidentProduct(backend, plainProduct('float64', [5, 6, 7]), () => first.stage(2 ** 23));
  const misfit = { ...plainProduct('float64', [3, 4, 5]), out: matrix('float64', 2, 2) };
  expectResidentProduct(backend, plainProduct('float64', [5, 6, 7]), () =>
    expectError('ARGUMENT', () => backend.routines.multiply(misfit)),
  );
  expect(engine.instance).not.toBe(first);
});

it('the binding refuses a view that leaves its resident array', () => {
  const { backend } = start();
  const { storage } = backend.makeResident(matrix('float64', 4, 4));
  expectError('ARGUMENT', () => backend.routines.norm1({ ...storage, rows: 5 }, false), /outside its memory/);
});

it('no more than the limit is resident, and what is released can be used again', () => {
  const { backend } = start();
  residentLimit.bytes = 1000;
  const a = matrix('float64', 10, 10);
  const copy = backend.makeResident(a);
  expect(backend.makeResident(a)).toBeUndefined();
  copy.release();
  expect(backend.makeResident(a)).toBeDefined();
});

it('work that throws leaves nothing resident', () => {
  const failing = () => {
    throw new Error('stopped');
  };
  expect(() => lw.withBackend('wasm', () => withResident([matrix('float64', 9, 9)], failing))).toThrow(
    'stopped',
  );
  expect(Math.max(...loadWasm().engine.instance.residentBytes)).toBe(0);
});

it.each(['lu', 'cholesky', 'qr'])(
  '%s copies far less with a resident matrix, and solves either way',
  (name) => {
    const n = 200;
    const noise = lw.Matrix.generate(n, n, () => draw(3) - 1);
    const A = lw.Matrix.generate(n, n, (i, j) => (i === j ? 3 * n : noise.get(i, j) + noise.get(j, i)));
    const x = lw.Vector.generate(n, (i) => (i % 7) - 3);
    const b = lw.withBackend('js', () => A.matmul(x).eval());
    const move = vi.spyOn(Heap.prototype, 'move');
    const [resident, staged] = [usualLimit, 0].map((bytes) =>
      lw.withBackend('wasm', () => {
        residentLimit.bytes = bytes;
        move.mockClear();
        const factors = lw[name](A);
        const copied = move.mock.calls.reduce((total, call) => total + call[4] * call[5], 0);
        expect(factors.solve(b).sub(x).abs().max()).toBeLessThan(1e-12);
        return copied;
      }),
    );
    expect(resident).toBeLessThan(0.75 * staged);
  },
);
