import { type Span, span } from 'lanewise';
import { Ki, uniform } from '../operands.ts';
import { againstPeers, type Group, type Outcome, type Row, workload } from '../workload.ts';

const LENGTH = 32 * Ki;

/** Each search has to read everything: 3 stands only at the end of x, and -3 only at its start. */
function operands(): { x: Float64Array; sorted: Float64Array; flags: Uint8Array; indices: Int32Array } {
  const x = uniform(Float64Array, LENGTH, 1);
  x[0] = -3;
  x[LENGTH - 1] = 3;
  return {
    x,
    sorted: x.toSorted(),
    flags: uniform(Uint8Array, LENGTH, 2, [0, 2]),
    indices: uniform(Int32Array, LENGTH, 3, [0, LENGTH]),
  };
}

interface Spans {
  readonly x: Span<'float64'>;
  readonly sorted: Span<'float64'>;
  readonly flags: Span<'bool'>;
  readonly indices: Span<'int32'>;
}

function row(name: string, search: (spans: Spans) => Outcome, timed: string): Row {
  const work = workload({
    operands,
    lanewise({ x, sorted, flags, indices }) {
      const spans = { x: span(x), sorted: span(sorted), flags: span(flags, 'bool'), indices: span(indices) };
      return () => search(spans);
    },
    numpy: {
      setup: 'flags = flags.view(bool); indices = indices.astype(np.intp); m = np.empty_like(flags)',
      timed,
    },
  });
  return againstPeers(name, work, { numpy: 1 });
}

/** Searches, counts and predicates; and the selections and the scan, each of which makes a new array. */
export const searches: Group = {
  name: 'searches',
  title: 'Searches and selections, float64, 32Ki',
  rows: [
    row('indexOf', ({ x }) => x.indexOf(3), 'np.equal(x, 3.0, out=m).argmax()'),
    row('lastIndexOf', ({ x }) => x.lastIndexOf(-3), 'np.equal(x, -3.0, out=m).nonzero()[0][-1]'),
    row('includes', ({ x }) => x.includes(3), 'np.equal(x, 3.0, out=m).any()'),
    row('count', ({ x }) => x.count(3), 'np.count_nonzero(np.equal(x, 3.0, out=m))'),
    row('argmin', ({ x }) => x.argmin(), 'x.argmin()'),
    row('argmax', ({ x }) => x.argmax(), 'x.argmax()'),
    row('max', ({ x }) => x.max(), 'x.max()'),
    row('allFinite', ({ x }) => x.allFinite(), 'np.isfinite(x, out=m).all()'),
    row('anyNaN', ({ x }) => x.anyNaN(), 'np.isnan(x, out=m).any()'),
    row(
      'isSorted',
      ({ sorted }) => sorted.isSorted(),
      'np.less_equal(sorted[:-1], sorted[1:], out=m[1:]).all()',
    ),
    row('filter', ({ x, flags }) => x.filter(flags).eval(), 'x.compress(flags)'),
    row('take', ({ x, indices }) => x.take(indices).eval(), 'x.take(indices)'),
    row('cumsum', ({ x }) => x.cumsum().eval(), 'x.cumsum()'),
  ],
};
