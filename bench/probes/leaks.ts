// Makes small calls in one synchronous loop, each with another formula and other constants. Prints the megabytes that
// the heap, and the rest of the process, have gained in the second half. The first half fills the caches and compiles the code.
import {
  accelerate,
  assign,
  CompressedVector,
  compile,
  expr,
  Matrix,
  span,
  type VectorExpression,
} from 'lanewise';
import { uniform } from '#harness';

type Floats = VectorExpression<'float64'>;

const calls = Number(process.argv[2]);
const x: Floats = span(uniform(Float64Array, 16, 1));
const A = Matrix.wrap(uniform(Float64Array, 256, 2), 16, 16);
const sparse = CompressedVector.fromArrays(16, [3], [1]);
const out = new Float64Array(16);

const STEPS: readonly ((y: Floats, constant: number) => Floats)[] = [
  (y, constant) => y.add(constant),
  (y, constant) => y.mul(constant),
  (y, constant) => y.maximum(constant),
  (y) => y.sub(x),
  (y) => y.abs(),
  (y) => y.sin(),
  (y) => y.neg(),
  (y) => y.square(),
];

/** The digits of `call` choose the steps, so no two calls have one formula. */
function formula(start: Floats, call: number): Floats {
  let y = start;
  for (let rest = call; rest > 0; rest = Math.floor(rest / STEPS.length))
    y = STEPS[rest % STEPS.length](y, 1 / rest);
  return y;
}

const WAYS: readonly ((call: number) => unknown)[] = [
  (call) => formula(x, call).eval(),
  (call) => formula(x, call).sum(),
  (call) => assign(out, formula(x, call)),
  (call) => compile(() => formula(x, call)).into(out),
  (call) => formula(A.matmul(x), call).rms(),
  (call) => formula(sparse, call).max(),
  (call) => {
    const strings = [`${call} * `, ''];
    return expr<Floats>(Object.assign(strings, { raw: strings }), formula(x, call)).eval();
  },
];

function megabytes(): number[] {
  // The second collection waits for the buffers that the first has released.
  for (let i = 0; i < 2; i++) globalThis.gc?.();
  const { heapUsed, heapTotal, external, rss } = process.memoryUsage();
  return [(heapUsed + external) / 1e6, (rss - heapTotal) / 1e6];
}

let before = megabytes();
for (let call = 1; call <= calls; call++) {
  WAYS[call % WAYS.length](call);
  if (call % 100 === 0) accelerate((a: number) => a * call, { constants: { call } }).into(out, x);
  if (call === Math.floor(calls / 2)) before = megabytes();
}
console.log(JSON.stringify(megabytes().map((after, i) => after - before[i])));
