// Random calls of the BLAS, with what plain loops say they should leave behind. Elements are small integers, so every
// result is exact in both precisions. Whatever a routine must not use is NaN.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** Each routine's arguments, without the order. A vector or a matrix stands for its strides and offset too. */
export const SIGNATURES = {
  gemv: 'trans M N alpha A x beta y',
  gbmv: 'trans M N KL KU alpha A x beta y',
  symv: 'uplo N alpha A x beta y',
  sbmv: 'uplo N K alpha A x beta y',
  spmv: 'uplo N alpha A x beta y',
  trmv: 'uplo trans diag N A x',
  tbmv: 'uplo trans diag N K A x',
  tpmv: 'uplo trans diag N A x',
  trsv: 'uplo trans diag N A x',
  tbsv: 'uplo trans diag N K A x',
  tpsv: 'uplo trans diag N A x',
  ger: 'M N alpha x y A',
  syr: 'uplo N alpha x A',
  spr: 'uplo N alpha x A',
  syr2: 'uplo N alpha x y A',
  spr2: 'uplo N alpha x y A',
  gemm: 'trans transB M N K alpha A B beta C',
  symm: 'side uplo M N alpha A B beta C',
  syrk: 'uplo trans N K alpha A beta C',
  syr2k: 'uplo trans N K alpha A B beta C',
  trmm: 'side uplo trans diag M N alpha A B',
  trsm: 'side uplo trans diag M N alpha A B',
};

/** The routine of @stdlib/blas, if the project installs it. */
export function stdlibRoutine(name: string) {
  const id = `@stdlib/blas-base-${name}`;
  return id in require('../../package.json').devDependencies ? require(id) : undefined;
}

/** A seeded choice among values. */
export function chooser(seed: number) {
  let state = seed;
  return <T>(...choices: T[]): T => {
    state = (state * 48271) % 2147483647;
    return choices[state % choices.length];
  };
}

const table = (rows, cols, at) => {
  const values = new Float64Array(rows * cols);
  for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) values[i * cols + j] = at(i, j);
  return { rows, cols, at: (i, j) => values[i * cols + j] };
};
const turned = (a) => table(a.cols, a.rows, (i, j) => a.at(j, i));
const mix = (s, a, t, b) => table(a.rows, a.cols, (i, j) => s * a.at(i, j) + t * b.at(i, j));
const times = (a, b) =>
  table(a.rows, b.cols, (i, j) => {
    let sum = 0;
    for (let k = 0; k < a.cols; k++) sum += a.at(i, k) * b.at(k, j);
    return sum;
  });

