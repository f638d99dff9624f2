// The algebra of what one product kernel can compute: alpha op(A) op(B) + alpha' op(A') op(B') + beta C.

import { type DType, isComplex, isFloat, realOf, type Value } from '../core/dtype.ts';
import type { Shape } from '../core/shape.ts';
import { isValue } from '../core/value.ts';
import { type Datum, makeNode, type Node, type ProductNode } from './node.ts';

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

/** The detail of a product node. It refers to operands by position, since a rewrite of the graph replaces them. */
export interface Product {
  readonly name: 'matmul' | 'outer';
  readonly combination: Combination<number>;
  /** Whether each element is a precise `dot`. */
  readonly isPrecise: boolean;
}

/** A node for `combination`. It has a packed or sparse result if `isNonDense`. */
export function productNode(
  { name, isPrecise }: Omit<Product, 'combination'>,
  combination: Combination<Node>,
  dtype: DType,
  shape: Shape,
  isNonDense = false,
): ProductNode {
  const operands: Node[] = [];
  const positions = mapOperands(combination, (operand) => operands.push(operand) - 1);
  return makeNode('product', { name, combination: positions, isPrecise }, dtype, shape, operands, isNonDense);
}

/** What a product node computes, over its operands. */
export function combinationOf({ detail, operands }: ProductNode): Combination<Node> {
  return mapOperands(detail.combination, (position) => operands[position]);
}

/** Whether a product of `dtype` runs on the BLAS-like kernels, which take scalars, conjugates and an addend too. */
export function hasKernel(dtype: DType, isPrecise: boolean): boolean {
  return !isPrecise && (isFloat(dtype) || isComplex(dtype));
}

/** `term` alone. */
export function alone<T>(term: Term<T>): Combination<T> {
  return { products: [term], addend: undefined };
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
function mapOperands<A, B>(combination: Combination<A>, change: (operand: A) => B): Combination<B> {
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

/** `matmul` of two terms. A vector counts as a row, so A x is computed as x times the transpose of A. */
export function productOfTerms<T>(left: Term<T>, right: Term<T>, isRightVector: boolean): Term<T> {
  return isRightVector ? multiplied(right, transposedTerm(left)) : multiplied(left, right);
}

/** `a + b`, if one kernel can still compute it. */
export function summed<T>(a: Combination<T>, b: Combination<T>): Combination<T> | undefined {
  const products = [...a.products, ...b.products];
  return products.length > 2 || (a.addend && b.addend)
    ? undefined
    : { products, addend: a.addend ?? b.addend };
}

/**
 * Whether `scales` can be applied after a product instead of before it. A large or a small one may be what keeps the
 * product in range, as in `outer(u, u)` of a normalised `u`, and one that is not known yet could be either.
 * `args` are the values of the variables, as far as they are known.
 */
export function areModerate(scales: readonly Node[], args: readonly Datum[] = []): boolean {
  let share = 0;
  for (const { kind, detail, dtype } of scales) {
    const value = kind === 'variable' ? args[detail.index] : kind === 'constant' ? detail : undefined;
    if (!isValue(value)) return false;
    share += (1 + binadesFromOne(value)) / (realOf(dtype) === 'float64' ? 64 : 16);
  }
  return share <= 1;
}

/** How many doublings or halvings lie between 1 and the size of `value`, rounded up. */
export function binadesFromOne(value: Value): number {
  const size = typeof value === 'object' ? Math.hypot(value.re, value.im) : Math.abs(Number(value));
  return Math.ceil(Math.abs(Math.log2(size)));
}

/** `operand` as it is, as a term of one factor. */
export function plainTerm<T>(operand: T): Term<T> {
  return { isNegated: false, scales: [], factors: [{ operand, isTransposed: false, isConjugated: false }] };
}

/**
 * `node` as a term of one factor. Signs, a conjugate and such scalars around it as `mayMove` are the kernel's work,
 * and need no copy.
 */
export function termOf(node: Node, mayMove: (scales: readonly Node[]) => boolean = areModerate): Term<Node> {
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
      // There is a formula to evaluate anyway, and it keeps its own order of rounding.
      return plainTerm(node);
    }
    operand = a.shape === undefined ? b : a;
  }
  return mayMove(scales)
    ? { isNegated, scales, factors: [{ operand, isTransposed: false, isConjugated }] }
    : plainTerm(node);
}
