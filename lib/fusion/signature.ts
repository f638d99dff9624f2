import { DTYPE_NAMES, type DType } from '../core/dtype.ts';
import { isSameLayout, type Strided } from '../core/strided.ts';
import type { Node } from '../graph/node.ts';
import { INSTRUCTIONS, type InstructionName } from '../graph/opcodes.ts';

/** What a value in a signature is: an input, the size of another value, or an instruction. */
export type TermName = 'array' | 'scalar' | 'size' | InstructionName;

/** A value of a signature, decoded. Operands are numbers of earlier terms. */
export interface Term {
  readonly name: TermName;
  readonly dtype: DType;
  readonly operands: readonly number[];
}

/**
 * A formula apart from its data. A program is made from `words` alone, so formulas with equal words can share one.
 * Inputs are numbered in the order in which the words name them.
 */
export interface Signature {
  /** Valid until the next formula is flattened, and only up to `length`. */
  readonly words: Int32Array;
  readonly length: number;
  /** Nodes of kind 'array', or variables with a shape. */
  readonly arrays: Node[];
  /** Constants, and variables without a shape. */
  readonly scalars: Node[];
}

/** What becomes of a formula: it is a value, or its elements are stored, or its reduction of each row is stored. */
export type Output = (typeof OUTPUTS)[number];

const OUTPUTS = ['value', 'elements', 'rows'] as const;
const TERM_NAMES: readonly TermName[] = ['array', 'scalar', 'size', ...INSTRUCTIONS];
const TERM_CODES = new Map(TERM_NAMES.map((name, code) => [name, code]));
const [ARRAY, SCALAR, SIZE] = TERM_NAMES.keys();
const FLOAT64 = DTYPE_NAMES.indexOf('float64');

/** How far back an input is matched against earlier ones. A missed match costs only a second read. */
const LOOK_BACK = 24;
const MAX_DEPTH = 32;

/** Each formula starts out in these, and most fit. */
const spareWords: Int32Array = new Int32Array(1024);
let visits = 0;

/**
 * Numbers the nodes of a fusible graph, operands first. The first word is the output;
 * each term is then a word of name, dtype and operand count, and a word for each operand.
 */
export function flatten(root: Node, output: Output): Signature {
  const signature = new Flattening(output);
  if (signature.add(root, MAX_DEPTH) === undefined) return signature;
  // A graph may be deeper than the call stack, so what lies too far down is added first.
  for (const waiting = [root]; waiting.length > 0; ) {
    const deeper = signature.add(waiting[waiting.length - 1], MAX_DEPTH);
    if (deeper === undefined) waiting.pop();
    else waiting.push(deeper);
  }
  return signature;
}

class Flattening implements Signature {
  words = spareWords;
  length = 1;
  readonly arrays: Node[] = [];
  readonly scalars: Node[] = [];
  private readonly visit = ++visits;
  private terms = 0;

  constructor(output: Output) {
    this.words[0] = OUTPUTS.indexOf(output);
  }

  /** Adds `node` after its operands, unless one of those lies more than `depth` below it: then it gives that one. */
  add(node: Node, depth: number): Node | undefined {
    const { operands } = node;
    for (let i = 0; i < operands.length; i++) {
      const operand = operands[i];
      if (operand.visit === this.visit) continue;
      const deeper = depth === 0 ? operand : this.add(operand, depth - 1);
      if (deeper !== undefined) return deeper;
    }
    node.visit = this.visit;
    if (operands.length === 0) {
      const inputs = node.shape === undefined ? this.scalars : this.arrays;
      node.number = numberOfTwin(inputs, node);
      if (node.number >= 0) return undefined;
      inputs.push(node);
    }
    this.write(node);
    return undefined;
  }

  private write(node: Node): void {
    if (this.length + 4 > this.words.length) this.words = doubled(this.words);
    const { words } = this;
    const { operands, dtype } = node;
    let { length } = this;
    const dtypeCode = dtype === 'float64' ? FLOAT64 : DTYPE_NAMES.indexOf(dtype);
    words[length++] = (termCode(node) << 8) | (dtypeCode << 2) | operands.length;
    for (let i = 0; i < operands.length; i++) words[length++] = operands[i].number;
    this.length = length;
    node.number = this.terms++;
  }
}

/** The terms that `flatten` wrote, the root last. */
export function decode(signature: Int32Array): { terms: Term[]; output: Output } {
  const terms: Term[] = [];
  for (let at = 1; at < signature.length; ) {
    const word = signature[at++];
    const operands: number[] = [];
    while (operands.length < (word & 3)) operands.push(signature[at++]);
    terms.push({ name: TERM_NAMES[word >> 8], dtype: DTYPE_NAMES[(word >> 2) & 63], operands });
  }
  return { terms, output: OUTPUTS[signature[0]] };
}

function termCode(node: Node): number {
  if (node.kind === 'apply' || node.kind === 'reduce') return TERM_CODES.get(node.detail) ?? 0;
  if (node.kind === 'size') return SIZE;
  return node.shape === undefined ? SCALAR : ARRAY;
}

function doubled(words: Int32Array): Int32Array {
  const larger = new Int32Array(2 * words.length);
  larger.set(words);
  return larger;
}

/** The number of a recent input that is sure to hold the same as `node`, or -1. */
function numberOfTwin(inputs: readonly Node[], node: Node): number {
  for (let i = inputs.length - 1; i >= 0 && i >= inputs.length - LOOK_BACK; i--) {
    const other = inputs[i];
    if (other.kind !== node.kind || other.dtype !== node.dtype) continue;
    const areArrays = node.kind === 'array' && other.kind === 'array';
    if (areArrays ? isSameStorage(node.detail, other.detail) : Object.is(node.detail, other.detail)) {
      return other.number;
    }
  }
  return -1;
}

function isSameStorage(a: Strided, b: Strided): boolean {
  // A compiled formula outlives this check, and by then a Vector may have grown away from its twin.
  return a === b || (!a.memory.growable && !b.memory.growable && isSameLayout(a, b));
}
