import { type Complex, type DType, isComplex, type Value } from '../core/dtype.ts';
import { asMatrix, transposed } from '../core/matrix-views.ts';
import { isHazard, overlaps, repeatsElements } from '../core/overlap.ts';
import { matrixShape, requireSameShape, type Shape, vectorShape } from '../core/shape.ts';
import { requireWalkable } from '../core/sizes.ts';
import { asStoredMatrix, footprintOf, isStored, type Stored, transposedStored } from '../core/store.ts';
import type { Strided } from '../core/strided.ts';
import { type Node, type Placement, type Rehearsal, type Stage, shapeOf, stageNode } from '../graph/node.ts';
import { portable } from '../graph/recipe.ts';
import * as complex from '../graph/scalar/complex.ts';
import {
  areModerate,
  type Combination,
  type Factor,
  mapOperands,
  mapTerms,
  multiplied,
  negated,
  plainTerm,
  productOfTerms,
  scaled,
  summed,
  type Term,
  termOf,
  transposedTerm,
} from './combination.ts';
import { evaluateScalar } from './evaluate.ts';
import {
  type Chain,
  describeCall,
  type Matrix,
  type Multiplier,
  requireConformable,
  symmetryOf,
  toPair,
} from './multiplications.ts';
import { settleStages } from './settle.ts';
import { newStorage } from './storage.ts';
import { readAny } from './stored/evaluate.ts';
import { type AnyTerm, multiplyAny } from './stored/multiply.ts';

/** An operand once it is evaluated. */
type Input = Strided | Stored | Value;

/** Finding the best order takes time in the cube of a chain's length. */
const MAX_FACTORS = 32;

/** A node for `combination`, of floats or complex numbers. A vector result is a row there. */
export function combinationNode(
  name: string,
  combination: Combination<Node>,
  dtype: DType,
  shape: Shape,
): Node {
  const operands: Node[] = [];
  // Operands are kept by position, since a rewrite of the graph replaces them.
  const positions = mapOperands(combination, (operand) => operands.push(operand) - 1);
  return stageNode(productStage(name, positions, dtype, shape.rank), dtype, shape, operands);
}

/** As {@link combinationNode}, for `matmul` of two factors with nothing around them, which is the usual case. */
export function plainProductNode(operands: readonly Node[], dtype: DType, shape: Shape): Node {
  plainStages[dtype] ??= [
    plainStage(dtype, 1, false),
    plainStage(dtype, 1, true),
    plainStage(dtype, 2, false),
  ];
  const kind = shape.rank === 2 ? 2 : Number(shapeOf(operands[1]).rank === 1);
  return stageNode(plainStages[dtype][kind], dtype, shape, operands);
}

/** A stage knows its operands only by position, so one serves every call: for x A, for A x and for A B. */
const plainStages: Partial<Record<DType, readonly Stage[]>> = {};

function plainStage(dtype: DType, rank: 1 | 2, isRightVector: boolean): Stage {
  const product = productOfTerms(plainTerm(0), plainTerm(1), isRightVector);
  return productStage('matmul', { products: [product], addend: undefined }, dtype, rank);
}

const productStage = portable(
  'product',
  (name: string, combination: Combination<number>, dtype: DType, rank: 1 | 2): Stage =>
    new ProductStage(name, combination, dtype, rank),
);

/** Whether `node` is one or two products, with nothing else added to them. */
export function isProductSum(node: Node): boolean {
  return node.kind === 'stage' && node.detail instanceof ProductStage && !node.detail.hasAddend;
}

/** Evaluates all of a node that {@link isProductSum} but the last multiplication of each product. */
export function termsOfProductSum(caller: string, node: Node): AnyTerm[] {
  // The caller has checked the kind of stage.
  const stage = node.detail as ProductStage;
  return stage.terms(onceEach(node.operands, (operand) => settleStages(caller, operand)));
}

/** As {@link termsOfProductSum} without computing, for a node whose operands have been rehearsed. */
export function rehearsedTerms(node: Node, rehearsal: Rehearsal): AnyTerm[] {
  // The caller has checked the kind of stage.
  const stage = node.detail as ProductStage;
  return stage.pairs(rehearsedInputs(node.operands, rehearsal), rehearsingMultiplier(rehearsal));
}

/** Products that take in the arithmetic around them, until they are as much as one kernel call can do. */
class ProductStage implements Stage {
  readonly name: string;
  private readonly combination: Combination<number>;
  private readonly dtype: DType;
  private readonly rank: 1 | 2;
  private readonly multiplier: Multiplier;

