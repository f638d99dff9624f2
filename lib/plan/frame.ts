import type { Value } from '../core/dtype.ts';
import type { Resizable } from '../core/strided.ts';
import { adoptValue, isValue } from '../core/value.ts';
import { readContainer } from '../dispatch/read.ts';
import { constantNode, type Datum, isLeaf, type Node, storageNode } from '../graph/node.ts';
import { rewrite } from '../graph/rewrite.ts';

/** A temporary of more bytes is not kept for the next run. */
const MAX_KEPT_BYTES = 2 ** 25;

/** What changes while a plan runs: the values of its variables, and the memory of its temporaries. */
export class Frame {
  /** By index: the arguments, and then the result of each step. */
  readonly values: Datum[] = [];
  /** By the same index: memory that the next run may use again. Without this list none is kept. */
  private readonly temporaries: (Resizable | undefined)[] | undefined;
  /** The formulas that this run has bound, so that it reads each container once and splits each formula once. */
  private bound: Map<Node, Node> | undefined;

  constructor(keepsTemporaries = false) {
    this.temporaries = keepsTemporaries ? [] : undefined;
  }

  /** What a leaf holds now. */
  read(caller: string, leaf: Node): Datum {
    if (leaf.kind === 'container') return readContainer(leaf.detail);
    // Every other leaf holds its datum, or names it; and the datum of a scalar is a value.
    if (leaf.kind !== 'variable') return leaf.detail as Datum;
    const datum = this.values[leaf.detail.index];
    return leaf.shape === undefined ? adoptValue(caller, datum as Value, leaf.dtype) : datum;
  }

  /** A formula without barriers, with data in the place of each variable and container. */
  bind(caller: string, formula: Node): Node {
    if (!isUnbound(formula)) return formula;
    this.bound ??= new Map();
    const bindLeaf = (node: Node): Node => {
      if (node.kind !== 'variable' && node.kind !== 'container') return node;
      const datum = this.read(caller, node);
      return isValue(datum) ? constantNode(datum, node.type) : storageNode(datum);
    };
    return formula.fusible && isLeaf(formula)
      ? bindLeaf(formula)
      : rewrite(caller, formula, isUnbound, bindLeaf, this.bound);
  }

  /** The memory that an earlier run kept for the variable `index`. */
  spare(index: number): Resizable | undefined {
    return this.temporaries?.[index];
  }

  /** Notes that `temporary`, which is the variable `index`, is needed no longer than this run. */
  keep(index: number, temporary: Resizable): Resizable {
    if (this.temporaries !== undefined)
      this.temporaries[index] = temporary.memory.data.byteLength <= MAX_KEPT_BYTES ? temporary : undefined;
    return temporary;
  }

  /** Lets go of all but the temporaries. */
  release(): void {
    for (let i = 0; i < this.values.length; i++) this.values[i] = false;
    this.bound = undefined;
  }
}

function isUnbound({ symbolic, fusible }: Node): boolean {
  return symbolic || !fusible;
}
