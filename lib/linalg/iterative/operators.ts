// Matrices and functions, as the linear maps that the iterative solvers apply.
import { currentBackend } from '../../backend/registry.ts';
import { toArrayNode, toMatrixNode } from '../../containers/operand.ts';
import { Vector } from '../../containers/vector.ts';
import { isPromise } from '../../core/builtins.ts';
import type { Compressed } from '../../core/compressed.ts';
import { isComplex } from '../../core/dtype.ts';
import { LanewiseError, unexpected } from '../../core/errors.ts';
import { asColumn, part } from '../../core/matrix-views.ts';
import { formatShape } from '../../core/shape.ts';
import { isNonDense } from '../../core/store.ts';
import { requireLive } from '../../core/strided.ts';
import { norm2 } from '../../functions/norms.ts';
import { cast } from '../../graph/conversion.ts';
import { matmulNode } from '../../graph/matmul.ts';
import { arrayNode, type Node, shapeOf, storageNode } from '../../graph/node.ts';
import { readSparsely, shaped, store } from '../../plan/evaluate.ts';
import { flattened } from '../../routines/views.ts';
import type { Space } from './space.ts';

/** Overwrites `out` with the image of `x`, which is another vector. */
export type Apply = (out: Vector, x: Vector) => void;

/** A caller's function, or the graph of a matrix. */
export type OperatorSource = ((x: Vector) => unknown) | Node;

/** Checks that an argument is a function or a matrix. */
export function operatorSource(caller: string, name: string, operand: unknown): OperatorSource {
  if (typeof operand !== 'function' && (typeof operand !== 'object' || operand === null))
    throw unexpected('ARGUMENT', caller, `${name} to be a matrix or a function`, operand);
  // The public signatures tie the function's parameter to the dtype in which the system is solved.
  return typeof operand === 'function' ? (operand as (x: Vector) => unknown) : toMatrixNode(caller, operand);
}

/** The map of `source`, which messages call `name`. A formula is evaluated here, once. */
export function operatorOf(space: Space, name: string, source: OperatorSource): Apply {
  if (typeof source === 'function') return calling(space, name, source);
  const { caller, dtype, length } = space;
  requireRepresentable(space, name, source);
  const a = readSparsely(caller, cast(caller, source, dtype));
  if (a.rows !== length || a.cols !== length) {
    const hint = a.rows === a.cols ? '' : ' For a matrix that is not square, see lstsq.';
    const detail = `b has ${length} elements, so ${name} must be ${length}x${length}, but it is ${formatShape(a)}.`;
    throw new LanewiseError('SHAPE', caller, detail + hint);
  }
  if (isNonDense(a) && a.kind === 'compressed') return multiplying(space, a);
  const matrix = isNonDense(a) ? storageNode(a) : arrayNode(part(a, 0, 0));
  return (out, x) => store(caller, out.node.detail, matmulNode(matrix, x.node, false));
}

/** A map times a power of two that keeps the squares of its results in range. A cycle's first result decides the power. */
export class Balanced {
  /** The base 2 logarithm of the factor. */
  exponent = 0;
  private isMeasured = false;
  private input: Vector | undefined;

  constructor(
    private readonly space: Space,
    private readonly map: Apply,
  ) {}

  readonly apply: Apply = (out, x) => {
    const { space, input } = this;
    if (input === undefined || this.exponent === 0) {
      this.map(out, x);
      if (!this.isMeasured) this.measure(out, x);
      return;
    }
    // With half of the factor on each side, neither the argument nor the result is near an end of the range.
    const half = 2 ** (this.exponent / 2);
    space.scale(input, half, x);
    this.map(out, input);
    space.scale(out, half, out);
  };

  /** Lets the next result decide the power anew. */
  reset(): void {
    this.exponent = 0;
    this.isMeasured = false;
  }

  private measure(out: Vector, x: Vector): void {
    const { space } = this;
    this.isMeasured = true;
    const ratio = Number(norm2(out)) / Number(norm2(x));
    // Sums that overflow with both signs give NaN.
    const gain = Number.isNaN(ratio) ? space.maxExponent : space.exponentOf(ratio);
    if (Math.abs(gain) <= space.maxExponent / 8) return;
    this.exponent = -2 * Math.trunc(gain / 2);
    this.input ??= space.zeros();
    this.apply(out, x);
  }
}

/** Checks that the solver's dtype can represent the elements of `node`. */
function requireRepresentable({ caller, dtype }: Space, name: string, node: Node): void {
  if (isComplex(dtype) || !isComplex(node.dtype)) return;
  const detail = `${name} is complex, but the system is solved in ${dtype}. Give b a complex dtype.`;
  throw new LanewiseError('DTYPE', caller, detail);
}

/** A caller's vector, which messages call `name`. One column is accepted, as Matrix Market stores vectors so. */
export function vectorNode(caller: string, name: string, operand: unknown): Node {
  if (typeof operand !== 'object' || operand === null || isPromise(operand))
    throw unexpected('ARGUMENT', caller, `${name} to be a vector`, operand);
  const node = shaped(caller, toArrayNode(caller, operand));
  const shape = shapeOf(node);
  if (shape.rank === 1) return node;
  if (shape.cols === 1) return shaped(caller, flattened(caller, node));
  const detail = `expected ${name} to be a vector or one column, but got ${formatShape(shape)}.`;
  throw new LanewiseError('SHAPE', caller, detail);
}

/** Stores in `out` a caller's vector, which messages call `name`. */
export function copyIn(space: Space, name: string, out: Vector, operand: unknown): void {
  const { caller, length } = space;
  const node = vectorNode(caller, name, operand);
  const shape = shapeOf(node);
  if (shape.cols !== length) {
    const detail = `expected ${name} to be a vector of length ${length}, as b is, but got ${formatShape(shape)}.`;
    throw new LanewiseError('SHAPE', caller, detail);
  }
  requireRepresentable(space, name, node);
  store(caller, out.node.detail, node);
}

/** The function gets a copy, so nothing that it does to its argument, then or later, reaches the solver. */
function calling(space: Space, name: string, fn: (x: Vector) => unknown): Apply {
  const resultName = `the result of ${name}`;
  let argument = space.zeros();
  return (out, x) => {
    if (argument.length !== space.length) argument = space.zeros();
    space.scale(argument, 1, x);
    copyIn(space, resultName, out, fn(argument));
  };
}

function multiplying(space: Space, a: Compressed): Apply {
  const { indptr, indices, values } = a;
  if (indices.length === a.rows && indices.every((index, k) => index === k && indptr[k] === k)) {
    const diagonal = new Vector(values);
    return (out, x) => space.multiply(out, diagonal, x);
  }
  const { routines } = currentBackend();
  return (out, x) => {
    requireLive(space.caller, values);
    const b = asColumn(x.node.detail);
    routines.multiplyCompressed({ out: asColumn(out.node.detail), alpha: 1, a, conjugateA: false, b });
  };
}
