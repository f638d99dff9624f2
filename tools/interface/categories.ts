/** The categories of the main entry's reference, in order, each with the files of lib/ that it covers. The first match wins. */
const CATEGORIES: readonly (readonly [title: string, files: RegExp])[] = [
  ['Vectors', /^containers\/(borrow|fixed-vector|span|strided-span|vector|vector-expression)\./],
  ['Matrices', /^containers\/(fixed-matrix|matrix|matrix-expression|matrix-span)\./],
  ['Packed and banded matrices', /^(containers\/structured\/|core\/storage-format\.|functions\/adaptors\.)/],
  ['Sparse vectors and matrices', /^containers\/(sparse\/|stored-)/],
  ['Views and constants', /^(core\/selection|functions\/storage-free)\./],
  ['Evaluating and writing', /^functions\/(assignment|evaluation|rearranging)\./],
  ['Element-wise operations', /^functions\/(decibels|elementwise|formulas)\./],
  ['Reductions and norms', /^(containers\/reducing|functions\/(extremes|norms|reductions))\./],
  ['Elements, searches and predicates', /^functions\/(barriers|elements|predicates|searches)\./],
  ['Products', /^functions\/products\./],
  ['Solvers and factorizations', /^linalg\//],
  [
    'Compiling and composing',
    /^(containers\/results\/result-types\.|functions\/(compile|composition)\.|syntax\/)/,
  ],
  ['Back ends and workers', /^(backend|workers)\//],
  ['Operands, dtypes and options', /^(containers\/|core\/(dtype|shape)\.)/],
  ['Errors', /^core\/errors\./],
];

/** The headings of the reference, in order. */
export const TITLES: readonly string[] = CATEGORIES.map(([title]) => title);

/** The heading under which to list what `file`, a path within lib/, exports. */
export function categoryOf(file: string): string | undefined {
  return CATEGORIES.find(([, files]) => files.test(file))?.[0];
}
