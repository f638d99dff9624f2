import { isComplex } from '../core/dtype.ts';
import { partsOf, type Strided, writeElement } from '../core/strided.ts';
import { type Structured, storedAt } from '../core/structured.ts';

/** Copies element (i, j) of structured storage, which is not a structural zero, to `entry`. */
export type ElementCopier = (i: number, j: number, entry: number) => void;

/** The way to copy elements of `a` into `values`, which are new and of its dtype. */
export function elementCopier(a: Structured, values: Strided): ElementCopier {
  const [from, to] = [partsOf(a), partsOf(values)];
  const { low, high, rest } = a;
  const hasParts = isComplex(a.dtype);
  return (i, j, entry) => {
    const isStored = j - i >= low && j - i <= high;
    if (rest === 'unit' && i === j) {
      writeElement('get', values, entry, 1);
      return;
    }
    const position = isStored ? storedAt(a, i, j) : storedAt(a, j, i);
    if (!hasParts) {
      to[entry] = from[position];
      return;
    }
    const im = from[2 * position + 1];
    to[2 * entry] = from[2 * position];
    to[2 * entry + 1] = rest !== 'hermitian' ? im : i === j ? 0 : isStored ? im : -im;
  };
}
