import type { SparseRoutines } from '../sparse.ts';
import { multiplyCompressed } from './sparse-dense.ts';
import { countSparseProduct, fillSparseProduct } from './sparse-sparse.ts';
import { substituteCompressed } from './sparse-substitution.ts';

/** The routines on compressed storage as plain loops. */
export const jsSparse: SparseRoutines = {
  multiplyCompressed,
  countSparseProduct,
  fillSparseProduct,
  substituteCompressed,
};
