import type { Instruction, Location } from '../backend/program.ts';
import { currentBackend } from '../backend/registry.ts';
import type { DType } from '../core/dtype.ts';
import { formatShape, type Shape } from '../core/shape.ts';
import { layout, type Strided } from '../core/strided.ts';
import { storedIn } from '../graph/formulas.ts';
import { type Node, type Placement, type StageNode, shapeOf } from '../graph/node.ts';
import { planFor } from './cache.ts';
import { absorbed, notYetKnown, replaceStages } from './settle.ts';
import { flatten } from './signature.ts';

/** Says how `source` would be evaluated, into `target` if there is one. Nothing is computed. */
export function describePlan(source: Node, target: Strided | undefined): string {
  if (source.symbolic && source.staged) throw notYetKnown('explain');
  const account = new Account();
  const root = absorbed('explain', target === undefined ? source : storedIn('explain', source, target));
  const fused = replaceStages('explain', root, (stage, isRoot) =>
    account.stage(stage, isRoot ? target : undefined),
  );
  const isWholeStage = root.kind === 'stage' && !root.detail.isView && fused.kind === 'array';
  // Without a target, what the last stage makes is the result and no temporary.
  if (isWholeStage && target === undefined) account.temporaries--;
  else if (!isWholeStage || fused.detail !== target) account.formula(fused, target);

  const passes = counted(account.passes, 'pass', 'passes');
  const temporaries = counted(account.temporaries, 'temporary', 'temporaries');
  return [`${passes}, ${temporaries}, on ${currentBackend().name}`, ...account.lines].join('\n');
}

class Account {
  readonly lines: string[] = [];
  passes = 0;
  temporaries = 0;

  /** Notes a stage, and gives a stand-in for its result. */
  stage(node: StageNode, target: Strided | undefined): Strided {
    const { detail, operands, dtype } = node;
    const materialize = (operand: Node): Strided => {
      if (operand.kind === 'array') return operand.detail;
      this.formula(operand, undefined);
      return this.temporary(operand.dtype, shapeOf(operand));
    };
    const place: Placement = (shape, suits) =>
      target && suits(target) ? target : this.temporary(dtype, shape);
    if (detail.rehearse)
      return detail.rehearse(operands, { materialize, place, pass: (text) => this.pass(text) });

    operands.slice(0, detail.readsOperands).forEach(materialize);
    if (detail.isView) return standIn(dtype, shapeOf(node));
    this.pass(detail.name);
    return this.temporary(dtype, shapeOf(node));
  }

  formula(root: Node, target: Strided | undefined): void {
    const signature = flatten(root, target !== undefined || root.shape !== undefined ? 'elements' : 'value');
    const plan = planFor(signature);
    for (const { firstArray, arrayCount, instructions } of plan.program.passes) {
      const input: Node | undefined = signature.arrays[plan.arrayInputs[firstArray]];
      const shape = input?.shape ?? target;
      if (arrayCount > 0 && shape !== undefined) this.pass(`over ${formatShape(shape)}`);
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

  private pass(text: string): void {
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
