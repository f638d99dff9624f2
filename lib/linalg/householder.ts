// Blocked Householder QR (LAPACK's geqrf and ormqr). A block of reflectors is held in the compact WY form I - V T V^H,
// which is built recursively (Elmroth and Gustavson; geqrt3) and applied in three products (larfb).
import { currentBackend } from '../backend/registry.ts';
import { withResident } from '../backend/resident.ts';
import { part, transposed } from '../core/matrix-views.ts';
import type { Strided } from '../core/strided.ts';
import { setProduct, split, subtractProduct } from './blocks.ts';
import { againstUnderflow, columnExponents, exponentForNorm, scale, sizeAt } from './scaling.ts';
import type { Workspace } from './workspace.ts';

/** The kernel takes panels of this width, and they are joined into blocks of this one. */
const PANEL = 16;
const BLOCK = 64;

/** `A = Q R` after each column of A is scaled, where Q is a product of reflectors. */
export interface HouseholderQR {
  /** The power of two for each column. It is undefined unless one is near an end of the range. */
  readonly exponents: Int32Array | undefined;
  /** R is its upper triangle. It has the shape of A. */
  readonly r: Strided;
  /** The reflectors' vectors, with their ones and zeros. */
  readonly v: Strided;
  /** The T of each block, side by side. */
  readonly t: Strided;
}

/** Factors `r` in place. */
export function householderQR(workspace: Workspace, r: Strided): HouseholderQR {
  const exponents = safeExponents(r);
  if (exponents) scale(r, (_, j) => exponents[j]);
  const count = Math.min(r.rows, r.cols);
  const v = workspace.zeros(r.dtype, r.rows, count);
  const t = workspace.zeros(r.dtype, Math.min(BLOCK, count), count);
  const scratch = r.cols > Math.min(count, PANEL) ? newScratch(workspace, t, r.cols) : t;
  if (count > PANEL && r.rows > BLOCK) withResident([r, v, t, scratch], factorBlocks);
  else factorBlocks(r, v, t, scratch);
  return { exponents, r, v, t };
}

function factorBlocks(r: Strided, v: Strided, t: Strided, scratch: Strided): void {
  for (let first = 0; first < v.cols; first += BLOCK) {
    const [vectors, triangle] = blockAt(v, t, first);
    factorBlock(part(r, first, first, vectors.rows, vectors.cols), vectors, triangle, scratch);
    applyBlock(vectors, triangle, true, part(r, first, first + vectors.cols), scratch);
  }
}

/** A reflector sums whole columns, so those near either end of the range are scaled. */
function safeExponents(a: Strided): Int32Array | undefined {
  const down = a.rows * a.cols > 0 ? exponentForNorm(a, currentBackend().routines.norm1(a, false)) : 0;
  if (down >= 0) return columnExponents(a, againstUnderflow);
  return columnExponents(a, (grid, j, limits) => {
    for (let i = 0; i < a.rows; i++) if (sizeAt(grid, i, j) > limits.large / (2 * a.rows)) return down;
    return againstUnderflow(grid, j, limits);
  });
}

/** `c = Q^H c` */
export function applyAdjointOfQ(workspace: Workspace, { v, t }: HouseholderQR, c: Strided): void {
  const scratch = newScratch(workspace, t, c.cols);
  for (let first = 0; first < v.cols; first += BLOCK) {
    applyBlock(...blockAt(v, t, first), true, part(c, first, 0), scratch);
  }
}

/** `c = Q c`. If `c` is the identity, each block leaves out the columns that it would not change. */
export function applyQ(workspace: Workspace, { v, t }: HouseholderQR, c: Strided, isIdentity: boolean): void {
  const scratch = newScratch(workspace, t, c.cols);
  for (let first = BLOCK * (Math.ceil(v.cols / BLOCK) - 1); first >= 0; first -= BLOCK) {
    applyBlock(...blockAt(v, t, first), false, part(c, first, isIdentity ? first : 0), scratch);
  }
}

/** Workspace for the two intermediate products of a block with a matrix of `cols` columns. */
function newScratch(workspace: Workspace, t: Strided, cols: number): Strided {
  return workspace.uninitialized(t.dtype, 2 * t.rows, cols);
}

function blockAt(v: Strided, t: Strided, first: number): [v: Strided, t: Strided] {
  const width = Math.min(BLOCK, v.cols - first);
  return [part(v, first, first, v.rows - first, width), part(t, 0, first, width, width)];
}

function applyBlock(v: Strided, t: Strided, isAdjoint: boolean, c: Strided, scratch: Strided): void {
  if (c.cols === 0) return;
  const projections = part(scratch, 0, 0, v.cols, c.cols);
  const coefficients = part(scratch, v.cols, 0, v.cols, c.cols);
  setProduct(projections, 1, transposed(v), c, true);
  setProduct(coefficients, 1, isAdjoint ? transposed(t) : t, projections, isAdjoint);
  subtractProduct(c, v, coefficients);
}

function factorBlock(a: Strided, v: Strided, t: Strided, scratch: Strided): void {
  if (a.cols <= PANEL) {
    currentBackend().routines.householderPanel(a, v, t);
    return;
  }
  const half = split(a.cols, PANEL);
  const [v1, t1] = [part(v, 0, 0, v.rows, half), part(t, 0, 0, half, half)];
  const [v2, t2] = [part(v, half, half), part(t, half, half)];
  factorBlock(part(a, 0, 0, a.rows, half), v1, t1, scratch);
  applyBlock(v1, t1, true, part(a, 0, half), scratch);
  factorBlock(part(a, half, half), v2, t2, scratch);

  // The off-diagonal block of T is -T1 V1^H V2 T2.
  const [overlap, overlapT2] = [part(scratch, 0, 0, half, v2.cols), part(scratch, half, 0, half, v2.cols)];
  setProduct(overlap, 1, transposed(part(v1, half, 0)), v2, true);
  setProduct(overlapT2, 1, overlap, t2);
  setProduct(part(t, 0, half, half), -1, t1, overlapT2);
}
