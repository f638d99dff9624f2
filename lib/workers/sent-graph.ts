// A graph, serialized for another thread. It is a flat list, so that no depth overflows the stack.
import type { OperandType } from '../core/promotion.ts';
import type { Shape } from '../core/shape.ts';
import { isNonDenseLeaf, makeNode, type Node, storageNode } from '../graph/node.ts';
import { nodesUnder } from '../graph/rewrite.ts';
import { type Recipe, routineFrom } from '../graph/routine.ts';
import { readStorage } from '../plan/evaluate.ts';
import { withViewApart } from '../routines/windows.ts';
import { Payload } from './payload.ts';
import { type SentStorage, StorageReader } from './sent-storage.ts';

/** A node that is not storage, with the list indices of its operands. */
type SentNode = {
  readonly type: OperandType;
  readonly shape: Shape | undefined;
  readonly operands: readonly number[];
  readonly nonDense: boolean;
} & ({ readonly recipe: Recipe } | Pick<Node, 'kind' | 'detail'>);

/** Nodes, each after its operands, and the indices of the results. */
export interface SentGraph {
  readonly nodes: readonly (SentStorage | SentNode)[];
  readonly roots: readonly number[];
}

/** Describes formulas whose routines all have recipes, and gives the buffers to transfer with them. */
export function* describeGraph(
  caller: string,
  formulas: readonly Node[],
): Generator<void, [SentGraph, ArrayBuffer[]]> {
  const payload = new Payload(caller);
  const nodes: (SentStorage | SentNode)[] = [];
  const indices = new Map<Node, number>();
  const indexOf = (node: Node): number => indices.get(node) ?? -1;
  for (const original of nodesUnder(caller, formulas)) {
    const node = withViewApart(caller, original);
    if (node !== original) {
      const [whole] = node.operands;
      indices.set(whole, nodes.push(yield* payload.add(readStorage(caller, whole))) - 1);
    }
    const storage =
      node.kind === 'array' ? node.detail : isNonDenseLeaf(node) ? readStorage(caller, node) : undefined;
    const sent = storage ? yield* payload.add(storage) : describeNode(node, node.operands.map(indexOf));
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
  for (const sent of nodes)
    made.push('operands' in sent ? nodeOf(sent, sent.operands.map(nodeAt)) : storageNode(reader.read(sent)));
  return roots.map(nodeAt);
}

function describeNode(node: Node, operands: readonly number[]): SentNode {
  // A node's shape may be an operand's storage, or follow it through getters.
  const shape = node.shape && { rank: node.shape.rank, rows: node.shape.rows, cols: node.shape.cols };
  const sent = { type: node.type, shape, operands, nonDense: node.nonDense };
  if (node.kind === 'routine' && node.detail.recipe) return { ...sent, recipe: node.detail.recipe };
  const { kind, detail } = node;
  // A caller's complex number may be of any class, with its parts behind getters.
  const isComplex = kind === 'constant' && typeof detail === 'object';
  return { ...sent, kind, detail: isComplex ? { re: detail.re, im: detail.im } : detail };
}

function nodeOf(sent: SentNode, operands: readonly Node[]): Node {
  const { kind, detail } =
    'recipe' in sent ? { kind: 'routine' as const, detail: routineFrom(sent.recipe) } : sent;
  // The kind and the detail are those of one node, a pairing that the union's type cannot follow.
  return makeNode(kind, detail, sent.type, sent.shape, operands, sent.nonDense) as Node;
}
