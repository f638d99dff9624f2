import { Grid } from '../../core/grid.ts';
import { part, runsDownColumns, transposed } from '../../core/matrix-views.ts';
import { matrixShape } from '../../core/shape.ts';
import { layout, type Strided, wholeOf } from '../../core/strided.ts';
import { isShared } from '../../core/typed-array.ts';
import { asComplex } from '../../core/value.ts';
import type { Multiplication, ProductTerm, Routines } from '../common/routines.generated.ts';
import { allocateUnaligned } from '../common/unaligned.ts';
import { jsRoutines } from '../js/routines.generated.ts';
import type { Staged } from './splits.ts';
import { stagedBytes, stagingLimit } from './staging.ts';

const EXTENTS = ['depth', 'rows', 'cols'] as const;
type Extent = (typeof EXTENTS)[number];

/** A product with an extent up to this uses each element a few times only, so its copies should stay in the cache. */
const THIN = 8;
const CACHED_BYTES = 2 ** 18;

/** The pieces of a thin product are about this many times as long as they are wide. */
const ASPECT_RATIO = 32;

/** A triangle in shared memory is cut down to this order. */
const SHARED_TRIANGLE = 16;

/** Halves the result or the depth, and quarters a result that is a triangle or symmetric. */
export function splitGemm({ whole }: Staged<'multiply'>): Routines['multiply'] {
  function multiply(job: Multiplication): void {
    const { rows, cols, memory } = job.out;
    if (rows === 0 || cols === 0) return;
    const depth = Math.max(...job.terms.map(({ a }) => a.cols));
    // A whole square is copied back, which would undo another thread's writes to the other triangle.
    if (job.triangle && isShared(memory.data.buffer)) {
      if (rows <= SHARED_TRIANGLE) jsRoutines.multiply(job);
      else quarter(job);
    } else if (fits(job, depth)) {
      whole(job);
    } else {
      const extent = extentToHalve(job, depth);
      if (extent === 'depth') halveDepth(job).forEach(multiply);
      else if (job.triangle || job.symmetry) quarter(job);
      else halveResult(job, extent).forEach(multiply);
    }
  }

  /** The blocks on the diagonal keep the triangle and the symmetry. */
  function quarter(job: Multiplication): void {
    const half = halfOf(job.out.rows);
    const rest = job.out.rows - half;
    multiply(blockOf(job, 0, 0, half, half));
    multiply(blockOf(job, half, half, rest, rest));
    const plain = { ...job, symmetry: undefined, triangle: undefined };
    if (job.triangle === 'lower') multiply(blockOf(plain, half, 0, rest, half));
    else if (job.triangle === 'upper') multiply(blockOf(plain, 0, half, half, rest));
    else mirror(job, half, 0, rest, half);
  }

  /** Computes the terms once for a block and its image, so that their sum is symmetric to the bit. */
  function mirror(job: Multiplication, top: number, left: number, rows: number, cols: number): void {
    const { out, terms } = blockOf(job, top, left, rows, cols);
    if (rows * cols > 1 && stagedBytes([out]) > stagingLimit.bytes / 4) {
      const [down, across] = rows >= cols ? [halfOf(rows), 0] : [0, halfOf(cols)];
      mirror(job, top, left, down || rows, across || cols);
      mirror(job, top + down, left + across, rows - down, cols - across);
      return;
    }
    const data = allocateUnaligned('matmul', out.dtype, rows * cols);
    const sums = layout(wholeOf('matmul', data, out.dtype), matrixShape(rows, cols), 0, cols, 1);
    multiply({ out: sums, terms });
    writeSums(blockOf(job, top, left, rows, cols), sums, 1);
    writeSums(blockOf(job, left, top, cols, rows), transposed(sums), job.symmetry === 'hermitian' ? -1 : 1);
  }

  return multiply;
}

