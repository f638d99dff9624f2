import type { Instruction, Location } from '../backend/program.ts';
import { currentBackend } from '../backend/registry.ts';
import { isSameBand } from '../core/bands.ts';
import { compressed, patternOf } from '../core/compressed.ts';
import type { DType } from '../core/dtype.ts';
import { formatShape, type Shape } from '../core/shape.ts';
import type { Store, Stored } from '../core/store.ts';
import { layout, type Strided } from '../core/strided.ts';
import { storedIn } from '../graph/formulas.ts';
import { arrayNode, type Node, type Rehearsal, type Stage, type StageNode, shapeOf } from '../graph/node.ts';
import { planFor } from './cache.ts';
import { describeCall, symmetryOf } from './multiplications.ts';
import { rehearsedTerms } from './product-stage.ts';
import { absorbed, notYetKnown, replaceStages } from './settle.ts';
import { flatten } from './signature.ts';
import { readStage } from './stored/stages.ts';
import { asUpdate, haveSymmetryOf, takesUpdates } from './stored/structured-updates.ts';

/** Says how `source` would be evaluated, into `target` if there is one. Nothing is computed. */
export function describePlan(source: Node, target: Strided | undefined): string {
  if (source.symbolic && source.staged) throw notYetKnown('explain');
  const account = new Account();
  const root = absorbed('explain', target === undefined ? source : storedIn('explain', source, target));
  const fused = replaceStages('explain', root, (node, isRoot) =>
    node.kind === 'stage' ? account.stage(node, isRoot ? target : undefined) : node,
  );
  if (fused.kind === 'stage' && target === undefined) return account.toString();
  const isWholeStage =
    root.kind === 'stage' && !root.detail.read && !root.detail.isView && fused.kind === 'array';
  // Without a target, what the last stage makes is the result and no temporary.
  if (isWholeStage && target === undefined) account.temporaries--;
  else if (!isWholeStage || fused.detail !== target) account.formula(fused, target);
  return account.toString();
}

/** As {@link describePlan} for a rank update of the whole of `store`. Any other formula gives undefined. */
export function describeUpdate(source: Node, store: Store): string | undefined {
  if (store.kind !== 'structured' || source.dtype !== store.dtype || source.symbolic) return undefined;
  const target = store.read('explain');
  if (target.kind !== 'structured' || !takesUpdates(target)) return undefined;
  const update = asUpdate('explain', source);
  if (update === undefined) return undefined;
  const account = new Account();
  const staged = (node: Node): Node => (node.kind === 'stage' ? account.stage(node, undefined) : node);
  const rest = update.rest && replaceStages('explain', update.rest, staged);
  const products = replaceStages('explain', update.products, (node, isRoot) =>
    isRoot ? node : staged(node),
  );
  const terms = rehearsedTerms(products, account.rehearsal(source.dtype, undefined));
  if (!haveSymmetryOf(target, terms)) return undefined;

  const added = rest?.kind === 'stage' ? readStage(rest) : undefined;
  const isInPlace = added?.kind === 'structured' && isSameBand(added, target);
  if (rest !== undefined && !isInPlace) account.formula(rest, undefined);
  const call = describeCall({ out: standIn(target.dtype, target), terms, symmetry: symmetryOf(terms) });
  account.pass(`${call}, ${rest === undefined ? 'into' : 'added to'} the stored triangle`);
  return account.toString();
}

class Account {
  readonly lines: string[] = [];
  passes = 0;
  temporaries = 0;

  /** Notes a stage, and gives a stand-in for its result. */
  stage(node: StageNode, target: Strided | undefined): Node {
    const { detail, operands, dtype } = node;
    if (!detail.read) return arrayNode(this.denseStage(node, detail, target));
    if (operands.length === 0) return node;
    for (const operand of operands) this.read(operand);
    this.pass(detail.name);
    return detail.rules.snapshot(sparseStandIn(dtype, shapeOf(node)));
  }

  rehearsal(dtype: DType, target: Strided | undefined): Rehearsal {
    return {
      read: (operand) => this.read(operand),
      place: (shape, suits) => (target && suits(target) ? target : this.temporary(dtype, shape)),
      pass: (text) => this.pass(text),
    };
  }

  toString(): string {
    const passes = counted(this.passes, 'pass', 'passes');
    const temporaries = counted(this.temporaries, 'temporary', 'temporaries');
    return [`${passes}, ${temporaries}, on ${currentBackend().name}`, ...this.lines].join('\n');
  }

  private read(operand: Node): Strided | Stored {
    if (operand.kind === 'array') return operand.detail;
    if (operand.kind === 'stage' && operand.detail.read) return operand.detail.read([]);
    this.formula(operand, undefined);
    const temporary = this.temporary(operand.dtype, shapeOf(operand));
    return operand.stored ? sparseStandIn(operand.dtype, shapeOf(operand)) : temporary;
  }

  private denseStage(node: StageNode, detail: Stage, target: Strided | undefined): Strided {
    const { operands, dtype } = node;
    if (detail.rehearse) return detail.rehearse(operands, this.rehearsal(dtype, target));

    for (const operand of operands.slice(0, detail.readsOperands)) this.read(operand);
    if (detail.isView) return standIn(dtype, shapeOf(node));
    this.pass(detail.name);
    return this.temporary(dtype, shapeOf(node));
  }

  formula(source: Node, target: Strided | undefined): void {
    // The stages that are left are packed or sparse storage, over whose entries the same program runs.
    const over = source.staged ? 'over the stored entries of' : 'over';
    const root = replaceStages('explain', source, (node) =>
      node.kind === 'stage' ? arrayNode(standIn(node.dtype, shapeOf(node))) : node,
    );
    const signature = flatten(root, target !== undefined || root.shape !== undefined ? 'elements' : 'value');
    const plan = planFor(signature);
    for (const { firstArray, arrayCount, instructions } of plan.program.passes) {
      const input: Node | undefined = signature.arrays[plan.arrayInputs[firstArray]];
      const shape = input?.shape ?? target;
      if (arrayCount > 0 && shape !== undefined) this.pass(`${over} ${formatShape(shape)}`);
      else this.lines.push('scalars:');
      for (const instruction of instructions) this.lines.push(`  ${disassemble(instruction)}`);
    }
    const inputs = signature.arrays.map((node) =>
      node.kind === 'array' ? node.detail : standIn(node.dtype, shapeOf(node)),
    );
    if (target !== undefined && plan.needsTemporary(inputs, target)) {
      this.temporaries++;
      this.pass('copy from a temporary, as the target overlaps a source');
    }
  }

  pass(text: string): void {
    this.lines.push(`pass ${++this.passes}: ${text}`);
  }

  private temporary(dtype: DType, shape: Shape): Strided {
    this.temporaries++;
    return standIn(dtype, shape);
  }
}

/** Describes storage that has no memory, and so overlaps nothing. */
function standIn(dtype: DType, shape: Shape): Strided {
  const memory = { data: new Float64Array(0), size: 0, growable: false };
  return layout({ dtype, memory }, shape, 0, shape.rank === 1 ? 0 : shape.cols, 1);
}

function sparseStandIn(dtype: DType, shape: Shape): Stored {
  return compressed(
    patternOf(shape, 'row-major', new Int32Array(0), new Int32Array(0)),
    standIn(dtype, shape),
  );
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
  return `${{ register: 'r', array: 'array', cell: 'scalar' }[space]}${index}`;
}
