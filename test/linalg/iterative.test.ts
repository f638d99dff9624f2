import { describe, expect, test } from 'vitest';
import {
  bicgstab,
  CompressedMatrix,
  CoordinateMatrix,
  cg,
  gmres,
  jacobi,
  MappedMatrix,
  Matrix,
  matmul,
  transpose,
  Vector,
} from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import {
  type Dense,
  definite,
  entryOf,
  eye,
  FACTOR_DTYPES,
  isSingle,
  minus,
  random,
  read,
  scaled,
  stored,
  tabulate,
  times,
} from '../support/dense.ts';

// Their signatures differ in the options alone.
const SOLVERS = [cg, bicgstab, gmres] as (typeof cg)[];

const lengthOf = (a: Dense) => Math.hypot(...a.re, ...a.im);
const residualOf = (a: Dense, x, b: Dense) => lengthOf(minus(b, times(a, read(x)))) / lengthOf(b);
const vectorOf = (b: Dense, dtype = 'float64') => stored(b, dtype).column(0);
const laplacian = (n) => tabulate(n, n, (i, j) => (i === j ? 2 : -Number(Math.abs(i - j) === 1)));
const sparse = (a: Dense) => CompressedMatrix.from(stored(a, 'float64'));

/** Asserts that a result has the true residual of its `x`, and returns it. */
function honest(result, a: Dense, b: Dense, tolerance = 1e-8) {
  const residual = residualOf(a, result.x, b);
  expect(Math.abs(result.residual - residual)).toBeLessThan(1e-3 * residual + tolerance / 20);
  expect(result.converged).toBe(result.residual <= tolerance);
  return result;
}

describeBackends('an iterative solver', (it) => {
  it('solves in every dtype, with and without a preconditioner', () => {
    for (const dtype of FACTOR_DTYPES) {
      const [hermitian, b] = [definite(dtype, 19), random(dtype, 19, 1)];
      const general = minus(random(dtype, 19, 19), scaled(eye(19), 6));
      for (const solver of SOLVERS) {
        const a = solver === cg ? hermitian : general;
        const A = CompressedMatrix.from(stored(a, dtype));
        for (const preconditioner of [undefined, jacobi(A)]) {
          const result = solver(A, vectorOf(b, dtype), { preconditioner });
          expect(honest(result, a, b, isSingle(dtype) ? 1e-5 : 1e-8).converged).toBe(true);
          expect(result.x.dtype).toBe(dtype);
          expect(result.iterations).toBeLessThanOrEqual(19);
        }
      }
    }
  });
});

