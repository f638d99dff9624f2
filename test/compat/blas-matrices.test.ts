import { expect, test } from 'vitest';
import * as blas from '../../lib/compat/blas/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends, runs } from '../support/backends.ts';
import {
  chooser,
  cloned,
  firstDifference,
  randomCall,
  SIGNATURES,
  spelt,
  stdlibRoutine,
} from './blas-cases.ts';

const NAMES = Object.keys(SIGNATURES).flatMap((kind) => [`d${kind}`, `s${kind}`]);
const variant = (routine, hasOffsets) => (hasOffsets ? routine.ndarray : routine);

/** The same calls serve every back end. */
const CALLS = NAMES.map((name, seed) => {
  const pick = chooser(seed + 1);
  const calls = Array.from({ length: runs(36) }, (_, i) => {
    const hasOffsets = i % 2 === 1;
    return {
      hasOffsets,
      ...randomCall(
        name,
        hasOffsets,
        pick,
        i < 4 ? [67, 75] : i % 4 < 2 ? [0, 1, 2, 3, 5, 9] : [1, 21, 22, 27],
      ),
    };
  });
  return { name, calls };
});

describeBackends('BLAS levels 2 and 3', (it) => {
  for (const { name, calls } of CALLS) {
    it(`${name} gives what plain loops give, and touches nothing else`, () => {
      for (const { hasOffsets, args, target, expected } of calls) {
        const copies = cloned(args);
        const result = variant(blas[name], hasOffsets)(...copies);
        const isRight = (argument, i) =>
          argument === target
            ? result === copies[i] && firstDifference(result, expected) < 0
            : !ArrayBuffer.isView(argument) || firstDifference(copies[i], argument) < 0;
        expect(args.every(isRight), spelt(name, args)).toBe(true);
      }
    });
  }

  it('a zero on the diagonal gives an infinity and no error', () => {
    const flags = ['lower', 'no-transpose', 'non-unit'] as const;
    for (const n of [2, 30]) {
      const ones = (length) => new Float64Array(length).fill(1);
      const [A, AP] = [ones(n * n).fill(0, -1), ones((n * (n + 1)) / 2).fill(0, -1)];
      const solutions = [
        blas.dtrsv('row-major', ...flags, n, A, n, ones(n).fill(3, -1), 1),
        blas.dtpsv('row-major', ...flags, n, AP, ones(n).fill(3, -1), 1),
        blas.dtrsm('row-major', 'left', ...flags, n, 1, 1, A, n, ones(n).fill(3, -1), 1),
      ];
      for (const x of solutions) expect([...x]).toEqual([1, ...Array(n - 2).fill(0), Infinity]);
    }
  });

  it('an input that overlaps the output is read before it is written', () => {
    for (const n of [3, 70]) {
      const calls = [
        (A, C) => blas.dgemm('row-major', 'no-transpose', 'transpose', n, n, n, 1, A, n, A, n, 0, C, n),
        (A, C) => blas.dsyr2k('row-major', 'lower', 'transpose', n, n, 1, A, n, A, n, 1, C, n),
        (A, C) => blas.dtrmm('row-major', 'right', 'upper', 'transpose', 'unit', n, n, 1, A, n, C, n),
        (A, C) => blas.dtrsm('row-major', 'left', 'upper', 'transpose', 'unit', n, n, 2, A, n, C, n),
        (A, C) => blas.dspmv('row-major', 'lower', n, 1, A, A, 1, 0, C, 1),
        (A, C) => blas.dspr('row-major', 'lower', n, 1, A, 1, C),
      ];
      for (const call of calls) {
        const A = Float64Array.from({ length: n * n }, (_, i) => (i % 5) - 2);
        const apart = call(A, A.slice());
        expect(firstDifference(call(A, A), apart), String(call)).toBe(-1);
      }
    }
  });

  it('blocks of one array update each other, as in LAPACK', () => {
    const A = Float64Array.of(9, 1, 2, 3, 10, 20, 4, 30, 40);
    blas.dger.ndarray(2, 2, -1, A, 3, 3, A, 1, 1, A, 3, 1, 4);
    expect([...A]).toEqual([9, 1, 2, 3, 7, 14, 4, 26, 32]);
  });
});

