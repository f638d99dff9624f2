// A graph, serialized for another thread. It is a flat list, so that no depth overflows the stack.
import type { OperandType } from '../core/promotion.ts';
import type { Shape } from '../core/shape.ts';
import { isNonDenseLeaf, makeNode, type Node, storageNode } from '../graph/node.ts';
import { rewrite } from '../graph/rewrite.ts';
import { type Recipe, routineFrom } from '../graph/routine.ts';
import { readStorage } from '../plan/evaluate.ts';
import { withViewApart } from '../routines/windows.ts';
import { Payload } from './payload.ts';
import { type SentStorage, StorageReader } from './sent-storage.ts';

/** A step, with the list indices of its operands. */
type SentStep = {
  readonly type: OperandType;
  readonly shape: Shape | undefined;
  readonly operands: readonly number[];
  readonly nonDense: boolean;
} & ({ readonly recipe: Recipe } | Pick<Node, 'kind' | 'detail'>);

/** Nodes, each after its operands, and the indices of the results. */
export interface SentGraph {
  readonly nodes: readonly (SentStorage | SentStep)[];
  readonly roots: readonly number[];
}

/** Every node under `roots` once, each after its operands. Of a node for which `descend` is false, they are left out. */
export function nodesUnder(
  caller: string,
  roots: readonly Node[],
  descend: (node: Node) => boolean,
): Set<Node> {
  const nodes = new Set<Node>();
  for (const root of roots) {
    rewrite(caller, root, descend, (node: Node): Node => {
      nodes.add(node);
      return node;
    });
  }
  return nodes;
}

/** Describes formulas whose routines all have recipes, and gives the buffers to transfer with them. */
export function* describeGraph(
  caller: string,
  formulas: readonly Node[],
): Generator<void, [SentGraph, ArrayBuffer[]]> {
  const payload = new Payload(caller);
  const nodes: (SentStorage | SentStep)[] = [];
  const indices = new Map<Node, number>();
  const indexOf = (node: Node): number => indices.get(node) ?? -1;
  for (const original of nodesUnder(caller, formulas, () => true)) {
    const node = withViewApart(caller, original);
    if (node !== original)
      indices.set(
        node.operands[0],
        nodes.push(yield* payload.add(readStorage(caller, node.operands[0]))) - 1,
      );
    const storage =
      node.kind === 'array' ? node.detail : isNonDenseLeaf(node) ? readStorage(caller, node) : undefined;
    const sent = storage ? yield* payload.add(storage) : describeStep(node, node.operands.map(indexOf));
    indices.set(original, nodes.push(sent) - 1);
    yield;
  }
  return [{ nodes, roots: formulas.map(indexOf) }, yield* payload.finish()];
}

/** The formulas that a graph describes. */
export function formulasOf({ nodes, roots }: SentGraph): Node[] {
  const reader = new StorageReader();
  const made: Node[] = [];
  const nodeAt = (index: number): Node => made[index];
  for (const sent of nodes) {
    if ('operands' in sent) {
      made.push(stepOf(sent, sent.operands.map(nodeAt)));
    } else {
      const storage = reader.read(sent);
      made.push(storageNode(storage));
    }
  }
  return roots.map(nodeAt);
}

function describeStep(node: Node, operands: readonly number[]): SentStep {
  // A node's shape may be an operand's storage, or follow it through getters.
  const shape = node.shape && { rank: node.shape.rank, rows: node.shape.rows, cols: node.shape.cols };
  const step = { type: node.type, shape, operands, nonDense: node.nonDense };
  if (node.kind === 'routine' && node.detail.recipe) return { ...step, recipe: node.detail.recipe };
  const { kind, detail } = node;
  // A caller's complex number may be of any class, with its parts behind getters.
  const isComplex = kind === 'constant' && typeof detail === 'object';
  return { ...step, kind, detail: isComplex ? { re: detail.re, im: detail.im } : detail };
}

function stepOf(step: SentStep, operands: readonly Node[]): Node {
  const { kind, detail } =
    'recipe' in step ? { kind: 'routine' as const, detail: routineFrom(step.recipe) } : step;
  // The kind and the detail are those of one node, a pairing that the union's type cannot follow.
  return makeNode(kind, detail, step.type, step.shape, operands, step.nonDense) as Node;
}