describe.each(SOLVERS.map((solver) => ({ name: solver.name, solver })))('$name', ({ solver }) => {
  const [a, b] = [laplacian(24), random('float64', 24, 1)];
  const [A, B] = [sparse(a), vectorOf(b)];

  test('takes any kind of matrix, a formula or a function', () => {
    const operators = [
      A.toArray(),
      stored(a, 'float64', 3),
      CompressedMatrix.from(A, { order: 'column-major', dtype: 'int8' }),
      CoordinateMatrix.from(A, 'float32'),
      MappedMatrix.from(A),
      A.add(transpose(A)).div(2),
      (x) => matmul(A, x),
      (x) => [...times(a, read(x)).re],
    ];
    for (const operator of operators) expect(honest(solver(operator, B), a, b).converged).toBe(true);
  });

  test('evaluates a formula once', () => {
    let calls = 0;
    const counted = Matrix.from(A).map((value) => value + 0 * calls++);
    expect([solver(counted, B).converged, calls]).toEqual([true, 24 * 24]);
  });

  test('takes one iteration with the inverse for a preconditioner, as a matrix or a function', () => {
    const inverse = Matrix.generate(24, 24, (i, j) => ((Math.min(i, j) + 1) * (24 - Math.max(i, j))) / 25);
    for (const preconditioner of [inverse, (r) => matmul(inverse, r)])
      expect(honest(solver(A, B, { preconditioner }), a, b)).toMatchObject({
        converged: true,
        iterations: 1,
      });
  });

  test('solves a real matrix with a complex right side', () => {
    const z = random('complex128', 24, 1);
    expect(honest(solver(A, vectorOf(z, 'complex128')), a, z).converged).toBe(true);
  });

  test('gives zeros for b = 0, and has nothing to do for an exact guess or an empty system', () => {
    const done = { converged: true, iterations: 0, residual: 0 };
    const initial = Vector.full(24, 1);
    const [zero, exact] = [
      solver(A, Vector.zeros(24), { initial }),
      solver(A, matmul(A, initial), { initial }),
    ];
    expect([zero, exact, solver(Matrix.zeros(0, 0), [])]).toMatchObject([done, done, done]);
    expect([zero.x.toArray(), exact.x.toArray()]).toEqual([new Array(24).fill(0), initial.toArray()]);
    expect(exact.x.data.buffer).not.toBe(initial.data.buffer);
  });

  test('stops at maxIterations, and reports each iteration', () => {
    for (const maxIterations of [0, 1, 5]) {
      const calls: number[][] = [];
      const result = honest(
        solver(A, B, { maxIterations, onIteration: (...call) => calls.push(call) }),
        a,
        b,
      );
      expect(result).toMatchObject({ converged: false, iterations: maxIterations });
      expect(calls.map(([count]) => count)).toEqual([1, 2, 3, 4, 5].slice(0, maxIterations));
      expect(calls.at(-1)?.[1] ?? 1).toBeCloseTo(result.residual, 10);
    }
  });

  test('stops early on a tolerance below the attainable accuracy', () => {
    const result = solver(A, B, { tolerance: 0, maxIterations: 1e5 });
    expect(result.converged).toBe(false);
    expect(result.iterations).toBeLessThan(1000);
    expect(residualOf(a, result.x, b)).toBeLessThan(1e-13);
  });

  test.each([
    ['float64', 990, 0],
    ['float64', -990, 0],
    ['float64', 0, 1000],
    ['float64', 0, -1000],
    ['float64', 600, 1023],
    ['float64', -1000, -1000],
    ['float32', 100, 0],
    ['float32', -100, -60],
    ['float32', 60, 126],
  ])('solves in %s with A times 2^%i and b times 2^%i', (dtype, ofA, ofB) => {
    const dominant = definite(dtype, 24);
    const matrix = stored(scaled(dominant, 2 ** ofA), dtype);
    for (const preconditioner of [undefined, jacobi(matrix)]) {
      const result = solver(matrix, vectorOf(scaled(b, 2 ** ofB), dtype), { preconditioner });
      const x = Vector.from(result.x, 'float64').mul(2 ** (ofA - ofB));
      expect(honest({ ...result, x }, dominant, b, isSingle(dtype) ? 1e-5 : 1e-8).converged).toBe(true);
    }
  });

  test('does not converge where there is a NaN or an infinity', () => {
    for (const bad of [Number.NaN, Infinity]) {
      const results = [
        solver(
          [
            [bad, 0],
            [0, 1],
          ],
          [1, 1],
        ),
        solver(
          [
            [2, 0],
            [0, 1],
          ],
          [bad, 1],
        ),
        solver(
          [
            [2, 0],
            [0, 1],
          ],
          [1, 1],
          { initial: [bad, 0] },
        ),
        solver(
          [
            [2, 0],
            [0, 1],
          ],
          [1, 1],
          { preconditioner: (r) => r.mul(bad) },
        ),
        solver([[1e-200]], [1e200]),
      ];
      for (const result of results) expect([result.converged, result.residual < 1]).toEqual([false, false]);
    }
  });

  test('tells the truth about singular, indefinite and skew systems', () => {
    const systems = [
      [
        [0, 0],
        [0, 0],
      ],
      [
        [1, 1],
        [1, 1],
      ],
      [
        [0, 1],
        [1, 0],
      ],
      [
        [0, 1],
        [-1, 0],
      ],
      [
        [1, 2],
        [2, -1],
      ],
      [
        [0, 1],
        [0, 0],
      ],
    ];
    const side = tabulate(2, 1, (i) => 1 - i);
    for (const rows of systems) honest(solver(rows, [1, 0]), read(Matrix.from(rows)), side);
    const indefinite = minus(a, eye(24));
    honest(solver(sparse(indefinite), B), indefinite, b);
  });

  test('is not disturbed by a function that keeps, overwrites or resizes its argument', () => {
    const kept: Vector[] = [];
    const operator = (x) => {
      const product = times(a, read(x)).re;
      kept.push(x.fill(Number.NaN).resize(kept.length % 2 ? 3 : 24));
      return product;
    };
    const result = solver(operator, B, { preconditioner: (r) => r });
    for (const x of kept) x.fill(0);
    expect(honest(result, a, b).converged).toBe(true);
  });

  test('passes on what a callback throws, and leaves its inputs', () => {
    const [failure, initial] = [new Error('enough'), Vector.full(24, 1)];
    const onIteration = () => {
      throw failure;
    };
    expect(() => solver(A, B, { initial, onIteration })).toThrow(failure);
    expect([initial.toArray(), read(B)]).toEqual([new Array(24).fill(1), b]);
  });

  test('refuses what does not fit', () => {
    expectError('SHAPE', () => solver(A, [1, 2]), /A must be 2x2/);
    expectError('SHAPE', () => solver([[1, 2]], [1]), /lstsq/);
    expectError('SHAPE', () => solver(A, A as never));
    expectError('SHAPE', () => solver(() => [1], B), /the result of A to be a vector of length 24/);
    expectError('SHAPE', () => solver(A, B, { initial: [1] }), /initial/);
    expectError('SHAPE', () => solver(A, B, { preconditioner: [[1]] }), /the preconditioner must be 24x24/);
    expectError('DTYPE', () => solver((x) => x.mul({ re: 0, im: 1 }), B), /Give b a complex dtype/);
    for (const result of [undefined, 1, Promise.resolve([1])])
      expectError('ARGUMENT', () => solver(() => result as never, B));
    const bad = [
      { tolerance: -1 },
      { tolerance: Number.NaN },
      { maxIterations: 1.5 },
      { onIteration: 1 },
      { tol: 1 },
      { restart: 0 },
    ];
    for (const options of bad) expectError('ARGUMENT', () => solver(A, B, options as never));
  });
});

