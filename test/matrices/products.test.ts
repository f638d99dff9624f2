import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as lw from '../../lib/index.ts';
import { expectError, expectSame } from '../support/assertions.ts';
import { describeBackends, runs } from '../support/backends.ts';
import { flip, LAYOUTS, laidOut, product, smallIntegers, zip } from '../support/matrices.ts';

const { adjoint, assign, Matrix, matmul, outer, transpose } = lw;
const numbers = (m) => zip(Number, m.toArray());

/** A formula over square matrices: how to build it, and its value by plain loops. */
const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 4, withCrossShrink: true },
    fc.nat(2).map((k) => ({ build: (inputs) => inputs[k], value: (inputs) => inputs[k] })),
    ...[
      [(a) => transpose(a), flip],
      [(a) => lw.neg(a), (a) => zip((x) => -x, a)],
      [(a) => lw.mul(2, a), (a) => zip((x) => 2 * x, a)],
      [(a) => lw.abs(a), (a) => zip(Math.abs, a)],
      [(a) => a.sub(transpose(a)), (a) => zip((x, y) => x - y, a, flip(a))],
    ].map(([build, value]) =>
      tie('formula').map((a) => ({ build: (x) => build(a.build(x)), value: (x) => value(a.value(x)) })),
    ),
    ...[
      [matmul, product, 6],
      [lw.add, (a, b) => zip((x, y) => x + y, a, b), 2],
      [lw.sub, (a, b) => zip((x, y) => x - y, a, b), 2],
      [
        (a, b) => outer(matmul(a, b.row(0)), matmul(a.column(0), b)),
        (a, b) => product(product(a, flip([b[0]])), product([flip(a)[0]], b)),
        1,
      ],
    ].map(([build, value, weight]) => ({
      weight,
      arbitrary: fc.tuple(tie('formula'), tie('formula')).map(([a, b]) => ({
        build: (x) => build(a.build(x), b.build(x)),
        value: (x) => value(a.value(x), b.value(x)),
      })),
    })),
  ),
}));

