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
 * A formula apart from its data. A plan is made from `words` alone, so formulas with equal words can share one.
 * Inputs are numbered in the order in which the words name them.
 */
export interface Signature {
  /** Valid until the next formula is flattened, and only up to `length`. */
  readonly words: Int32Array;
  readonly length: number;
  /** Nodes of kind 'array', or parameters with a shape. */
  readonly arrays: Node[];
  /** Constants, and parameters without a shape. */
  readonly scalars: Node[];
}

/** What becomes of a formula: it is a value, or its elements are stored, or its fold of each row is stored. */
export type Output = (typeof OUTPUTS)[number];

const OUTPUTS = ['value', 'elements', 'rows'] as const;
const TERM_NAMES: readonly TermName[] = ['array', 'scalar', 'size', ...INSTRUCTIONS];
const TERM_CODES = new Map(TERM_NAMES.map((name, code) => [name, code]));
const [ARRAY, SCALAR, SIZE] = TERM_NAMES.keys();
const FLOAT64 = DTYPE_NAMES.indexOf('float64');

/** How far back an input is matched against earlier ones. A missed match costs only a second read. */
const LOOK_BACK = 24;
const INITIAL_WORDS = 1024;

let words = new Int32Array(INITIAL_WORDS);
let visit = 0;

/**
 * Numbers the nodes of a graph without stages, operands first. The first word is the output;
 * each term is then a word of name, dtype and operand count, and a word for each operand.
 */
export function flatten(root: Node, output: Output): Signature {
  if (words.length > INITIAL_WORDS) words = new Int32Array(INITIAL_WORDS);
  const arrays: Node[] = [];
  const scalars: Node[] = [];
  const stack = [root];
  let length = 0;
  let terms = 0;
  let dtype: DType = 'float64';
  let dtypeCode = FLOAT64;
  visit++;
  words[length++] = OUTPUTS.indexOf(output);
  while (stack.length > 0) {
    const node = stack[stack.length - 1];
    const { operands } = node;
    let next = 0;
    while (next < operands.length && operands[next].visit === visit) next++;
    if (next < operands.length) {
      stack.push(operands[next]);
      continue;
    }
    stack.pop();
    node.visit = visit;
    if (operands.length === 0) {
      const inputs = node.shape === undefined ? scalars : arrays;
      node.number = numberOfTwin(inputs, node);
      if (node.number >= 0) continue;
      inputs.push(node);
    }
    node.number = terms++;
    if (length + 4 > words.length) grow();
    // Most formulas keep to one dtype, and a lookup costs as much as all the rest of a term.
    if (node.dtype !== dtype) dtypeCode = DTYPE_NAMES.indexOf(node.dtype);
    dtype = node.dtype;
    words[length++] = (termCode(node) << 8) | (dtypeCode << 2) | operands.length;
    for (let i = 0; i < operands.length; i++) words[length++] = operands[i].number;
  }
  return { words, length, arrays, scalars };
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

function grow(): void {
  const larger = new Int32Array(2 * words.length);
  larger.set(words);
  words = larger;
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
