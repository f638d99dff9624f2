// Element-wise formulas over structured matrices, as vector formulas over their data arrays.
import { newBand } from '../backend/new-band.ts';
import { alongRows, endOfRow, expandBand, requireLiveBand, slotsOf, startOfRow } from '../core/bands.ts';
import { compressed, patternOf } from '../core/compressed.ts';
import { isComplex, widthOf } from '../core/dtype.ts';
import { matrixShape } from '../core/shape.ts';
import { isTriangle, type StorageFormat } from '../core/storage-format.ts';
import { partsOf } from '../core/strided.ts';
import { isMirrored, nonzeroDiagonals, type Structured, storedAt } from '../core/structured.ts';
import { isClamped } from '../core/typed-array.ts';
import { storeFused } from '../fusion/evaluate.ts';
import { arrayNode, type Node, storageNode } from '../graph/node.ts';
import type { ElementwiseName } from '../graph/opcodes.ts';
import { inputsOf, isElementwise, mapInputs, nodesUnder } from '../graph/rewrite.ts';
import { isSparse, splitFormula } from '../sparse/formula.ts';
import { newValues } from '../sparse/values.ts';
import { formatOfSum, isLaidOutAs, nearestFormat, ownFormat } from './result-formats.ts';

/** The operations that commute with conjugation exactly, given real scalars, and that keep a real number real. */
const HERMITIAN_OPERATIONS: readonly ElementwiseName[] = [
  'add',
  'sub',
  'mul',
  'div',
  'neg',
  'conj',
  'real',
  'abs',
  'cast',
];

const NO_ENTRIES = patternOf(matrixShape(0, 0), 'row-major', Int32Array.of(0), new Int32Array(0));

/** The matrices that a bound formula reads, if all are structured. */
export function structuredInputs(caller: string, formula: Node): Structured[] | undefined {
  const all = inputsOf(caller, formula);
  const inputs = all.flatMap(({ kind, detail }) =>
    kind === 'nonDense' && detail.kind === 'structured' ? [detail] : [],
  );
  for (const input of inputs) requireLiveBand(caller, input);
  return inputs.length === all.length && inputs.length > 0 ? inputs : undefined;
}

/**
 * A bound formula in one fused pass, if it has a structure whatever its inputs hold. The result is `target` if that
 * has the same structure in a layout of its own, and is otherwise new.
 */
export function fuseStructured(caller: string, formula: Node, target?: Structured): Structured | undefined {
  const inputs = structuredInputs(caller, formula);
  const natural = inputs && formatOfFormula(caller, formula, inputs);
  if (inputs === undefined || natural === undefined) return undefined;
  const own = target && !isClamped(target.memory.data) ? ownFormat(target) : undefined;
  const isDirect = target !== undefined && own !== undefined && isSameStructure(own, natural, target);
  const format = isDirect ? own : natural;
  const out = isDirect ? target : newBand(caller, format, inputs[0], formula.dtype);
  const flat = mapInputs(caller, formula, (input) => {
    // `structuredInputs` has seen every input.
    const a = input.detail as Structured;
    if (isReadable(a, format)) return arrayNode(slotsOf(a));
    const copy = newBand(caller, format, a, a.dtype);
    expandBand(copy, a);
    return arrayNode(slotsOf(copy));
  });
  keepingUnusedSlots(out, () => storeFused(caller, slotsOf(out), flat));
  return out;
}

function formatOfFormula(
  caller: string,
  formula: Node,
  inputs: readonly Structured[],
): StorageFormat | undefined {
  const first = nearestFormat(inputs[0]);
  if (inputs.every((a) => isMirrored(a) && isTriangle(nearestFormat(a)))) {
    const areAll = (rest: Structured['rest']): boolean =>
      inputs.every((a) => a.rest === rest || !isComplex(a.dtype));
    const isHermitian = areAll('hermitian') && everyOperation(caller, formula, keepsHermitian);
    if (isHermitian && inputs.some(({ rest }) => rest === 'hermitian'))
      return { ...first, rest: 'hermitian' };
    return areAll('symmetric') ? { ...first, rest: 'symmetric' } : undefined;
  }
  const format = formatOfSum(inputs);
  if (format === undefined) return undefined;
  const [low, high] = nonzeroDiagonals(inputs[0]);
  const haveOneReach = inputs.map(nonzeroDiagonals).every((reach) => reach[0] === low && reach[1] === high);
  // Where only some inputs have entries, the others' zeros are stored, which only a linear formula maps to zero.
  const isZeroKept = haveOneReach ? keepsZero(caller, formula) : everyOperation(caller, formula, isLinear);
  return isZeroKept ? format : undefined;
}

