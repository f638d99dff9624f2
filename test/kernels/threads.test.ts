import { afterAll, expect } from 'vitest';
import { assign, backend, setThreads, span, strided } from '../../lib/index.ts';
import { expectSame } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import { uniform } from '../support/samples.ts';

const usual = backend().threads;
afterAll(() => setThreads(usual));

const LENGTH = 1_300_021;
const data = uniform(LENGTH, 5);
const x = span(data);

describeBackends('with several threads', (it) => {
  it('a reduction has the bits that it has with one', () => {
    const results = () => [
      x.sum(),
      x.dot(x.mul(3)),
      x.cast('float32').rms(),
      x.sum({ precise: true }),
      x.max(),
      x.gt(0).sum(),
    ];
    setThreads(1);
    const expected = results();
    for (const threads of [2, 3, 7]) {
      setThreads(threads);
      expectSame(results(), expected);
    }
  });

  it('the first of equal extremes is found', () => {
    setThreads(4);
    expect(span(data.with(700_000, 9).with(1_200_000, 9)).argmax()).toBe(700_000);
  });

  it('every element is written, and the last write to one element wins', () => {
    setThreads(3);
    expectSame(
      assign(new Float64Array(LENGTH), x.mul(2).sub(1)),
      data.map((a) => 2 * a - 1),
    );
    const one = new Float64Array(1);
    assign(span(one).view(strided(0, 0, LENGTH)), x.add(1));
    expect(one[0]).toBe(data[LENGTH - 1] + 1);
  });
});
