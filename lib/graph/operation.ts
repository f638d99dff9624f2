import { type Complex, type DType, isBigInt, isComplex, isFloat } from '../core/dtype.ts';
import { TYPINGS, type TypingName } from './typing.ts';

/**
 * What an operation means, on one element, for each family of dtypes. A family without a body is a `DTYPE` error.
 * The js back end runs these bodies, then rounds or wraps what they return to the result's dtype.
 */
export interface Bodies {
  /** For float64, and for float32 unless that has its own. */
  readonly float?: (...x: number[]) => number | boolean | Complex;
  readonly float32?: (...x: number[]) => number;
  /** For integers of up to 32 bits. */
  readonly integer?: (...x: number[]) => number | boolean;
  readonly bigint?: (...x: bigint[]) => bigint | boolean;
  /** For complex128, and for complex64 unless that has its own. */
  readonly complex?: (...z: Complex[]) => Complex | number | boolean;
  readonly complex64?: (...z: Complex[]) => Complex;
  /** For bools, which arrive as numbers: any but 0 is true. */
  readonly bool?: (...x: number[]) => boolean;
}

/** An element-wise operation. Its function, method, static types, opcode and js loop are generated from this. */
export interface Operation extends Bodies {
  readonly parameters: readonly string[];
  readonly typing: TypingName;
  /** The name of the C++ body, where that is not the operation's own name in snake case. */
  readonly native?: string;
  /** Whether it is only used in other formulas, and has no public function. */
  readonly internal?: boolean;
}

type Definition = Omit<Operation, 'parameters'>;

/** The record of an operation with the named parameters. All records get one hidden class. */
export function operation(parameters: readonly string[], definition: Definition): Operation {
  const { typing, native, internal, float, float32, integer, bigint, complex, complex64, bool } = definition;
  return { parameters, typing, native, internal, float, float32, integer, bigint, complex, complex64, bool };
}

/** The record of an operation on `x`. */
export function unary(definition: Definition): Operation {
  return operation(['x'], definition);
}

/** The record of an operation on `a` and `b`. */
export function binary(definition: Definition): Operation {
  return operation(['a', 'b'], definition);
}

/** Which of an operation's bodies computes in `dtype`, if any does. */
export function familyOf(record: Operation, dtype: DType): keyof Bodies | undefined {
  if (dtype === 'float32' && record.float32) return 'float32';
  if (dtype === 'complex64' && record.complex64) return 'complex64';
  if (isFloat(dtype)) return record.float && 'float';
  if (isComplex(dtype)) return record.complex && 'complex';
  if (isBigInt(dtype)) return record.bigint && 'bigint';
  return dtype === 'bool' ? record.bool && 'bool' : record.integer && 'integer';
}

/** The dtype in which `record` computes on operands that promote to `promoted`, if it takes them. */
export function computeDType(record: Operation, promoted: DType): DType | undefined {
  const dtype = TYPINGS[record.typing].compute(promoted);
  return dtype !== undefined && familyOf(record, dtype) !== undefined ? dtype : undefined;
}
