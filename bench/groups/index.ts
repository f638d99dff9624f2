import type { Group } from '../tables/workload.ts';
import { blas, mlMatrix } from './compat.ts';
import { compiled } from './compiled.ts';
import { products, productsInJs, productsInNode, productsOnThreads } from './dense-products.ts';
import { direction } from './direction.ts';
import { dtypes } from './dtypes.ts';
import { files } from './files.ts';
import { float32 } from './float32.ts';
import { headline } from './headline.ts';
import { iterative } from './iterative.ts';
import { js } from './js.ts';
import { maths32, maths64, special32, special64 } from './maths.ts';
import { searches } from './searches.ts';
import { servers } from './servers.ts';
import { solvers, solversInJs, solversInNode, solversOnThreads } from './solvers.ts';
import { sparse, sparseInNode, sparseOnThreads } from './sparse.ts';
import { structured } from './structured.ts';
import { syntax, syntaxBranches } from './syntax.ts';
import { threads } from './threads.ts';
import { vector, vectorInNode } from './vector.ts';
import { wasm } from './wasm.ts';

/** Every group of timed rows, in the order of the report. */
export const GROUPS: readonly Group[] = [
  headline,
  vector,
  direction,
  vectorInNode,
  compiled,
  maths64,
  maths32,
  special64,
  special32,
  dtypes,
  searches,
  float32,
  syntax,
  syntaxBranches,
  threads,
  wasm,
  js,
  products,
  productsInNode,
  productsOnThreads,
  productsInJs,
  solvers,
  solversInNode,
  solversOnThreads,
  solversInJs,
  structured,
  sparse,
  sparseInNode,
  sparseOnThreads,
  iterative,
  files,
  blas,
  mlMatrix,
  servers,
];