describeBackends('products', (it) => {
  it('are exact in any formula, stored over any of its operands', () => {
    const layouts = fc.array(fc.constantFrom(...LAYOUTS), { minLength: 4, maxLength: 4 });
    const property = fc.property(
      formula,
      fc.integer({ min: 1, max: 4 }),
      layouts,
      fc.nat(3),
      fc.boolean(),
      (f, n, how, target, isCompiled) => {
        const values = [1, 2, 3, 4].map((seed) => zip(Math.sign, smallIntegers(n, n, seed + n)));
        const inputs = values.map((rows, k) => laidOut(rows, how[k]));
        const expected = f.value(values);
        fc.pre(expected.flat().every((x) => Math.abs(x) < 2 ** 40));
        const plan = lw.explain(f.build(inputs), inputs[target]);
        if (isCompiled) lw.compile((...args) => f.build(args)).into(inputs[target], ...inputs);
        else assign(inputs[target], f.build(inputs));
        expect(inputs.map(numbers), plan).toEqual(values.with(target, zip(Number, expected)));
      },
    );
    fc.assert(property, { seed: 6, numRuns: runs(300) });
  });

  it('work in every dtype, with a vector on either side', () => {
    const [a, b] = [smallIntegers(5, 7, 1), smallIntegers(7, 3, 2)];
    for (const dtype of ['float32', 'float64', 'int8', 'int64']) {
      for (const options of [undefined, { precise: true }]) {
        const [x, y] = [laidOut(a, 'column-major', dtype), laidOut(b, 'block', dtype)];
        const expected = zip(Number, product(a, b));
        expect([matmul(x, y, options).eval().dtype, numbers(matmul(x, y, options))]).toEqual([
          dtype,
          expected,
        ]);
        expectSame(
          matmul(x, y.column(1), options).toArray((v) => Number(v) + 0),
          flip(expected)[1],
        );
        expectSame(
          matmul(x.row(4), y, options).toArray((v) => Number(v) + 0),
          expected[4],
        );
        expect(Number(matmul(x.row(4), y.column(1), options))).toBe(expected[4][1]);
        expect(numbers(outer(x.column(0), y.row(0)))).toEqual(
          zip(Number, product(flip([flip(a)[0]]), [b[0]])),
        );
      }
    }
  });

  it('promote as NumPy does, and wrap integers', () => {
    const of = (dtype, value = 100) => Matrix.full(2, 2, value, dtype);
    expect([matmul(of('int16'), of('float32')).dtype, matmul(of('complex64'), of('float64')).dtype]).toEqual([
      'float32',
      'complex128',
    ]);
    expect([matmul(of('int8'), of('int8')).get(0, 0), matmul(of('bool'), of('bool')).get(1, 1)]).toEqual([
      (20000 << 24) >> 24,
      true,
    ]);
  });

  it('conjugate only what is asked', () => {
    const [re, im] = [smallIntegers(4, 3, 5), smallIntegers(4, 3, 6)];
    const z = lw.complex(re, im).eval();
    const gram = matmul(adjoint(z), z).mul({ re: 0, im: 1 });
    const [rr, ii, ri, ir] = [
      [re, re],
      [im, im],
      [re, im],
      [im, re],
    ].map(([p, q]) => product(flip(p), q));
    expect([numbers(gram.imag()), numbers(gram.real())]).toEqual([
      zip((p, q) => p + q, rr, ii),
      zip((p, q) => q - p, ri, ir),
    ]);
    expect(numbers(matmul(adjoint(z), z).imag())).toEqual(zip((p, q) => p - q, ri, ir));
    expect(numbers(matmul(transpose(z), z).imag())).toEqual(zip((p, q) => p + q, ri, ir));
    expect(numbers(adjoint(matmul(transpose(z), z)).imag())).toEqual(zip((p, q) => -p - q, ri, ir));
  });

  it('keep what cancellation would lose when precise', () => {
    expect(matmul([[2 ** 60, 1, -(2 ** 60)]], [1, 1, 1], { precise: true }).get(0)).toBe(1);
  });

  it('do not fold a zero that multiplies a NaN, and overwrite a target full of NaN', () => {
    const [a, c] = [Matrix.full(2, 2, 1), Matrix.full(2, 2, Number.NaN)];
    expect([matmul(a, a).add(c.mul(0)).get(0, 0), matmul(a, c).mul(0).get(0, 0)]).toEqual([
      Number.NaN,
      Number.NaN,
    ]);
    expect(assign(c, matmul(a, a)).toArray()).toEqual([
      [2, 2],
      [2, 2],
    ]);
  });

  it('keep in range what the scaling of their factors keeps in range', () => {
    const u = lw.mul([3 * 2 ** 700, 4 * 2 ** 700], 2 ** -700);
    expect(outer(u, u).toArray()).toEqual([
      [9, 12],
      [12, 16],
    ]);
    const tiny = Matrix.from([[3 * 2 ** -80, 4 * 2 ** -80]], 'float32');
    expect(
      lw
        .compile((x, k) => matmul(x.mul(k), transpose(x.mul(k))))(tiny, 2 ** 80)
        .get(0, 0),
    ).toBe(25);
    const large = Matrix.full(1, 1, 2 ** 50, 'float32');
    const one = () => matmul(large, large).mul(2 ** -100);
    expect(matmul(one(), one()).get(0, 0)).toBe(1);
  });

  it('scale a residual only after its terms have cancelled', () => {
    expect(
      matmul([[1]], [1e16 + 2])
        .sub([1e16])
        .mul(0.1)
        .get(0),
    ).toBe(0.2);
  });

  it('follow operands that are resized', () => {
    const [m, v] = [Matrix.from([[1]]), lw.Vector.of(1)];
    const formulas = [matmul(m, m), transpose(outer(v, v)), m.variance({ axis: 0 })];
    m.resize(2, 2);
    v.push(2);
    expect([formulas[0].rows, formulas[1].cols, formulas[2].length]).toEqual([2, 2, 2]);
    expect(formulas.map((formula) => formula.toArray())).toEqual([
      [
        [1, 0],
        [0, 0],
      ],
      [
        [1, 2],
        [2, 4],
      ],
      [0.25, 0],
    ]);
  });

  it('over no terms are zero', () => {
    for (const dtype of ['float64', 'int32']) {
      expect(
        assign(
          Matrix.full(2, 3, 7, dtype),
          matmul(Matrix.zeros(2, 0, dtype), Matrix.zeros(0, 3, dtype)),
        ).maxAbs(),
      ).toBe(0);
    }
  });

  it('may be a chain 10,000 deep', () => {
    const turn = Matrix.from([
      [0, -1],
      [1, 0],
    ]);
    let v = lw.span(Float64Array.of(1, 2));
    for (let i = 0; i < 10_001; i++) v = matmul(turn, v);
    expect(v.toArray()).toEqual([-2, 1]);
  });

  it('refuse operands that do not fit, and leave the target', () => {
    const target = Matrix.full(4, 2, 7);
    expectError(
      'SHAPE',
      () => matmul(Matrix.zeros(3, 4), Matrix.zeros(3, 2)),
      /3x4.*needs 4 rows.*3x2.*transpose\(left\)/,
    );
    expectError('SHAPE', () =>
      lw.compile((a, b) => a.matmul(b)).into(target, Matrix.zeros(4, 3), Matrix.zeros(2, 2)),
    );
    const data = new Float64Array(8);
    const lost = matmul(Matrix.wrap(data, 4, 2), lw.identity(2));
    structuredClone(data.buffer, { transfer: [data.buffer] });
    expectError('DETACHED', () => assign(target, lost));
    expect(target.allEqual(7)).toBe(true);
  });
});

