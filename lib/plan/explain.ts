// Prints the steps of a plan. Placeholders stand for their results, so nothing is computed.

import type { Instruction, Location } from '../backend/common/program.ts';
import { currentBackend } from '../backend/registry.ts';
import { compressed, patternOf } from '../core/compressed.ts';
import { formatShape, type Shape, UNKNOWN } from '../core/shape.ts';
import { isNonDense, type NonDense } from '../core/store.ts';
import { contiguousLayout, type Strided } from '../core/strided.ts';
import { methodOf } from '../dispatch/multiply.ts';
import { canWriteProduct, type ProductCall, symmetryOf } from '../dispatch/product-call.ts';
import { asRankUpdate } from '../dispatch/write.ts';
import { FusedFormula } from '../fusion/fused-formula.ts';
import { storedIn } from '../graph/formulas.ts';
import {
  arrayNode,
  type Container,
  constantNode,
  type Datum,
  isLeaf,
  type Node,
  shapeOf,
} from '../graph/node.ts';
import { rewrite } from '../graph/rewrite.ts';
import { notYetKnown, planStoreInto } from './evaluate.ts';
import { callOf, operandsOf } from './execute.ts';
import { Frame } from './frame.ts';
import { planFor } from './plan.ts';
import type { Plan, Work, WriteStep } from './steps.ts';

/** The plan that `eval` runs for `source`, or that an assignment to `target` does, as text. */
export function explainPlan(source: Node, target: Strided | Container | undefined): string {
  const caller = 'explain';
  if (source.symbolic && !source.fusible) throw notYetKnown(caller);
  const root = rewrite(caller, source, ({ symbolic }) => symbolic, withoutVariable);
  if (target === undefined) {
    const goal = root.shape === undefined ? 'value' : root.nonDense ? 'formula' : 'new';
    return new Listing(planFor(caller, root, goal), undefined).toString();
  }
  if ('store' in target) return new Listing(planStoreInto(caller, target, root), undefined).toString();
  return new Listing(planFor(caller, storedIn(caller, root, target), 'target'), target).toString();
}

class Listing {
  private readonly caller: string;
  private readonly frame = new Frame();
  private readonly lines: string[] = [];
  private passes = 0;
  private temporaries = 0;

  constructor({ caller, steps, result }: Plan, target: Strided | undefined) {
    this.caller = caller;
    for (const step of steps) {
      const isLast = step.result === result;
      const { work } = step;
      const isInTarget = this.step(work, step.result.shape ?? target, isLast ? target : undefined);
      const isView = work.kind === 'routine' && work.node.detail.isView;
      if (!isLast && !isView && step.result.shape !== undefined) this.temporaries++;
      if (isLast && target !== undefined && !isInTarget) {
        this.temporaries++;
        this.pass('copy from a temporary, as the target overlaps a source or has gaps');
      }
      this.frame.values[step.result.detail.index] = placeholder(step.result);
    }
    if (!isLeaf(result)) this.formula(result);
  }

  toString(): string {
    const passes = counted(this.passes, 'pass', 'passes');
    const temporaries = counted(this.temporaries, 'temporary', 'temporaries');
    return [`${passes}, ${temporaries}, on ${currentBackend().name}`, ...this.lines].join('\n');
  }

  /** Lists a step, and says whether it writes straight into `target`. */
  private step(work: Work, shape: Shape | undefined, target: Strided | undefined): boolean {
    const { caller, frame } = this;
    switch (work.kind) {
      case 'fused':
        this.program(work.formula, 'over', shape);
        return target !== undefined && work.formula.canWrite(frame.values, target);
      case 'nonDense':
        this.formula(work.formula);
        return true;
      case 'product': {
        const call = callOf(caller, work.node, frame);
        this.pass(describeCall(call));
        return target !== undefined && canWriteProduct(call, target);
      }
      case 'routine': {
        const { detail, operands } = work.node;
        if (!detail.isView || (detail.view && !isLeaf(operands[0]))) this.pass(detail.name);
        return (
          target !== undefined && detail.canWrite?.(target, operandsOf(caller, work.node, frame)) === true
        );
      }
      case 'write':
        this.write(work);
        return true;
    }
  }