function keepsZero(caller: string, formula: Node): boolean {
  const empty = (input: Node): Node => storageNode(compressed(NO_ENTRIES, newValues(caller, input.dtype, 0)));
  return (
    everyOperation(caller, formula, isLinear) ||
    isSparse(splitFormula(caller, mapInputs(caller, formula, empty)))
  );
}

function everyOperation(
  caller: string,
  formula: Node,
  test: (name: ElementwiseName, operands: readonly Node[]) => boolean,
): boolean {
  return nodesUnder(caller, [formula], isElementwise).every(
    (node) => node.kind !== 'apply' || !isElementwise(node) || test(node.detail, node.operands),
  );
}

function keepsHermitian(name: ElementwiseName, operands: readonly Node[]): boolean {
  const isReal = (x: Node): boolean =>
    !isComplex(x.dtype) ||
    (x.kind === 'constant' && (typeof x.detail !== 'object' || x.detail.im === 0)) ||
    (x.kind === 'apply' && x.detail === 'cast' && isReal(x.operands[0]));
  const fits = (x: Node): boolean => x.shape !== undefined || isReal(x);
  return HERMITIAN_OPERATIONS.includes(name) && operands.every(fits);
}

function isLinear(name: ElementwiseName, operands: readonly Node[]): boolean {
  const isScale = ({ kind, detail }: Node): boolean => {
    if (kind !== 'constant') return false;
    const size = typeof detail === 'object' ? Math.hypot(detail.re, detail.im) : Number(detail);
    return Number.isFinite(size) && size !== 0;
  };
  if (name === 'mul') return operands.some(isScale);
  if (name === 'div') return isScale(operands[1]);
  const isSum = name === 'add' || name === 'sub' || name === 'neg' || name === 'conj' || name === 'cast';
  return isSum && operands.every(({ shape }) => shape !== undefined);
}

function isSameStructure(a: StorageFormat, b: StorageFormat, target: Structured): boolean {
  if (isMirrored(target)) return a.rest === b.rest || (b.rest !== 'zero' && !isComplex(target.dtype));
  return a.rest === b.rest && a.low === b.low && a.high === b.high;
}

/** Whether the array of `a` holds its elements as `format` lays them out. */
function isReadable(a: Structured, format: StorageFormat): boolean {
  if (!isLaidOutAs(a, format)) return false;
  if (a.rest !== 'hermitian' || !isComplex(a.dtype)) return a.rest === format.rest || format.rest !== 'zero';
  const values = partsOf(a);
  for (let i = 0; i < a.rows; i++) if (values[2 * storedAt(a, i, i) + 1] !== 0) return false;
  return true;
}

/** Runs `action`, and puts back what it writes between the stored rows or columns of a container. */
function keepingUnusedSlots(matrix: Structured, action: () => void): void {
  const a = alongRows(matrix);
  const [values, width] = [partsOf(a), widthOf(a.dtype)];
  const positions: number[] = [];
  let next = 0;
  const skipTo = (position: number): void => {
    for (let at = width * next; at < width * position; at++) positions.push(at);
  };
  for (let i = 0; i < a.rows; i++) {
    if (startOfRow(a, i) >= endOfRow(a, i)) continue;
    skipTo(storedAt(a, i, startOfRow(a, i)));
    // The whole rows of a band follow one another without a gap.
    if (a.rowBend === 0 && i + a.low >= 0) i = Math.max(i, Math.min(a.rows, a.cols - a.high) - 1);
    next = storedAt(a, i, endOfRow(a, i) - 1) + 1;
  }
  skipTo(a.memory.size);
  const kept = positions.map((at) => values[at]);
  action();
  for (let k = 0; k < positions.length; k++) values[positions[k]] = kept[k];
}