test.each(NAMES.filter(stdlibRoutine))('%s agrees with @stdlib/blas', (name) => {
  const pick = chooser(7);
  for (let i = 0; i < runs(60); i++) {
    const call = randomCall(name, i % 2 === 1, pick, [1, 2, 3, 5, 9]);
    // Its gemm checks the wrong leading dimension for a conjugate transpose.
    const respelt = (flag) => (name.endsWith('gemm') && flag === 'conjugate-transpose' ? 'transpose' : flag);
    const args = call.args.map(respelt);
    const [ours, theirs] = [blas[name], stdlibRoutine(name)].map((routine) =>
      variant(routine, i % 2 === 1)(...cloned(args)),
    );
    expect(firstDifference(ours, theirs), spelt(name, args)).toBe(-1);
  }
});

test.each(NAMES)('%s refuses each bad argument, and changes nothing', (name) => {
  const pick = chooser(3);
  for (const hasOffsets of [false, true, true]) {
    const { args, target } = randomCall(name, hasOffsets, pick, [3, 4], { alpha: 2, beta: -0.5 });
    const before = target.slice();
    const routine = variant(blas[name], hasOffsets);
    for (const [i, argument] of args.entries()) {
      const refuses = (code, value) =>
        expectError(code, () => routine(...args.with(i, value)), new RegExp(`^${name}: `));
      if (ArrayBuffer.isView(argument)) {
        refuses('BOUNDS', argument.subarray(0, -1));
        refuses('DTYPE', new (name[0] === 'd' ? Float32Array : Float64Array)(argument));
      } else {
        refuses('ARGUMENT', typeof argument === 'string' ? 'N' : undefined);
      }
    }
    expect(firstDifference(target, before)).toBe(-1);
  }
});

test('sizes, leading dimensions and strides follow the rules of the BLAS', () => {
  const [A, x, y] = [new Float64Array(12), new Float64Array(4), new Float64Array(4)];
  const refuses = (call, message) => expectError('ARGUMENT', call, message);
  refuses(
    () => blas.dgemv('row-major', 'transpose', -1, 2, 1, A, 2, x, 1, 0, y, 1),
    /non-negative integer for M/,
  );
  refuses(() => blas.dgemv('row-major', 'transpose', 2, 3, 1, A, 2, x, 1, 0, y, 1), /at least 3 for LDA/);
  refuses(() => blas.dgemv('column-major', 'transpose', 3, 2, 1, A, 2, x, 1, 0, y, 1), /at least 3 for LDA/);
  refuses(
    () => blas.dgbmv('row-major', 'transpose', 3, 3, 1, 1, 1, A, 2, x, 1, 0, y, 1),
    /at least 3 for LDA/,
  );
  refuses(() => blas.dgemv('row-major', 'transpose', 2, 2, 1, A, 2, x, 0, 0, y, 1), /other than 0 for x/);
  refuses(() => blas.dger.ndarray(2, 2, 1, x, 1, 0, y, 1, 0, A, 1, 1, 0), /two elements of A the same index/);
  expectError('BOUNDS', () => blas.dger.ndarray(2, 2, 1, x, 1, 0, y, 1, 0, A, -2, 1, 1), /accesses A\[-1\]/);
  structuredClone(x.buffer, { transfer: [x.buffer] });
  expectError('DETACHED', () => blas.dgemv('row-major', 'transpose', 2, 2, 1, A, 2, x, 1, 0, y, 1));
});

test('a factor may repeat a row with a stride of 0, and a transpose may be its number in CBLAS', () => {
  const [A, x] = [Float64Array.of(1, 2), Float64Array.of(3, 4)];
  expect([...blas.dgemv.ndarray(111, 2, 2, 1, A, 0, 1, 0, x, 1, 0, 0, new Float64Array(2), 1, 0)]).toEqual([
    11, 11,
  ]);
  expect([...blas.dgemv.ndarray(112, 2, 2, 1, A, 0, 1, 0, x, 1, 0, 0, new Float64Array(2), 1, 0)]).toEqual([
    7, 14,
  ]);
});
