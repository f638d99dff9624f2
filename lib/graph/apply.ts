import { DTYPES, type DType, isComplex, type Value } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { defaultDType, isWeak, type OperandType, promote } from '../core/promotion.ts';
import { isKnown, requireSameShape, type Shape } from '../core/shape.ts';
import { adopt, cast, toBool } from './conversion.ts';
import { constantNode, makeNode, type Node } from './node.ts';
import { computeDType, type Operation } from './operation.ts';
import { OPERATIONS, type OperationName } from './operations.ts';
import { TYPINGS, takesIntegers } from './typing.ts';

/** The operations that take float64 as it is, and give it. */
export const KEEP_FLOAT64: ReadonlySet<string> = new Set(
  Object.entries(OPERATIONS)
    .filter(
      ([, record]) =>
        computeDType(record, 'float64') === 'float64' &&
        TYPINGS[record.typing].result('float64') === 'float64',
    )
    .map(([name]) => name),
);

/**
 * An element-wise operation, checked and typed, with each operand converted to the dtype that it computes in.
 * `operands` becomes the node's own. Errors name `caller`.
 */
export function apply(name: OperationName, operands: Node[], caller: string = name): Node {
  return KEEP_FLOAT64.has(name)
    ? applyKeepingFloat64(name, operands, caller)
    : applyByRules(caller, name, commonShape(caller, operands), operands);
}

/** As {@link apply}, for an operation that is known to be in `KEEP_FLOAT64`. */
export function applyKeepingFloat64(name: OperationName, operands: Node[], caller: string = name): Node {
  const shape = commonShape(caller, operands);
  // The general rules take several times as long as the rest of a step, and most steps do not need them.
  if (shape !== undefined && areFloat64(operands)) {
    return makeNode('apply', name, 'float64', shape, operands);
  }
  return applyByRules(caller, name, shape, operands);
}

function applyByRules(caller: string, name: OperationName, shape: Shape | undefined, operands: Node[]): Node {
  const record: Operation = OPERATIONS[name];
  if (record.typing === 'logical') {
    const bools = operands.map((operand) => toBool(caller, operand));
    return makeNode('apply', name, 'bool', shape, bools);
  }
  const promoted = commonType(caller, operands, takesIntegers(record.typing));
  const dtype = computeDType(record, defaultDType(promoted));
  if (dtype === undefined) throw refusal(caller, defaultDType(promoted));
  if (record.typing === 'comparison' && isSignedBesideUint64(operands)) {
    return compareAcrossSigns(name, operands);
  }
  const isScalar = shape === undefined && operands.every(({ type }) => isWeak(type) || type === 'bool');
  for (let i = 0; i < operands.length; i++) operands[i] = adopt(caller, operands[i], dtype);
  const result = TYPINGS[record.typing].result(dtype);
  return makeNode('apply', name, isScalar ? weakened(result) : result, shape, operands);
}

/** `yes` where `condition` is true, and `no` elsewhere. */
export function where(caller: string, condition: Node, yes: Node, no: Node): Node {
  const shape = commonShape(caller, [condition, yes, no]);
  const promoted = commonType(caller, [yes, no]);
  const dtype = defaultDType(promoted);
  const operands = [toBool(caller, condition), adopt(caller, yes, dtype), adopt(caller, no, dtype)];
  return makeNode('apply', 'where', shape === undefined ? promoted : dtype, shape, operands);
}

/** Applies an operation to nodes and scalars. */
export type Applier = (name: OperationName, ...operands: (Node | Exclude<Value, object>)[]) => Node;

/** A short way to write the steps of the formula `caller`, in whose name they report errors. */
export function stepsOf(caller: string): Applier {
  return (name, ...operands) => {
    const nodes = operands.map((operand) => (typeof operand === 'object' ? operand : constantNode(operand)));
    return apply(name, nodes, caller);
  };
}

/** The shape that all of `operands` share, scalars aside. */
export function commonShape(caller: string, operands: readonly Node[]): Shape | undefined {
  let common: Shape | undefined;
  for (let i = 0; i < operands.length; i++) {
    const { shape } = operands[i];
    if (shape === undefined) continue;
    if (common !== undefined) requireSameShape(caller, common, shape);
    if (common === undefined || !isKnown(common)) common = shape;
  }
  return common;
}

/** The type to which all of `operands` promote. Scalars come last, so that their place does not matter. */
export function commonType(
  caller: string,
  operands: readonly Node[],
  numbersAreIntegers = false,
): OperandType {
  let strong: OperandType | undefined;
  let weak: OperandType | undefined;
  for (let i = 0; i < operands.length; i++) {
    const { type } = operands[i];
    if (isWeak(type)) weak = meet(caller, weak, numbersAreIntegers && type === 'number' ? 'bigint' : type);
    else strong = meet(caller, strong, type);
  }
  return weak === undefined ? (strong ?? 'number') : meet(caller, strong, weak);
}

/** The error for a dtype on which `caller` has no meaning. */
export function refusal(caller: string, dtype: DType): LanewiseError {
  const hint = isComplex(dtype) ? 'Take its real, imag or abs first.' : 'Cast it first.';
  return new LanewiseError('DTYPE', caller, `this is not defined for a ${dtype} operand. ${hint}`);
}

function areFloat64(operands: readonly Node[]): boolean {
  for (let i = 0; i < operands.length; i++) if (operands[i].dtype !== 'float64') return false;
  return true;
}

function meet(caller: string, a: OperandType | undefined, b: OperandType): OperandType {
  const promoted = a === undefined ? b : promote(a, b);
  if (promoted !== undefined) return promoted;
  const detail = `a number cannot stand beside ${a}, which float64 does not hold. Use a bigint, or cast first.`;
  throw new LanewiseError('DTYPE', caller, detail);
}

/** Scalars combine to a scalar whose dtype is as open as theirs. */
function weakened(dtype: DType): OperandType {
  if (dtype === 'float64') return 'number';
  if (dtype === 'int64') return 'bigint';
  return dtype === 'complex128' ? 'complex' : dtype;
}

function isSignedBesideUint64(operands: readonly Node[]): boolean {
  const isSigned = ({ type }: Node): boolean => !isWeak(type) && DTYPES[type].kind === 'signed';
  return operands.some(({ type }) => type === 'uint64') && operands.some(isSigned);
}

/** No dtype holds both operands, and float64 would round them: settle negative values by their sign. */
function compareAcrossSigns(name: OperationName, operands: readonly Node[]): Node {
  const step = stepsOf(name);
  const signed = operands[0].type === 'uint64' ? operands[1] : operands[0];
  const ifNegative = step(name, ...operands.map((operand) => (operand === signed ? -1n : 0n)));
  const otherwise = step(name, ...operands.map((operand) => cast(name, operand, 'uint64')));
  return where(name, step('lt', signed, 0n), ifNegative, otherwise);
}
