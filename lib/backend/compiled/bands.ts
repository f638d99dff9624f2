import { runsAlongRows, slotsOf } from '../../core/bands.ts';
import type { Strided } from '../../core/strided.ts';
import type { Structured } from '../../core/structured.ts';
import type { BandKernels } from '../bands.ts';
import { putScale } from './products.ts';
import { type Bind, routineNumbers } from './routine-call.ts';

/** Where the numbers are. The band's layout comes first, and each routine's own numbers last. */
const REST = 5;
const TRANSPOSED = 6;
const CONJUGATED = 7;
const OWN = 8;

const REST_CODES = { zero: 0, unit: 1, symmetric: 2, hermitian: 3 };

/** The kernels of bands, on compiled code. */
export function compiledBands(bind: Bind): BandKernels {
  const multiply = bind('multiplyBand');
  const update = bind('updateBand');
  const substitute = bind('substituteBand');
  const lu = bind('luBand');
  const eliminate = bind('eliminateBand');
  const cholesky = bind('choleskyBand');
  return {
    multiplyBand({ out, alpha, a, conjugateA, b, addend, beta = 1 }): void {
      putScale(OWN, alpha);
      putScale(OWN + 2, beta);
      multiply(out, putBand(a, !runsAlongRows(a), conjugateA), b, addend);
    },
    updateBand(a, u, v, adds): void {
      routineNumbers[OWN] = Number(adds);
      if (runsAlongRows(a)) update(putBand(a, false, false), u, v);
      else update(putBand(a, true, false), v, u);
    },
    substituteBand(b, a, isConjugated): void {
      substitute(b, putBand(a, !runsAlongRows(a), isConjugated));
    },
    luBand(a, swaps): void {
      lu(putBand(a, true, false), swaps);
    },
    eliminateBand(b, factor, swaps, isAdjoint): void {
      routineNumbers[OWN] = Number(isAdjoint);
      eliminate(b, putBand(factor, true, isAdjoint), swaps);
    },
    choleskyBand(a): number {
      routineNumbers[OWN] = a.rows;
      return cholesky(putBand(a, true, false));
    },
  };
}

/** Describes the rows of `a`, or those of its transpose, and gives its memory. */
function putBand(a: Structured, isTransposed: boolean, isConjugated: boolean): Strided {
  routineNumbers[0] = a.offset;
  routineNumbers[1] = isTransposed ? a.colStride : a.rowStride;
  routineNumbers[2] = isTransposed ? a.colBend : a.rowBend;
  routineNumbers[3] = isTransposed ? -a.high : a.low;
  routineNumbers[4] = isTransposed ? -a.low : a.high;
  routineNumbers[REST] = REST_CODES[a.rest];
  routineNumbers[TRANSPOSED] = Number(isTransposed);
  routineNumbers[CONJUGATED] = Number(isConjugated);
  return slotsOf(a);
}
