// The types of `lanewise/ml-matrix`, which are exactly those of ml-matrix.
export * from 'ml-matrix';
export { Matrix as default } from 'ml-matrix';
