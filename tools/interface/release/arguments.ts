// The arguments that are tried for a parameter or an option.
import ts from 'typescript';
import type { Surface } from './surface.ts';

/** Expressions of one kind. The first that works stands for them all. */
export type Kind = readonly string[];

/** The samples that are tried wherever an operand may go. The others are tried only where their class is asked for. */
const OPERANDS =
  /^(\w+Array|\w*[lL]ist|(|int32|bool|complex|fixed|sparse)Vector|expression|(|sparse|symmetric)Matrix)\(/i;

const NUMBERS: Kind = ['1', '3', '0', '2'];
const CALLBACKS: readonly Kind[] = [['(x) => x', '() => 1'], ['(_, i) => i']];

/** What a parameter or an option of this name needs, where no sample would do. */
const BY_NAME: Readonly<Record<string, readonly Kind[]>> = {
  constants: [['{ k: 1 }']],
  entries: [['[[1, 2]]'], ['new Map([[1, 2]])']],
  indptr: [['[0, 1, 2, 3]'], ['Int32Array.of(0, 1, 2, 3)']],
  map: [['Map'], ['lanewise.SortedMap']],
  maxDecompressedBytes: [['1e6']],
  maxEntries: [['100']],
  maxLength: [['100']],
  message: [['message()']],
  container: [['sharedVector()'], ['sharedMatrix()']],
  names: [["['a']"]],
  param: [['Float64Array.of(-1, 1, 0, 0, 1)', 'Float32Array.of(-1, 1, 0, 0, 1)']],
  array: [['{ data: float64Array(), shape: [3], stride: [1], offset: 0 }']],
  out: [['new Float64Array(16)', 'new Float32Array(16)']],
  path: [["'saved.npy'"], ["'saved.npz'"], ["'saved.mtx.gz'"], ['fileUrl()']],
  signal: [['new AbortController().signal']],
  source: [
    ['npyBytes()'],
    ['npyPath()'],
    ['fileUrl()'],
    ['npyBytes().buffer'],
    ['npyStream()'],
    ['npzBytes()'],
  ],
  strings: [
    ["Object.assign(['', ''], { raw: ['', ''] })", "Object.assign(['', '+', ''], { raw: ['', '+', ''] })"],
  ],
  text: [["'[1](1)'", "'[1,1]((1))'"]],
  value: [['{ a: vector() }'], ["new Map([['a', vector()]])"]],
};

function partsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  const bound = checker.getBaseConstraintOfType(type) ?? type;
  return bound.isUnion() ? bound.types : [bound];
}

function primitiveKinds(checker: ts.TypeChecker, part: ts.Type): Kind[] {
  if (part.isIntersection()) return part.types.flatMap((each) => primitiveKinds(checker, each));
  if (part.isStringLiteral()) return [[`'${part.value}'`]];
  const { flags } = part;
  if (flags & (ts.TypeFlags.NumberLiteral | ts.TypeFlags.BooleanLiteral))
    return [[checker.typeToString(part)]];
  if (flags & ts.TypeFlags.Number) return [NUMBERS];
  if (flags & ts.TypeFlags.BigInt) return [['1n']];
  return flags & ts.TypeFlags.String ? [["'text'"]] : [];
}

/** An object for each kind of each option, with the members that it must have beside that one. */
function optionKinds(surface: Surface, part: ts.Type): Kind[] {
  const members = surface.membersOf(part);
  // A class, or an interface with methods, is no set of options.
  const isField = ({ declarations = [] }: ts.Symbol): boolean => declarations.every(ts.isPropertySignature);
  if (members.length !== part.getProperties().length || !members.every(isField)) return [];
  const fields = members.map((member) => ({
    name: member.name,
    isRequired: !(member.flags & ts.SymbolFlags.Optional),
    kinds: kindsFor(surface, member.name, surface.checker.getTypeOfSymbol(member), false),
  }));
  return fields.flatMap((field) => {
    const others = fields
      .filter((other) => other.isRequired && other !== field)
      .map(({ name, kinds }) => `${name}: ${kinds[0]?.[0]}, `);
    return field.kinds.map((kind) => kind.map((code) => `{ ${others.join('')}${field.name}: ${code} }`));
  });
}

/** The kinds that may suit a parameter, the likeliest first. Only the compiler can tell what a generic one takes. */
export function kindsFor(surface: Surface, name: string, type: ts.Type, isGeneric: boolean): Kind[] {
  const { checker } = surface;
  const parts = partsOf(checker, type);
  const objects = parts.filter(
    ({ flags }) => flags & (ts.TypeFlags.StructuredType | ts.TypeFlags.TypeParameter),
  );
  const isOpen = parts.some(({ flags }) => flags & (ts.TypeFlags.Unknown | ts.TypeFlags.TypeParameter));
  const options = objects.map((part) => optionKinds(surface, part));
  const takesOperands = isOpen || (isGeneric && options.some((kinds) => kinds.length === 0));
  const samples = surface.samples.filter(({ code, type: sample }) =>
    OPERANDS.test(code)
      ? takesOperands || parts.some((part) => checker.isTypeAssignableTo(sample, part))
      : parts.some(({ symbol }) => symbol !== undefined && symbol === sample.symbol),
  );
  const kinds = [
    ...(objects.some((part) => part.getCallSignatures().length > 0) ? CALLBACKS : []),
    ...(BY_NAME[name] ?? []),
    ...samples.map(({ code }) => [code]),
    ...(isOpen ? [NUMBERS] : parts.flatMap((part) => primitiveKinds(checker, part))),
    ...options.flat(),
  ];
  return [...new Map(kinds.map((kind) => [kind[0], kind])).values()];
}