  private write({ target, formula, product }: WriteStep): void {
    const call = product && callOf(this.caller, product, this.frame);
    const update = call && asRankUpdate(this.caller, target, call);
    if (call && !update) {
      this.temporaries++;
      this.pass(describeCall(call));
    }
    const isInPlace =
      formula?.kind === 'container' && formula.detail.store === target.store && !formula.detail.window;
    if (formula && !(update && isInPlace)) this.formula(formula);
    if (update) this.pass(`${describeCall(call)}, ${formula ? 'added to' : 'into'} the stored triangle`);
    else this.pass(`write into the ${target.store.kind} target`);
  }

  /** A non-dense formula runs the program of a dense one, over its entries. */
  private formula(formula: Node): void {
    const asArray = (node: Node): Node => (isLeaf(node) && !node.fusible ? arrayNode(denseLike(node)) : node);
    const root = rewrite(this.caller, formula, ({ fusible }) => !fusible, asArray);
    const fused = new FusedFormula(this.caller, root, root.shape ? 'elements' : 'value');
    this.program(fused, formula.fusible ? 'over' : 'over the stored entries of', root.shape);
  }

  private program({ fused, arrays }: FusedFormula, over: string, shapeOfResult: Shape | undefined): void {
    for (const { firstArray, arrayCount, instructions } of fused.program.passes) {
      const shape = arrays[fused.arrayInputs[firstArray]]?.shape ?? shapeOfResult;
      if (arrayCount > 0 && shape !== undefined) this.pass(`${over} ${formatShape(shape)}`);
      else this.lines.push('scalars:');
      for (const instruction of instructions) this.lines.push(`  ${disassemble(instruction)}`);
    }
  }

  private pass(text: string): void {
    this.lines.push(`pass ${++this.passes}: ${text}`);
  }
}

function withoutVariable(node: Node): Node {
  if (node.kind !== 'variable') return node;
  return node.shape === undefined ? constantNode(1, node.type) : arrayNode(denseLike(node));
}

/** A datum of the kind, dtype and shape of `node`. It has no memory, and so overlaps nothing. */
function placeholder(node: Node): Datum {
  if (node.shape === undefined) return 1;
  const none = new Int32Array(0);
  return node.nonDense
    ? compressed(patternOf(node.shape, 'row-major', none, none), denseLike(node))
    : denseLike(node);
}

function denseLike(node: Node): Strided {
  const memory = { data: new Float64Array(0), size: 0, growable: false };
  return contiguousLayout(node.dtype, memory, shapeOf(node), 'row-major');
}

/** A product under the name that BLAS has for its kind. */
function describeCall(call: ProductCall): string {
  const extent = (count: number): string => (count === UNKNOWN ? '?' : `${count}`);
  const factor = (x: Strided | NonDense): string =>
    `${isNonDense(x) ? `${x.kind} ` : ''}${extent(x.rows)}x${extent(x.cols)}`;
  const products = call.terms.map(({ a, b }) => `${factor(a)} by ${factor(b)}`);
  return `${kernelName(call)}, ${[...products, ...(call.addend ? ['an addend'] : [])].join(' plus ')}`;
}

function kernelName(call: ProductCall): string {
  const { terms } = call;
  const method = methodOf(call);
  if (method === 'sparse' || method === 'dots') return method === 'dots' ? 'dot products' : 'sparse product';
  const isOuter = terms.every(({ a }) => a.cols === 1);
  const symmetry = symmetryOf(terms);
  if (symmetry !== undefined)
    return `${symmetry === 'hermitian' ? 'her' : 'syr'}${terms.length === 2 ? '2' : ''}${isOuter ? '' : 'k'}`;
  return isOuter ? 'ger' : terms[0].a.rows === 1 || terms[0].b.cols === 1 ? 'gemv' : 'gemm';
}

function counted(count: number, one: string, several: string): string {
  return `${count} ${count === 1 ? one : several}`;
}

function disassemble({ name, destination, sources }: Instruction): string {
  const isCopy = name === 'cast' && sources[0].dtype === destination.dtype;
  const call = `${isCopy ? 'copy' : name}(${sources.map(label).join(', ')})`;
  return `${label(destination)}: ${destination.dtype} = ${call}`;
}

function label({ space, index }: Location): string {
  return `${{ register: 'r', array: 'array', slot: 'scalar' }[space]}${index}`;
}