function isThin({ out }: Multiplication, depth: number): boolean {
  return Math.min(out.rows, out.cols, depth) <= THIN;
}

function fits(job: Multiplication, depth: number): boolean {
  const { out, terms, addend } = job;
  const bytes = stagedBytes([out, addend, terms[0].a, terms[0].b, terms[1]?.a, terms[1]?.b]);
  return bytes <= stagingLimit.bytes && (bytes <= CACHED_BYTES || !isThin(job, depth));
}

/** The longest; but a thin product keeps the contiguous rows or columns of its largest matrix long, since each is one copy. */
function extentToHalve(job: Multiplication, depth: number): Extent {
  const { out, terms } = job;
  const lengths = { rows: out.rows, cols: out.cols, depth };
  if (isThin(job, depth)) {
    const shortest = Math.min(out.rows, out.cols, depth);
    const [matrix, down, across]: [Strided, Extent, Extent] =
      depth === shortest
        ? [out, 'rows', 'cols']
        : out.cols === shortest
          ? [terms[0].a, 'rows', 'depth']
          : [terms[0].b, 'depth', 'cols'];
    const along = runsDownColumns(matrix) ? down : across;
    // Any extent above 1 still comes before an extent of 1, which cannot be halved.
    lengths[along] = 1 + (lengths[along] - 1) / ASPECT_RATIO;
  }
  return EXTENTS.reduce((longest, extent) => (lengths[extent] > lengths[longest] ? extent : longest));
}

/** About half, and where it can be a multiple of the kernels' tiles. */
function halfOf(extent: number): number {
  return extent >= 96 ? 24 * Math.round(extent / 48) : Math.ceil(extent / 2);
}

function blockOf(job: Multiplication, top: number, left: number, rows: number, cols: number): Multiplication {
  return {
    ...job,
    out: part(job.out, top, left, rows, cols),
    addend: job.addend && part(job.addend, top, left, rows, cols),
    terms: job.terms.map((term) => ({
      ...term,
      a: part(term.a, top, 0, rows),
      b: part(term.b, 0, left, term.b.rows, cols),
    })),
  };
}

function halveResult(job: Multiplication, extent: 'rows' | 'cols'): Multiplication[] {
  const { rows, cols } = job.out;
  const half = halfOf(job.out[extent]);
  return extent === 'rows'
    ? [blockOf(job, 0, 0, half, cols), blockOf(job, half, 0, rows - half, cols)]
    : [blockOf(job, 0, 0, rows, half), blockOf(job, 0, half, rows, cols - half)];
}

/** The second half adds to the result of the first. */
function halveDepth(job: Multiplication): Multiplication[] {
  const slice = (term: ProductTerm, first: number, end: number): ProductTerm => ({
    ...term,
    a: part(term.a, 0, first, term.a.rows, end - first),
    b: part(term.b, first, 0, end - first),
  });
  const early = job.terms.map((term) => slice(term, 0, halfOf(term.a.cols)));
  const late = job.terms.map((term) => slice(term, halfOf(term.a.cols), term.a.cols));
  return [
    { ...job, terms: early },
    { ...job, terms: late, addend: job.out, beta: 1 },
  ];
}

/** `out = sums + beta * addend`, with the imaginary parts of the sums times `sign`. */
function writeSums({ out, addend, beta = 1 }: Multiplication, sums: Strided, sign: number): void {
  const [to, from, other] = [new Grid(out), new Grid(sums), addend && new Grid(addend)];
  const scale = asComplex(beta);
  for (let i = 0; i < out.rows; i++) {
    for (let j = 0; j < out.cols; j++) {
      let re = from.re(i, j);
      let im = sign * from.im(i, j);
      if (other) {
        re += scale.re * other.re(i, j) - (scale.im && scale.im * other.im(i, j));
        im += scale.re * other.im(i, j) + (scale.im && scale.im * other.re(i, j));
      }
      to.set(i, j, re, im);
    }
  }
}