/** The operands of a routine, the name of the one that it writes, and that one's values afterwards. */
function problem(kind: string, p, pick) {
  const { M, N, K, alpha, beta } = p;
  const random = (rows, cols) => table(rows, cols, () => pick(-2, -1, 0, 1, 2, 3));
  const op = (a, trans = p.trans) => (trans === 'no-transpose' ? a : turned(a));
  const inHalf = (i, j) => (p.uplo === 'upper' ? j >= i : j <= i);
  const width = kind[1] === 'b' ? K : Infinity;
  const symmetric = (n) => {
    const r = random(n, n);
    const near = (i, j) => Math.abs(i - j) <= width;
    const values = table(n, n, (i, j) => (near(i, j) ? r.at(Math.min(i, j), Math.max(i, j)) : 0));
    return { ...values, has: (i, j) => inHalf(i, j) && near(i, j) };
  };
  const size = p.side === 'left' && kind.endsWith('m') ? M : N;

  if (kind[0] === 't') {
    const has = (i, j) => inHalf(i, j) && Math.abs(i - j) <= width && (i !== j || p.diag !== 'unit');
    const at = (i, j) => (i === j ? (has(i, j) ? pick(1, -1, 2) : 1) : has(i, j) ? pick(-1, 0, 1) : 0);
    const A = { ...table(size, size, at), has };
    const [target, scale] = kind.endsWith('v') ? ['x', 1] : ['B', alpha];
    const z = target === 'x' ? random(N, 1) : random(M, N);
    const product = target === 'x' || p.side === 'left' ? times(op(A), z) : times(z, op(A));
    const [given, result] = kind[2] === 's' ? [product, z] : [z, product];
    return { operands: { A, [target]: given }, target, result: mix(scale, result, 0, result) };
  }
  if (kind.endsWith('mv')) {
    const has = (i, j) => kind === 'gemv' || (j - i <= p.KU && i - j <= p.KL);
    const A =
      kind[0] === 's' ? symmetric(N) : { ...table(M, N, (i, j) => (has(i, j) ? pick(1, -2, 3) : 0)), has };
    const a = op(A);
    const [x, y] = [random(a.cols, 1), random(a.rows, 1)];
    return {
      operands: { A, x, y },
      target: 'y',
      result: a.cols ? mix(alpha, times(a, x), beta, y) : undefined,
    };
  }
  if (kind === 'gemm' || kind === 'symm') {
    const C = random(M, N);
    const [A, B] =
      kind === 'gemm' ? [op(random(M, K)), op(random(K, N), p.transB)] : [symmetric(size), random(M, N)];
    const factors = kind === 'gemm' ? [op(A), op(B, p.transB)] : p.side === 'left' ? [A, B] : [B, A];
    return { operands: { A, B, C }, target: 'C', result: mix(alpha, times(factors[0], factors[1]), beta, C) };
  }
  const isDeep = kind.endsWith('k');
  const [u, v] = [random(kind === 'ger' ? M : N, isDeep ? K : 1), random(N, isDeep ? K : 1)];
  const outer = times(u, turned(kind === 'ger' || kind.includes('2') ? v : u));
  const sum = kind.includes('2') ? mix(1, outer, 1, turned(outer)) : outer;
  const old = kind === 'ger' ? random(M, N) : symmetric(N);
  return isDeep
    ? { operands: { A: op(u), B: op(v), C: old }, target: 'C', result: mix(alpha, sum, beta, old) }
    : { operands: { x: u, y: v, A: old }, target: 'A', result: mix(alpha, sum, 1, old) };
}

/** Where an operand's elements go, and the arguments that follow its array. */
function placement(name: string, key: string, { rows, cols }, p, pick, hasOffsets: boolean) {
  const byRows = p.order === 'row-major';
  const start = hasOffsets ? pick(0, 3) : 0;
  const run = (count, stride) => start + (stride < 0 ? Math.max(0, count - 1) * -stride : 0);
  if (key === 'x' || key === 'y') {
    const stride = pick(1, 1, -1, 2, -3);
    const offset = run(rows, stride);
    return { place: (i) => offset + i * stride, rest: hasOffsets ? [stride, offset] : [stride] };
  }
  if (key === 'A' && name[2] === 'p') {
    const places = new Map();
    for (let line = 0; line < rows; line++) {
      for (let k = 0; k < rows; k++) {
        const [i, j] = byRows ? [line, k] : [k, line];
        if (p.uplo === 'upper' ? j >= i : j <= i) places.set(i * rows + j, places.size);
      }
    }
    const stride = hasOffsets && !name.endsWith('spmv') ? pick(1, 1, 2, -1) : 1;
    const offset = name === 'sspmv' ? 0 : run(places.size, stride);
    const rest = !hasOffsets || name === 'sspmv' ? [] : name === 'dspmv' ? [offset] : [stride, offset];
    return { place: (i, j) => offset + stride * places.get(i * rows + j), rest };
  }
  let slot = (i, j) => [i, j];
  if (key === 'A' && name[2] === 'b') {
    const [below, above] = name[1] === 'g' ? [p.KL, p.KU] : p.uplo === 'upper' ? [0, p.K] : [p.K, 0];
    slot = (i, j) => (byRows ? [i, below + j - i] : [above + i - j, j]);
    [rows, cols] = byRows ? [rows, below + above + 1] : [below + above + 1, cols];
  }
  const hasStrides = hasOffsets && name !== 'dsymv';
  // The longer stride tells the order of a band.
  const leading = Math.max(hasStrides && name[2] === 'b' ? 2 : 1, byRows ? cols : rows) + pick(0, 0, 2);
  const [inner, outer] = hasStrides ? pick([1, 1], [1, 1], [1, -1], [2, 2], [-1, 1], [-2, -3]) : [1, 1];
  const [down, across] = byRows ? [outer * leading, inner] : [inner, outer * leading];
  const offset = hasStrides ? run(rows, down) + run(cols, across) : 0;
  const place = (i, j) => offset + slot(i, j)[0] * down + slot(i, j)[1] * across;
  return { place, rest: hasStrides ? [down, across, offset] : [leading] };
}