describe('the plan of a product', () => {
  const [A, B, C, D] = [0, 1, 2, 3].map(() => Matrix.zeros(6, 6));
  const [x, y] = [A, B].map(() => lw.Vector.zeros(6));
  const [Z, W] = [A, B].map(() => Matrix.zeros(6, 6, 'complex128'));
  const oneCall = (name: string) => new RegExp(`^1 pass, 0 temporaries.*\npass 1: ${name},[^\n]*$`);

  it.each([
    ['gemm', matmul(transpose(A), B).mul(2).add(C), C],
    ['gemm', D.mul(0.5).sub(matmul(A.mul(3), transpose(B.neg()))), C],
    ['gemm', transpose(matmul(A, B)).add(lw.broadcastRows(x, 6)), C],
    ['gemm', matmul(adjoint(Z), Z.transpose()).mul({ re: 1, im: 2 }).add(W), W],
    ['gemv', matmul(A, x).mul(2).add(y.mul(3)), y],
    ['gemv', matmul(x, A), C.column(1)],
    ['ger', C.add(outer(x, y).mul(2)), C],
    ['syr', C.sub(outer(x, x)), C],
    ['syr2', C.add(outer(x, y).add(outer(y, x)).mul(2)), C],
    ['syrk', matmul(transpose(A), A).add(C.mul(2)), C],
    ['syr2k', C.add(matmul(A, transpose(B))).add(matmul(B, transpose(A))), C],
    ['herk', matmul(Z, adjoint(Z)).add(W), W],
  ])('is one call of %s that copies nothing', (name, expression, target) => {
    expect(lw.explain(expression, target)).toMatch(oneCall(name));
  });

  it('orders a chain by cost', () => {
    const calls = (expression) => lw.explain(expression).match(/\d+x\d+ by \d+x\d+/g);
    expect(calls(matmul(matmul(A, B), x))).toEqual(['1x6 by 6x6', '1x6 by 6x6']);
    const [p, q, r] = [Matrix.zeros(10, 100), Matrix.zeros(100, 5), Matrix.zeros(5, 50)];
    expect(calls(matmul(p, matmul(q, r)))).toEqual(['10x100 by 100x5', '10x5 by 5x50']);
  });

  it('evaluates a shared product once', () => {
    const shared = matmul(A, B);
    expect(lw.explain(matmul(shared, C).add(shared.exp())).match(/gemm/g)).toHaveLength(2);
  });

  it('makes a temporary where the target is a factor', () => {
    expect(lw.explain(matmul(A, A), A)).toMatch(/^2 passes, 1 temporary/);
  });
});
