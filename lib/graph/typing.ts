import {
  complexOf,
  computedAs,
  type DType,
  floatingOf,
  isComplex,
  isInteger,
  realOf,
} from '../core/dtype.ts';

/** How an operation's dtypes follow from the promoted dtype of its operands. */
export interface Typing {
  /** The dtype to which the operands are converted, or undefined if the operation is not defined for it. */
  readonly compute: (promoted: DType) => DType | undefined;
  /** The dtype of the result, given that of the converted operands. */
  readonly result: (compute: DType) => DType;
}

const same = (dtype: DType): DType => dtype;
const bool = (): DType => 'bool';

/** The rules that the table of operations chooses from. The static types are generated from them. */
export const TYPINGS = {
  /** The result has the operands' dtype. */
  closed: { compute: computedAs, result: same },
  /** As `closed`, but not defined for bools. */
  signed: { compute: (dtype) => (dtype === 'bool' ? undefined : computedAs(dtype)), result: same },
  /** As `closed`, with bools counted as int8. */
  numeric: { compute: (dtype) => (dtype === 'bool' ? 'int8' : computedAs(dtype)), result: same },
  /** Integers and bools give float64. */
  floating: { compute: floatingOf, result: same },
  /** A complex operand gives a real result. */
  part: { compute: computedAs, result: realOf },
  /** As `floating`, with a real result. */
  floatingPart: { compute: floatingOf, result: realOf },
  /** Real operands give a complex result. */
  pairing: { compute: (dtype) => (isComplex(dtype) ? undefined : floatingOf(dtype)), result: complexOf },
  /** The result is bool. */
  comparison: { compute: (dtype) => (dtype === 'bool' ? 'uint8' : computedAs(dtype)), result: bool },
  /** Each operand counts as true unless it is zero. */
  logical: { compute: bool, result: bool },
  /** Integers and bools only. A number counts as an integer. */
  bitwise: { compute: (dtype) => (isInteger(dtype) || dtype === 'bool' ? dtype : undefined), result: same },
  /** As `bitwise`, with bools counted as int8. */
  shift: {
    compute: (dtype) => (isInteger(dtype) ? dtype : dtype === 'bool' ? 'int8' : undefined),
    result: same,
  },
} as const satisfies Record<string, Typing>;

/** The name of a rule in {@link TYPINGS}. */
export type TypingName = keyof typeof TYPINGS;

/** Whether this rule combines a number with a 64-bit integer: it compares, or gives floats for all integers. */
export function acceptsNumberWithInt64(typing: TypingName): boolean {
  return typing === 'comparison' || TYPINGS[typing].compute('int64') === 'float64';
}

/** Whether a number among the operands counts as an integer under this rule. */
export function takesIntegers(typing: TypingName): boolean {
  return typing === 'bitwise' || typing === 'shift';
}
