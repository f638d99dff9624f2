import {
  complexOf,
  DTYPE_NAMES,
  DTYPES,
  type DType,
  floatingOf,
  isBigInt,
  isComplex,
  type Kind,
  realOf,
} from './dtype.ts';

/** The type of a JavaScript scalar. It has no width of its own, and adopts that of the other operand. */
export type WeakType = 'number' | 'bigint' | 'complex';

/** The type of any operand. */
export type OperandType = DType | WeakType;

const KINDS: readonly Kind[] = ['bool', 'unsigned', 'signed', 'float', 'complex'];

/** The dtypes by kind, and then by size. */
const BY_SIZE = KINDS.flatMap((kind) =>
  DTYPE_NAMES.filter((dtype) => DTYPES[dtype].kind === kind).sort(
    (a, b) => DTYPES[a].bytes - DTYPES[b].bytes,
  ),
);

/** Whether `type` is that of a JavaScript scalar. */
export function isWeak(type: OperandType): type is WeakType {
  return type === 'number' || type === 'bigint' || type === 'complex';
}

/** The dtype that holds a value of `type` when nothing else decides. */
export function defaultDType(type: OperandType): DType {
  if (type === 'number') return 'float64';
  if (type === 'bigint') return 'int64';
  return type === 'complex' ? 'complex128' : type;
}

/**
 * The type to which two operands promote, by the rules of NumPy 2. It is undefined for a number with a 64-bit
 * integer, where float64 would silently lose digits.
 */
export function promote(a: OperandType, b: OperandType): OperandType | undefined {
  if (a === b) return a;
  if (isWeak(a)) return isWeak(b) ? promoteWeak(a, b) : adopt(b, a);
  return isWeak(b) ? adopt(a, b) : promoteOnce(a, b);
}

/** As {@link promote}, where a 64-bit integer and a number give float64. */
export function promoteToFloat(a: OperandType, b: OperandType): OperandType {
  return promote(a, b) ?? (a === 'complex' || b === 'complex' ? 'complex128' : 'float64');
}

function promoteWeak(a: WeakType, b: WeakType): WeakType {
  return a === 'complex' || b === 'complex' ? 'complex' : 'number';
}

function adopt(dtype: DType, scalar: WeakType): DType | undefined {
  if (scalar === 'bigint') return dtype === 'bool' ? 'int64' : dtype;
  if (isBigInt(dtype)) return undefined;
  return scalar === 'number' ? floatingOf(dtype) : complexOf(dtype);
}

/** The pairs that have been promoted. The search takes longer than the rest of building a node. */
const promotions: { [A in DType]?: { [B in DType]?: DType } } = {};

function promoteOnce(a: DType, b: DType): DType {
  const dtype = promotions[a]?.[b];
  if (dtype !== undefined) return dtype;
  const found = promoteDTypes(a, b);
  promotions[a] = { ...promotions[a], [b]: found };
  return found;
}

function promoteDTypes(a: DType, b: DType): DType {
  if (a === b || b === 'bool') return a;
  if (a === 'bool') return b;
  if (isComplex(a) || isComplex(b)) return complexOf(promoteDTypes(realOf(a), realOf(b)));
  if (holds(a, b) || holds(b, a)) return holds(a, b) ? a : b;
  return BY_SIZE.find((dtype) => holds(dtype, a) && holds(dtype, b)) ?? 'float64';
}

/** Whether each value of the real dtype `held` is one of `holder`. */
function holds(holder: DType, held: DType): boolean {
  const [x, y] = [DTYPES[holder], DTYPES[held]];
  return !isLesserKind(holder, held) && x.digits >= y.digits && x.maxExponent >= y.maxExponent;
}

/** Whether the kind of `b` has values that the kind of `a` lacks. */
export function isLesserKind(a: DType, b: DType): boolean {
  return KINDS.indexOf(DTYPES[a].kind) < KINDS.indexOf(DTYPES[b].kind);
}