/** A call of the routine `name`, or of its `ndarray` variant, with sizes from `sizes`. */
export function randomCall(name: string, hasOffsets: boolean, pick, sizes: number[], fixed = {}) {
  const kind = name.slice(1);
  const transposes = ['no-transpose', 'no-transpose', 'transpose', 'conjugate-transpose'];
  const p = {
    order: pick('row-major', 'column-major'),
    side: pick('left', 'right'),
    uplo: pick('upper', 'lower'),
    diag: pick('unit', 'non-unit'),
    trans: pick(...transposes),
    transB: pick(...transposes),
    M: pick(...sizes),
    N: pick(...sizes),
    K: pick(...sizes, 1),
    KL: pick(0, 1, 3, 60),
    KU: pick(0, 2, 30),
    alpha: pick(1, -2, 0.5, 3, 0),
    beta: pick(0, 1, -0.5),
    ...fixed,
  };
  const { operands, target, result } = problem(kind, p, pick);
  const keys = SIGNATURES[kind].split(' ');
  const args = !hasOffsets || name[2] === 'p' || name === 'dsymv' ? [p.order] : [];
  const arrays = {};
  let expected = new Float64Array(0);
  for (const key of keys) {
    const operand = operands[key];
    if (operand === undefined) {
      args.push(p[key]);
      continue;
    }
    const { place, rest } = placement(name, key, operand, p, pick, hasOffsets);
    const { rows, cols, has = () => true } = operand;
    const isCompact = key === 'A' && 'bp'.includes(name[2]);
    const stored = [];
    let length = 0;
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < cols; j++) {
        if (has(i, j)) stored.push([place(i, j), i, j]);
        if (has(i, j) || i === j || !isCompact) length = Math.max(length, place(i, j) + 1);
      }
    }
    const data = new (name[0] === 'd' ? Float64Array : Float32Array)(length).fill(Number.NaN);
    const isOverwritten = keys.includes('beta') ? p.beta === 0 : key === 'B' && p.alpha === 0;
    const isUnread = key === target ? isOverwritten : keys.includes('alpha') && p.alpha === 0;
    if (!isUnread) for (const [at, i, j] of stored) data[at] = operand.at(i, j);
    if (key === target) {
      expected = data.slice();
      if (result) for (const [at, i, j] of stored) expected[at] = result.at(i, j);
    }
    arrays[key] = data;
    args.push(data, ...rest);
  }
  return { args, arrays, target: arrays[target], expected, parameters: p };
}

/** The same arguments over new arrays. */
export function cloned(args) {
  return args.map((argument) => (ArrayBuffer.isView(argument) ? argument.slice() : argument));
}

/** The first index at which two arrays differ, or -1. NaN equals itself, and -0 equals 0. */
export function firstDifference(actual, expected): number {
  return expected.findIndex((value, i) => !Object.is(actual[i] + 0, value + 0));
}

/** A call as text, for a failure's message. */
export function spelt(name: string, args): string {
  return `${name}(${args.map((a) => (ArrayBuffer.isView(a) ? `[${a.length}]` : a)).join(', ')})`;
}
