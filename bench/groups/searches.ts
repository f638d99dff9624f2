import { assign, type Span, span, type VectorExpression } from 'lanewise';
import type { Call, Outcome } from '#harness';
import { Ki, uniform } from '#harness';
import { againstPeers, type Group, type Row, workload } from '../tables/workload.ts';

const LENGTH = 32 * Ki;

/** Each search has to read everything: 3 occurs only at the end of x, and -3 only at its start. */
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

function rowOf(name: string, prepare: (spans: Spans) => Call, timed: string, setup = ''): Row {
  const work = workload({
    operands,
    lanewise: ({ x, sorted, flags, indices }) =>
      prepare({ x: span(x), sorted: span(sorted), flags: span(flags, 'bool'), indices: span(indices) }),
    numpy: {
      setup: `flags = flags.view(bool); indices = indices.astype(np.intp); m = np.empty_like(flags); ${setup}`,
      timed,
    },
  });
  return againstPeers(name, work, { numpy: 1 });
}

function row(name: string, search: (spans: Spans) => Outcome, timed: string): Row {
  return rowOf(name, (spans) => () => search(spans), timed);
}

/**
 * A result into existing memory, and into a new array. Given `out`, NumPy's selections fill a new array and copy
 * it, so that a bad index changes nothing. They are timed without it in both rows, which is quicker.
 */
function resultRows(
  name: string,
  formula: (spans: Spans) => VectorExpression<'float64'>,
  fresh: string,
  into = fresh,
): Row[] {
  const prepare = (spans: Spans): Call => {
    const out = new Float64Array(formula(spans).length);
    return () => assign(out, formula(spans));
  };
  return [
    rowOf(name, prepare, into, 'out = np.empty_like(x)'),
    row(`${name}, new array`, (spans) => formula(spans).eval(), fresh),
  ];
}

/** Searches, counts and predicates; and the selections and the scan. */
export const searches: Group = {
  name: 'searches',
  title: 'Searches and selections, float64, 32Ki',
  isSlowToWarmUp: true,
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
    ...resultRows('filter', ({ x, flags }) => x.filter(flags), 'x.compress(flags)'),
    ...resultRows('take', ({ x, indices }) => x.take(indices), 'x.take(indices)'),
    ...resultRows('cumsum', ({ x }) => x.cumsum(), 'x.cumsum()', 'x.cumsum(out=out)'),
  ],
};
