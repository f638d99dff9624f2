import fc from 'fast-check';
import * as lw from '../../lib/index.ts';
import { expectSame } from '../support/assertions.ts';
import { describeBackends, runs } from '../support/backends.ts';
import { EDGE_FLOATS, FLOAT_ARRAYS, seededRandom } from '../support/samples.ts';

const EXACT = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  rem: (a, b) => a % b,
  minimum: (a, b) => Math.min(a, b),
  maximum: (a, b) => Math.max(a, b),
  neg: (a) => -a,
  abs: (a) => Math.abs(a),
  square: (a) => a * a,
  sqrt: (a) => Math.sqrt(a),
  round: (a) => Math.round(a),
  clamp: (a, b, c) => Math.min(Math.max(a, b), c),
  where: (a, b, c) => (a !== 0 ? b : c),
};
const MATHS = ['exp', 'log', 'log10', 'sin', 'cos', 'tanh'];
const COMMON = ['add', 'sub', 'mul', 'mul', 'mul'];

/** A step takes earlier values, counted back from the latest, so that the graph shares some and leaves some. */
const operand = fc.oneof(
  { weight: 3, arbitrary: fc.record({ back: fc.nat(2) }) },
  { weight: 3, arbitrary: fc.record({ back: fc.nat(30) }) },
  { weight: 2, arbitrary: fc.record({ constant: fc.constantFrom(0, -0, 0.1, 1, -2.5, 3, 1e30) }) },
);
const steps = (names: string[]) =>
  fc.array(fc.record({ name: fc.constantFrom(...names), operands: fc.tuple(operand, operand, operand) }), {
    minLength: 1,
    maxLength: 40,
    size: 'max',
  });
const place = fc.record({
  buffer: fc.nat(2),
  offset: fc.nat(9),
  step: fc.constantFrom(1, 1, 1, 1, 2, 3, -1, -2, 0),
});
const scenario = (names: string[]) =>
  fc.record({
    dtype: fc.constantFrom('float32', 'float64'),
    length: fc.oneof(
      { weight: 4, arbitrary: fc.nat(140) },
      { weight: 1, arbitrary: fc.integer({ min: 1000, max: 2200 }) },
    ),
    sources: fc.array(place, { minLength: 1, maxLength: 14 }),
    target: place,
    steps: steps(names),
    seed: fc.nat(),
  });

function makeBuffers({ dtype, length, seed }) {
  const random = seededRandom(seed);
  const sample = () =>
    random() < 0.03 ? EDGE_FLOATS[Math.floor(random() * EDGE_FLOATS.length)] : 4 * random() - 2;
  return [0, 1, 2].map(() => FLOAT_ARRAYS[dtype].from({ length: 3 * length + 12 }, sample));
}

const startOf = ({ offset, step }, length) => offset + (step < 0 ? -step * length : 0);
const viewOf = (buffers, at, length) =>
  lw.span(buffers[at.buffer]).view(lw.strided(startOf(at, length), at.step, length));

/** Runs the steps on any kind of value. One operand at least is never a constant. */
function interpret(program, inputs, call, constant) {
  const values = [...inputs];
  for (const { name, operands } of program) {
    const taken = operands.slice(0, EXACT[name]?.length ?? 1);
    const needsArray = taken.slice(name === 'where' ? 1 : 0).every((each) => 'constant' in each);
    const args = taken.map((each, i) =>
      'back' in each || (needsArray && i === taken.length - 1)
        ? values[values.length - 1 - ((each.back ?? 0) % values.length)]
        : constant(each.constant, name === 'where' && i === 0),
    );
    values.push(call(name, args));
  }
  return values.at(-1);
}

const lazily = (program, inputs) => interpret(program, inputs, (name, args) => lw[name](...args), Number);

describeBackends('a random formula', (it) => {
  it('stores the bits of a plain scalar evaluation, whatever its lengths, offsets, strides and overlaps', () => {
    const property = fc.property(
      scenario([...Object.keys(EXACT), ...COMMON]),
      fc.boolean(),
      (plan, isCompiled) => {
        const { length, sources, target } = plan;
        const round = plan.dtype === 'float32' ? Math.fround : Number;
        const buffers = makeBuffers(plan);
        const expected = buffers.map((buffer) => buffer.slice());
        for (let i = 0; i < length; i++) {
          const inputs = sources.map((at) => buffers[at.buffer][startOf(at, length) + i * at.step]);
          const value = interpret(plan.steps, inputs, (name, args) => round(EXACT[name](...args)), round);
          expected[target.buffer][startOf(target, length) + i * target.step] = value;
        }

        const views = sources.map((at) => viewOf(buffers, at, length));
        if (isCompiled)
          lw.compile((...args) => lazily(plan.steps, args)).into(viewOf(buffers, target, length), ...views);
        else lw.assign(viewOf(buffers, target, length), lazily(plan.steps, views));
        for (const [i, buffer] of buffers.entries()) expectSame(buffer, expected[i]);
      },
    );
    fc.assert(property, { seed: 1, numRuns: runs(500) });
  });

  it('gives, fused with maths functions and a reduction, the bits of its steps taken one at a time', () => {
    const property = fc.property(scenario([...MATHS, ...COMMON, 'abs', 'maximum']), (plan) => {
      const buffers = makeBuffers(plan);
      const views = plan.sources.map((at) => viewOf(buffers, at, plan.length));
      const copies = views.map((view) => view.eval());
      const stepwise = interpret(plan.steps, copies, (name, args) => lw[name](...args).eval(), Number);
      const fused = lazily(plan.steps, views);
      expectSame(fused.toArray(), stepwise.data);
      expectSame([fused.sum(), fused.dot(views[0])], [stepwise.sum(), stepwise.dot(copies[0])]);
    });
    fc.assert(property, { seed: 2, numRuns: runs(120) });
  });
});