test('cg and gmres take as many iterations as there are distinct eigenvalues', () => {
  const A = sparse(tabulate(60, 60, (i, j) => (i === j ? 1 + (i % 4) : 0)));
  for (const { iterations } of [cg(A, Vector.full(60, 1)), gmres(A, Vector.full(60, 1))])
    expect(iterations).toBe(4);
});

test('gmres stalls on a cyclic shift unless restart reaches its order', () => {
  const shift = sparse(tabulate(8, 8, (i, j) => Number(i === (j + 1) % 8)));
  const b = [1, 0, 0, 0, 0, 0, 0, 0];
  expect(gmres(shift, b, { restart: 7 })).toMatchObject({ converged: false, iterations: 7, residual: 1 });
  expect(gmres(shift, b, { restart: 1e15 })).toMatchObject({ converged: true, iterations: 8 });
});

describe('jacobi', () => {
  test('is the inverse of the diagonal', () => {
    expect(
      jacobi([
        [2n, 5n],
        [7n, -4n],
      ]).toArray(),
    ).toEqual([
      [0.5, 0],
      [0, -0.25],
    ]);
    expect(entryOf(read(jacobi([[{ re: 1, im: 1 }]])), 0, 0)).toEqual([0.5, -0.5]);
  });

  test('refuses a zero on the diagonal, and a matrix that is not square', () => {
    expectError(
      'SINGULAR',
      () =>
        jacobi(
          CompressedMatrix.from([
            [1, 1],
            [1, 0],
          ]),
        ),
      /\(1, 1\) is 0/,
    );
    expectError('SHAPE', () => jacobi([[1, 2]]));
  });
});
