// The one dispatch of products that have a dense result and a packed or sparse factor.

import type { Multiplication, ProductTerm } from '../../backend/products.ts';
import { currentBackend } from '../../backend/registry.ts';
import { requireLiveBand } from '../../core/bands.ts';
import type { Complex } from '../../core/dtype.ts';
import { transposed } from '../../core/matrix-views.ts';
import { isStored, type Stored, transposedStored } from '../../core/store.ts';
import type { Strided } from '../../core/strided.ts';
import { apply } from '../../graph/apply.ts';
import { arrayNode } from '../../graph/node.ts';
import { materialize } from '../evaluate.ts';
import { snapshotNode } from './stages.ts';

/** A term whose factors may be of any kind. */
export interface AnyTerm extends Omit<ProductTerm, 'a' | 'b'> {
  readonly a: Strided | Stored;
  readonly b: Strided | Stored;
}

/** A multiplication whose factors may be of any kind. */
export interface AnyMultiplication extends Omit<Multiplication, 'terms'> {
  readonly terms: readonly AnyTerm[];
}

/** Whether every factor of `job` is dense. */
function isDenseJob(job: AnyMultiplication): job is Multiplication {
  return job.terms.every(isDenseTerm);
}

/** Runs `job` on the current back end, each term on the kernel for its kinds. */
export function multiplyAny(caller: string, job: AnyMultiplication): void {
  if (isDenseJob(job)) {
    currentBackend().routines.multiply(job);
    return;
  }
  // Whatever can fail comes first, so that a refused call has written nothing.
  const steps = job.terms.map((term) => stepFor(caller, job.out, term));
  steps[0](job.addend, job.beta);
  steps[1]?.(job.out, 1);
}

type Step = (addend: Strided | undefined, beta: number | Complex | undefined) => void;

function stepFor(caller: string, out: Strided, term: AnyTerm): Step {
  const { routines } = currentBackend();
  if (isDenseTerm(term)) return (addend, beta) => routines.multiply({ out, terms: [term], addend, beta });
  const { alpha, conjugateA = false, conjugateB = false } = term;
  if (!isStored(term.a)) {
    // Only the second factor is left to be packed or sparse.
    const [a, b] = [transposedStored(term.b as Stored), transposed(term.a)];
    const step = stepFor(caller, transposed(out), {
      alpha,
      a,
      b,
      conjugateA: conjugateB,
      conjugateB: conjugateA,
    });
    return (addend, beta) => step(addend && transposed(addend), beta);
  }
  const { a } = term;
  if (a.kind === 'structured') requireLiveBand(caller, a);
  const right = isStored(term.b) ? snapshotNode(term.b) : arrayNode(term.b);
  const b = materialize(caller, conjugateB ? apply('conj', [right]) : right);
  return (addend, beta) => {
    if (a.kind === 'compressed') routines.multiplyCompressed({ out, alpha, a, conjugateA, b, addend, beta });
    else routines.multiplyStructured({ out, alpha, a, conjugateA, b, addend, beta });
  };
}

/** Whether both factors of `term` are dense. */
export function isDenseTerm(term: AnyTerm): term is ProductTerm {
  return !isStored(term.a) && !isStored(term.b);
}
