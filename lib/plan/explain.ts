import type { Instruction, Location, Pass } from '../backend/program.ts';
import { currentBackend } from '../backend/registry.ts';
import { formatShape } from '../core/shape.ts';
import type { Strided } from '../core/strided.ts';
import { storedIn } from '../graph/formulas.ts';
import { makeNode, type Node } from '../graph/node.ts';
import { rewrite } from '../graph/rewrite.ts';
import { planFor } from './cache.ts';
import { flatten } from './signature.ts';

/** Says how `source` would be evaluated, into `target` if there is one. Nothing is computed. */
export function describePlan(source: Node, target: Strided | undefined): string {
  const account = new Account();
  const stored = target === undefined ? source : storedIn('explain', source, target);
  const fused = rewrite(
    'explain',
    stored,
    (node) => node.staged,
    (node) => account.stage(node),
  );
  if (fused.kind !== 'parameter' || !source.staged || target !== undefined) account.formula(fused, target);
  else account.temporaries--;
  const { passes, temporaries, lines } = account;
  const totals = `${passes} ${passes === 1 ? 'pass' : 'passes'}, ${temporaries} ${temporaries === 1 ? 'temporary' : 'temporaries'}`;
  return [`${totals}, on ${currentBackend().name}`, ...lines].join('\n');
}

class Account {
  readonly lines: string[] = [];
  passes = 0;
  temporaries = 0;

  /** Notes a stage, and gives a stand-in for its result. Any other node stays. */
  stage(node: Node): Node {
    if (node.kind !== 'stage') return node;
    for (const operand of node.operands) {
      if (operand.operands.length === 0) continue;
      this.formula(operand, undefined);
      if (operand.shape !== undefined) this.temporaries++;
    }
    this.lines.push(`pass ${++this.passes}: ${node.detail.name} into a new ${node.dtype} array`);
    return makeNode('parameter', { index: this.temporaries++, owner: this }, node.dtype, node.shape);
  }

  formula(root: Node, target: Strided | undefined): void {
    const signature = flatten(root, target !== undefined || root.shape !== undefined);
    const plan = planFor(signature);
    for (const pass of plan.program.passes) {
      const input: Node | undefined = signature.arrays[plan.arrayInputs[pass.firstArray]];
      this.pass(pass, input?.shape ?? target);
    }
    if (target === undefined) return;
    // What is not in memory yet cannot overlap the target, and nor does an empty stand-in.
    const inputs = signature.arrays.map((node) =>
      node.kind === 'array' ? node.detail : { ...target, cols: 0, offset: -1 },
    );
    if (plan.needsTemporary(inputs, target)) {
      this.temporaries++;
      this.lines.push(`pass ${++this.passes}: copy from a temporary, as the target overlaps a source`);
    }
  }

  private pass({ arrayCount, instructions }: Pass, shape: Node['shape']): void {
    const isSweep = arrayCount > 0 && shape !== undefined;
    this.lines.push(isSweep ? `pass ${++this.passes}: over ${formatShape(shape)}` : 'scalars:');
    for (const instruction of instructions) this.lines.push(`  ${disassemble(instruction)}`);
  }
}

function disassemble({ name, destination, sources }: Instruction): string {
  const isCopy = name === 'cast' && sources[0].dtype === destination.dtype;
  const call = `${isCopy ? 'copy' : name}(${sources.map(label).join(', ')})`;
  return `${label(destination)}: ${destination.dtype} = ${call}`;
}

function label({ space, index }: Location): string {
  return `${{ register: 'r', array: 'array', cell: 'scalar' }[space]}${index}`;
}