  constructor(name: string, combination: Combination<number>, dtype: DType, rank: 1 | 2) {
    this.name = name;
    this.combination = combination;
    this.dtype = dtype;
    this.rank = rank;
    this.multiplier = {
      temporary: (shape) => newStorage(name, dtype, shape),
      multiply(call): void {
        requireWalkableFactors(name, call.terms);
        multiplyAny(name, call);
      },
    };
  }

  get hasAddend(): boolean {
    return this.combination.addend !== undefined;
  }

  evaluate(operands: readonly Node[], place: Placement): Strided {
    return this.run(this.inputs(operands), place, this.multiplier);
  }

  /** The products as pairs of factors. */
  terms(operands: readonly Node[]): AnyTerm[] {
    const terms = this.pairs(this.inputs(operands), this.multiplier);
    requireWalkableFactors(this.name, terms);
    return terms;
  }

  pairs(values: readonly Input[], multiplier: Multiplier): AnyTerm[] {
    const chains = this.combination.products.map((term) => this.chainOf(term, values));
    for (const other of chains) requireSameShape(this.name, shapeOfChain(chains[0]), shapeOfChain(other));
    return chains.map((chain) => toPair(chain, multiplier));
  }

  rehearse(operands: readonly Node[], rehearsal: Rehearsal): Strided {
    return this.run(rehearsedInputs(operands, rehearsal), rehearsal.place, rehearsingMultiplier(rehearsal));
  }

  absorb(user: Node, isSole: (position: number) => boolean): Node | undefined {
    const own = user.operands.map((operand, position) =>
      isSole(position) ? ProductStage.of(operand) : undefined,
    );
    const combination =
      user.kind === 'apply'
        ? throughArithmetic(user.detail, user.operands, own)
        : ProductStage.throughStage(user, own);
    return combination && combinationNode(this.name, combination, user.dtype, shapeOf(user));
  }

  private static of(node: Node): Combination<Node> | undefined {
    if (node.kind !== 'stage' || !(node.detail instanceof ProductStage)) return undefined;
    return mapOperands(node.detail.combination, (position) => node.operands[position]);
  }

  /** A transpose goes into the factors, and a product that is a factor joins its user's chain. */
  private static throughStage(
    user: Node,
    own: readonly (Combination<Node> | undefined)[],
  ): Combination<Node> | undefined {
    if (user.kind !== 'stage') return undefined;
    if (user.detail.name === 'transpose') return own[0] && mapTerms(own[0], transposedTerm);
    if (!(user.detail instanceof ProductStage)) return undefined;
    // The order of a chain is chosen by the cost of dense products.
    if (user.operands.some((operand) => operand.stored || operand.operands.some(({ stored }) => stored)))
      return undefined;
    const spliced = (term: Term<number>): Term<Node> => {
      const scales = term.scales.map((position) => user.operands[position]);
      const pieces = term.factors.map((factor): Term<Node> => {
        const inner = own[factor.operand];
        const isChain = inner?.products.length === 1 && !inner.addend && !factor.isConjugated;
        if (
          isChain &&
          inner.products[0].factors.length <= MAX_FACTORS / 2 &&
          areModerate(inner.products[0].scales)
        ) {
          return factor.isTransposed ? transposedTerm(inner.products[0]) : inner.products[0];
        }
        return {
          isNegated: false,
          scales: [],
          factors: [{ ...factor, operand: user.operands[factor.operand] }],
        };
      });
      return pieces.reduce(multiplied, { isNegated: term.isNegated, scales, factors: [] });
    };
    return mapTerms(user.detail.combination, spliced);
  }

  private inputs(operands: readonly Node[]): Input[] {
    return onceEach(operands, (operand) => {
      if (operand.shape !== undefined) return readAny(this.name, operand);
      return operand.kind === 'constant' ? operand.detail : evaluateScalar(this.name, operand);
    });
  }

  private run(values: readonly Input[], place: Placement, multiplier: Multiplier): Strided {
    const { name, rank } = this;
    const { products, addend } = this.combination;
    const chains = products.map((term) => this.chainOf(term, values));
    const added = addend && this.chainOf(addend, values);
    const shape = shapeOfChain(chains[0]);
    if (chains.length > 1) requireSameShape(name, shape, shapeOfChain(chains[1]));
    if (added) requireSameShape(name, shape, shapeOfChain(added));

    const terms = chains.map((chain) => toPair(chain, multiplier));
    // Only a dense operand is taken in as an addend.
    const summand = added?.matrices[0].storage as Strided | undefined;
    const result = place(rank === 1 ? vectorShape(shape.cols) : shape, (target) =>
      mayWrite(target, terms, summand),
    );
    multiplier.multiply({
      out: asMatrix(result),
      terms,
      addend: summand,
      beta: added?.alpha,
      symmetry: symmetryOf(terms),
    });
    return result;
  }

