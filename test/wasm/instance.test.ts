// Each test has a wasm back end of its own, to watch its memory and to break it.
import { expect, it } from 'vitest';
import type { Program } from '../../lib/backend/common/program.ts';
import { wasmBackend } from '../../lib/backend/wasm/backend.ts';
import { Engine } from '../../lib/backend/wasm/instance.ts';
import { compileModule } from '../../lib/backend/wasm/module.ts';
import { wholeOf } from '../../lib/core/strided.ts';
import * as lw from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { plainProduct } from '../support/product-jobs.ts';
import { expectExact, matrix } from '../support/products.ts';

const instantiate = compileModule();
const at = (space, index) => ({ space, index, dtype: 'float64' });
const vector = (data) => wholeOf('test', data, 'float64');

/** The sum of the squares of an array, in a program that claims so many registers. */
function sumOfSquares(registers = 1): Program {
  const square = (index) => ({
    name: 'mul',
    destination: at('register', index),
    sources: [at('array', 0), at('array', 0)],
  });
  const sum = { name: 'sum', destination: at('slot', 0), sources: [at('register', 0)] };
  const instructions = [...Array.from({ length: registers }, (_, index) => square(index)), sum];
  const passes = [{ firstArray: 0, arrayCount: 1, instructions }];
  return { arrays: ['float64'], slots: ['float64'], inputSlots: 0, resultSlot: 0, registers, passes };
}

function start() {
  const engine = new Engine(instantiate);
  const backend = wasmBackend(engine);
  const usual = backend.prepare(sumOfSquares());
  const run = (data, executable = usual) => {
    const slots = new Float64Array(2);
    executable.run([vector(data)], slots);
    return slots[0];
  };
  return { engine, backend, run };
}

it('a formula over 32 MB, and a product of it with a vector, take under 2 MB of the module', () => {
  const { engine, backend, run } = start();
  const data = new Float64Array(2 ** 22).fill(3);
  expect(run(data)).toBe(9 * 2 ** 22);
  const a = { ...vector(data), rank: 2, rows: 2048, cols: 2048, rowStride: 2048 };
  const [b, out] = [matrix('float64', 2048, 1, 'rows', () => 2), matrix('float64', 2048, 1)];
  backend.routines.multiply({ out, terms: [{ alpha: 1, a, b }] });
  expect(new Set(out.memory.data.subarray(1, 2049))).toEqual(new Set([6 * 2048]));
  expect(engine.instance.exports.memory.buffer.byteLength).toBeLessThan(2 ** 21);
});

it('a refusal is an ARGUMENT error that writes nothing, and programs loaded before it still run', () => {
  const { backend, run } = start();
  expect(run(Float64Array.of(3, 4))).toBe(25);
  const job = plainProduct('float64', [3, 4, 5]);
  const misfit = { ...job, terms: [{ ...job.terms[0], b: matrix('float64', 6, 4) }] };
  const before = job.out.memory.data.slice();
  for (let i = 0; i < 3; i++) {
    expectError(
      'ARGUMENT',
      () => backend.routines.multiply(misfit),
      /wasm: multiply: the shape of terms\[0\].b does not fit/,
    );
    expect(job.out.memory.data).toEqual(before);
    expect(run(Float64Array.of(5, 12))).toBe(169);
  }
  expectError('ARGUMENT', () =>
    run(Float64Array.of(1), backend.prepare({ ...sumOfSquares(), registers: 0 })),
  );
  expectExact(job, ['wasm'], () => backend.routines.multiply(job));
});

it('a program that needs more than the bound is a LIMIT error, and the next call works', () => {
  const { backend, run } = start();
  // Each register is 8 KB.
  expectError(
    'LIMIT',
    () => run(Float64Array.of(1), backend.prepare(sumOfSquares(2 ** 15))),
    /out of memory/,
  );
  expect(run(Float64Array.of(3, 4))).toBe(25);
});

it('a routine whose working memory would pass the bound runs in JavaScript', () => {
  const { backend } = start();
  const sparse = (value, index, cols) => ({
    ...{ kind: 'compressed', dtype: 'float64', rank: 2, rows: 1, cols, order: 'row-major' },
    ...{ indptr: Int32Array.of(0, 1), indices: Int32Array.of(index), values: vector(Float64Array.of(value)) },
  });
  // The kernel would sum in a dense line, at 24 bytes a place.
  const out = sparse(0, 0, 2 ** 24);
  backend.routines.fillSparseProduct(out, sparse(3, 0, 1), sparse(5, 77, 2 ** 24));
  expect([out.indices[0], out.values.memory.data[0]]).toEqual([77, 15]);
});

it('a formula of 300 operands in mixed layouts has the bits of a plain loop', () => {
  const n = 3000;
  const shared = new Float64Array(new SharedArrayBuffer(8 * 4 * n));
  for (let i = 0; i < shared.length; i++) shared[i] = 1 / (i + 1);
  const places = Array.from({ length: 300 }, (_, k) => [n + k, [1, -1, 2, 0][k % 4]]);
  const views = places.map(([first, step]) => lw.span(shared).view(lw.strided(first, step, n)));
  const expected = Array.from({ length: n }, (_, i) =>
    places.reduce((total, [first, step]) => total + shared[first + step * i], 0),
  );
  const formula = views.reduce((total, view) => total.add(view));
  expect(lw.withBackend('wasm', () => formula.toArray())).toEqual(expected);
  expect(lw.withBackend('wasm', () => formula.sum())).toBe(lw.withBackend('js', () => lw.sum(expected)));
});
