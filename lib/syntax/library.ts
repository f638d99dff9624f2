import { span } from '../containers/borrow.ts';
import { range, strided } from '../core/selection.ts';
import * as adaptors from '../functions/adaptors.ts';
import * as assignment from '../functions/assignment.ts';
import * as barriers from '../functions/barriers.ts';
import * as composition from '../functions/composition.ts';
import * as decibels from '../functions/decibels.ts';
import * as elements from '../functions/elements.ts';
import * as elementwise from '../functions/elementwise.generated.ts';
import { evaluate, explain } from '../functions/evaluation.ts';
import * as extremes from '../functions/extremes.ts';
import * as formulas from '../functions/formulas.ts';
import * as norms from '../functions/norms.ts';
import * as predicates from '../functions/predicates.ts';
import * as products from '../functions/products.ts';
import * as rearranging from '../functions/rearranging.ts';
import * as reductions from '../functions/reductions.ts';
import * as searches from '../functions/searches.ts';
import * as storageFree from '../functions/storage-free.ts';
import { cholesky } from '../linalg/cholesky.ts';
import { bicgstab } from '../linalg/iterative/bicgstab.ts';
import { cg } from '../linalg/iterative/cg.ts';
import { gmres } from '../linalg/iterative/gmres.ts';
import { jacobi } from '../linalg/iterative/jacobi.ts';
import { det, inverse, lu, solve } from '../linalg/lu.ts';
import { lstsq, qr } from '../linalg/qr.ts';
import { givens, rotatePlane } from '../linalg/rotations.ts';
import { solveTriangular } from '../linalg/triangular.ts';

type LibraryFunction = (...args: never[]) => unknown;

const GROUPS: readonly Readonly<Record<string, LibraryFunction>>[] = [
  adaptors,
  assignment,
  composition,
  decibels,
  elements,
  elementwise,
  extremes,
  formulas,
  norms,
  predicates,
  products,
  rearranging,
  reductions,
  searches,
  barriers,
  storageFree,
  { eval: evaluate, explain, span, range, strided },
  { solve, solveTriangular, lstsq, inverse, det, lu, cholesky, qr, givens, rotatePlane },
  { cg, bicgstab, gmres, jacobi },
];

/** The library's function on operands that is exported as `name`, if there is one. */
export function libraryFunction(name: string): LibraryFunction | undefined {
  return GROUPS.find((group) => Object.hasOwn(group, name))?.[name];
}
