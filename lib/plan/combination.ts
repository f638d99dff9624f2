// The algebra of what one product kernel can compute: alpha op(A) op(B) + alpha' op(A') op(B') + beta C.
import type { Node } from '../graph/node.ts';

/** A matrix, or a vector taken as a row, and what is done to it. `T` is how the operand is referred to. */
export interface Factor<T> {
  readonly operand: T;
  readonly isTransposed: boolean;
  readonly isConjugated: boolean;
}

/** A product of scalars and of matrices, perhaps negated. */
export interface Term<T> {
  readonly isNegated: boolean;
  readonly scales: readonly T[];
  readonly factors: readonly Factor<T>[];
}

/** A sum of one or two products, and at most one term of a single factor. */
export interface Combination<T> {
  readonly products: readonly Term<T>[];
  readonly addend: Term<T> | undefined;
}

/** `combination` with `change` made to each term. */
export function mapTerms<A, B>(
  combination: Combination<A>,
  change: (term: Term<A>) => Term<B>,
): Combination<B> {
  const { products, addend } = combination;
  return { products: products.map(change), addend: addend && change(addend) };
}

/** `combination` with other references to its operands. */
export function mapOperands<A, B>(combination: Combination<A>, change: (operand: A) => B): Combination<B> {
  return mapTerms(combination, ({ isNegated, scales, factors }) => ({
    isNegated,
    scales: scales.map(change),
    factors: factors.map(({ operand, isTransposed, isConjugated }) => ({
      operand: change(operand),
      isTransposed,
      isConjugated,
    })),
  }));
}

/** `-term`. */
export function negated<T>(term: Term<T>): Term<T> {
  return { ...term, isNegated: !term.isNegated };
}

/** `scale * term`. */
export function scaled<T>(term: Term<T>, scale: T): Term<T> {
  return { ...term, scales: [...term.scales, scale] };
}

/** The transpose of a product is the product of the transposes, in reverse. */
export function transposedTerm<T>(term: Term<T>): Term<T> {
  const factors = term.factors.map((factor) => ({ ...factor, isTransposed: !factor.isTransposed }));
  return { ...term, factors: factors.reverse() };
}

/** `left * right`. */
export function multiplied<T>(left: Term<T>, right: Term<T>): Term<T> {
  return {
    isNegated: left.isNegated !== right.isNegated,
    scales: [...left.scales, ...right.scales],
    factors: [...left.factors, ...right.factors],
  };
}

/** `a + b`, if one kernel can still compute it. */
export function summed<T>(a: Combination<T>, b: Combination<T>): Combination<T> | undefined {
  const products = [...a.products, ...b.products];
  return products.length > 2 || (a.addend && b.addend)
    ? undefined
    : { products, addend: a.addend ?? b.addend };
}

/** `node` as a term of one factor. Signs, scalars and a conjugate around it are the kernel's work, and need no copy. */
export function termOf(node: Node): Term<Node> {
  const scales: Node[] = [];
  let [operand, isNegated, isConjugated] = [node, false, false];
  while (operand.kind === 'apply') {
    const [a, b] = operand.operands;
    if (operand.detail === 'neg') {
      isNegated = !isNegated;
    } else if (operand.detail === 'conj') {
      isConjugated = !isConjugated;
    } else if (
      operand.detail === 'mul' &&
      !isConjugated &&
      (a.shape === undefined || b.shape === undefined)
    ) {
      scales.push(a.shape === undefined ? a : b);
    } else {
      break;
    }
    operand = a.shape === undefined ? b : a;
  }
  // Where there is a formula to evaluate anyway, it keeps its own order of rounding.
  if (operand.kind === 'apply')
    return {
      isNegated: false,
      scales: [],
      factors: [{ operand: node, isTransposed: false, isConjugated: false }],
    };
  return { isNegated, scales, factors: [{ operand, isTransposed: false, isConjugated }] };
}
