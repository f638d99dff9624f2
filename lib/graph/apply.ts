import { DTYPES, type DType, isBigInt, isComplex, rangeOf, type Value } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { defaultDType, isWeak, type OperandType, promote, promoteToFloat } from '../core/promotion.ts';
import { isKnown, requireSameShape, type Shape } from '../core/shape.ts';
import { adopt, cast, toBool } from './conversion.ts';
import { constantNode, makeNode, type Node } from './node.ts';
import { computeDType, type Operation } from './operation.ts';
import { OPERATIONS, type OperationName } from './operations.ts';
import { acceptsNumberWithInt64, TYPINGS, type TypingName, takesIntegers } from './typing.ts';

/** The operations that compute in float64 and give float64 for float64 operands. */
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
 * The node takes ownership of `operands`. Errors name `caller`.
 */
export function apply(name: OperationName, operands: Node[], caller: string = name): Node {
  return KEEP_FLOAT64.has(name)
    ? applyKeepingFloat64(name, operands, caller)
    : applyByRules(caller, name, commonShape(caller, operands), operands);
}

/** As {@link apply}, for an operation that is known to be in `KEEP_FLOAT64`. */
export function applyKeepingFloat64(name: OperationName, operands: Node[], caller: string = name): Node {
  const shape = commonShape(caller, operands);
  // The general rules take several times as long as the rest of an operation, and most do not need them.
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
  const promoted = commonType(caller, operands, record.typing);
  const dtype = computeDType(record, defaultDType(promoted));
  if (dtype === undefined) throw unsupportedDType(caller, defaultDType(promoted));
  const compared = record.typing === 'comparison' ? compareExactly(caller, name, operands) : undefined;
  if (compared !== undefined) return compared;
  const isScalar = shape === undefined && operands.every(({ type }) => isWeak(type) || type === 'bool');
  for (let i = 0; i < operands.length; i++) operands[i] = adopt(caller, operands[i], dtype);
  const result = TYPINGS[record.typing].result(dtype);
  return makeNode('apply', name, isScalar ? weakTypeOf(result) : result, shape, operands);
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

/** A short way to write the operations of the formula `caller`, in whose name they report errors. */
export function applier(caller: string): Applier {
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

/** The type to which all of `operands` promote under `typing`. Scalars come last, so that their position does not matter. */
export function commonType(
  caller: string,
  operands: readonly Node[],
  typing: TypingName = 'closed',
): OperandType {
  const numbersAreIntegers = takesIntegers(typing);
  let strong: OperandType | undefined;
  let weak: OperandType | undefined;
  for (let i = 0; i < operands.length; i++) {
    const { type } = operands[i];
    if (isWeak(type)) weak = promotePair(weak, numbersAreIntegers && type === 'number' ? 'bigint' : type);
    else strong = promotePair(strong, type);
  }
  if (strong === undefined || weak === undefined) return strong ?? weak ?? 'number';
  const promoted = promote(strong, weak);
  if (promoted !== undefined || acceptsNumberWithInt64(typing))
    return promoted ?? promoteToFloat(strong, weak);
  const [scalar, hint] =
    weak === 'complex'
      ? ['a complex number', "Use cast('float64')"]
      : ['a number', "Use a bigint, or cast('float64')"];
  throw new LanewiseError(
    'DTYPE',
    caller,
    `cannot combine ${strong} with ${scalar} without losing precision. ${hint}.`,
  );
}

/** The error for a dtype for which `caller` is not defined. */
export function unsupportedDType(caller: string, dtype: DType): LanewiseError {
  const hint = isComplex(dtype) ? 'Take its real, imag or abs first.' : 'Cast it first.';
  return new LanewiseError('DTYPE', caller, `it is not defined for ${dtype} operands. ${hint}`);
}

function areFloat64(operands: readonly Node[]): boolean {
  for (let i = 0; i < operands.length; i++) if (operands[i].dtype !== 'float64') return false;
  return true;
}

function promotePair(a: OperandType | undefined, b: OperandType): OperandType {
  return a === undefined ? b : promoteToFloat(a, b);
}

/** An operation on weakly typed scalars gives a weakly typed scalar. */
function weakTypeOf(dtype: DType): OperandType {
  if (dtype === 'float64') return 'number';
  if (dtype === 'int64') return 'bigint';
  return dtype === 'complex128' ? 'complex' : dtype;
}

/** A comparison of operands that no one dtype holds, and that float64 would round. Of others it is undefined. */
function compareExactly(caller: string, name: OperationName, operands: readonly Node[]): Node | undefined {
  const wide =
    operands.find(({ type }) => type === 'uint64') ?? operands.find(({ dtype }) => isBigInt(dtype));
  const other = operands.find((operand) => operand !== wide);
  if (wide === undefined || other === undefined) return undefined;
  const op = applier(caller);
  /** The comparison, with `a` substituted for `wide` and `b` for `other`. */
  const compare = (a: Node | number | bigint, b: Node | number | bigint): Node =>
    wide === operands[0] ? op(name, a, b) : op(name, b, a);

  if (wide.type === 'uint64' && !isWeak(other.type) && DTYPES[other.type].kind === 'signed')
    return where(caller, op('lt', other, 0n), compare(0n, -1n), compare(wide, cast(caller, other, 'uint64')));
  if (wide.type === 'bigint') {
    // A bigint may have any size, so only the engine can compare it, once both are known.
    const [a, b] = [wide.detail, other.detail];
    if (typeof a !== 'bigint' || typeof b !== 'number' || other.type !== 'number') return undefined;
    return Number(a) === b ? compare(a < b ? -1 : Number(a > b), 0) : undefined;
  }
  if (other.type === 'complex')
    return op(name === 'eq' ? 'and' : 'or', compare(wide, op('real', other)), compare(0, op('imag', other)));
  if (other.type !== 'number') return undefined;

  const known = other.kind === 'constant' ? Number(other.detail) : undefined;
  const [least, limit] = rangeOf(wide.dtype);
  if (known !== undefined && Number.isInteger(known) && known >= least && known < limit)
    return compare(wide, BigInt(known));
  // Rounding keeps the order, so floats decide unless they tie. A number that ties is an integer from `least` to `limit`.
  const rounded = cast(caller, wide, 'float64');
  if (known !== undefined && known !== limit) return compare(rounded, other);
  const ofTie = where(
    caller,
    op('eq', other, limit),
    compare(0, 1),
    compare(wide, cast(caller, other, wide.dtype)),
  );
  return where(caller, op('eq', rounded, other), ofTie, compare(rounded, other));
}