  private chainOf({ isNegated, scales, factors }: Term<number>, values: readonly Input[]): Chain {
    // A factor's operand has a shape and a scale's has none, which is how `values` were found.
    const matrices = factors.map((factor) => matrixOf(values[factor.operand] as Strided | Stored, factor));
    for (let i = 1; i < matrices.length; i++)
      requireConformable(this.name, matrices[i - 1].storage, matrices[i].storage);
    let alpha: number | Complex = isNegated ? -1 : 1;
    for (let i = 0; i < scales.length; i++) alpha = times(alpha, values[scales[i]] as number | Complex);
    return { alpha, matrices };
  }
}

/** The combination that computes an element-wise step too, given those of its operands that it may take over. */
function throughArithmetic(
  name: string,
  operands: readonly Node[],
  own: readonly (Combination<Node> | undefined)[],
): Combination<Node> | undefined {
  const position = own[0] ? 0 : 1;
  const [product, other] = [own[position], operands[1 - position]];
  if (product === undefined) return undefined;
  if (name === 'neg') return mapTerms(product, negated);
  if (name === 'mul') {
    // Scaling an addend apart from its product would spoil a residual, whose terms nearly cancel.
    const fits =
      other.shape === undefined &&
      !product.addend &&
      product.products.every(({ scales }) => areModerate(scales));
    return fits ? mapTerms(product, (term) => scaled(term, other)) : undefined;
  }
  if ((name !== 'add' && name !== 'sub') || other.shape === undefined || other.stored) return undefined;
  const addend = termOf(other, (scales) => scales.length === 1 || areModerate(scales));
  const [{ operand, isConjugated }] = addend.factors;
  // A formula would need a temporary as an addend, and does as well in the pass that follows the product.
  const isPlain = operand.kind !== 'apply' && !(isConjugated && isComplex(other.dtype));
  const sum = (second: Combination<Node>): Combination<Node> | undefined => {
    const [left, right] = position === 0 ? [product, second] : [second, product];
    return summed(left, name === 'sub' ? mapTerms(right, negated) : right);
  };
  const second = own[1 - position];
  return (second && sum(second)) ?? (isPlain ? sum({ products: [], addend }) : undefined);
}

function rehearsedInputs(operands: readonly Node[], rehearsal: Rehearsal): Input[] {
  return onceEach(operands, (operand) => {
    if (operand.shape !== undefined) return rehearsal.read(operand);
    return operand.kind === 'constant' ? operand.detail : 1;
  });
}

function rehearsingMultiplier(rehearsal: Rehearsal): Multiplier {
  return {
    temporary: (shape) => rehearsal.place(shape, () => false),
    multiply: (call) => rehearsal.pass(describeCall(call)),
  };
}

function requireWalkableFactors(caller: string, terms: readonly AnyTerm[]): void {
  for (let i = 0; i < terms.length; i++) {
    const { a, b } = terms[i];
    if (!isStored(a)) requireWalkable(caller, a);
    if (!isStored(b)) requireWalkable(caller, b);
  }
}

function matrixOf(storage: Strided | Stored, { isTransposed, isConjugated }: Factor<number>): Matrix {
  if (isStored(storage))
    return { storage: isTransposed ? transposedStored(storage) : asStoredMatrix(storage), isConjugated };
  return { storage: isTransposed ? transposed(storage) : asMatrix(storage), isConjugated };
}

/** Whether the kernel may write straight into `target` while it reads the rest. */
function mayWrite(target: Strided, terms: readonly AnyTerm[], addend: Strided | undefined): boolean {
  for (let i = 0; i < terms.length; i++) {
    if (overlaps(target, footprintOf(terms[i].a)) || overlaps(target, footprintOf(terms[i].b))) return false;
  }
  return !repeatsElements(target) && !(addend && isHazard(asMatrix(target), addend));
}

function shapeOfChain({ matrices }: Chain): Shape {
  return matrixShape(matrices[0].storage.rows, matrices[matrices.length - 1].storage.cols);
}

function times(a: number | Complex, b: number | Complex): number | Complex {
  if (typeof a === 'number') return typeof b === 'number' ? a * b : { re: a * b.re, im: a * b.im };
  return typeof b === 'number' ? times(b, a) : complex.mul(a, b);
}

/** `compute` of each node, called once for one that stands there twice. */
function onceEach<T>(nodes: readonly Node[], compute: (node: Node) => T): T[] {
  const values = new Array<T>(nodes.length);
  for (let i = 0; i < nodes.length; i++) values[i] = values[nodes.indexOf(nodes[i])] ?? compute(nodes[i]);
  return values;
}
