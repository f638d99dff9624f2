import { isBigInt, widthOf } from '../../core/dtype.ts';
import type { Strided } from '../../core/strided.ts';

/** `Routines.filter`. */
export function filter(out: Strided, x: Strided, mask: Strided): number {
  const copy = copier(out, x);
  const tests = mask.memory.data;
  let kept = 0;
  for (let i = 0; i < x.cols && kept < out.cols; i++) {
    if (tests[mask.offset + i] !== 0) copy(kept++, i);
  }
  return kept;
}

/** `Routines.take`. */
export function take(out: Strided, x: Strided, indices: Strided): void {
  const copy = copier(out, x);
  const positions = indices.memory.data;
  for (let i = 0; i < out.cols; i++) {
    const index = Number(positions[indices.offset + i]);
    copy(i, index >= 0 && index < x.cols ? index : 0);
  }
}

/** `Routines.cumsum`. */
export function cumsum(out: Strided, x: Strided): void {
  const [to, from] = [out.memory.data, x.memory.data];
  if (isBigInt(out.dtype)) {
    let total = 0n;
    for (let i = 0; i < x.cols; i++) {
      total += BigInt(from[x.offset + i]);
      to[out.offset + i] = total;
    }
    return;
  }
  const width = widthOf(x.dtype);
  for (let part = 0; part < width; part++) {
    // -0 is the one zero that changes nothing when it is added.
    let total = -0;
    for (let i = 0; i < x.cols; i++) {
      total += Number(from[width * (x.offset + i) + part]);
      to[width * (out.offset + i) + part] = total;
    }
  }
}

/** A function that sets element `i` of `out` to element `j` of `x`. */
function copier(out: Strided, x: Strided): (i: number, j: number) => void {
  const [to, from] = [out.memory.data, x.memory.data];
  const width = widthOf(x.dtype);
  return (i, j) => {
    for (let part = 0; part < width; part++) {
      to[width * (out.offset + i) + part] = from[width * (x.offset + j) + part];
    }
  };
}
