// The kinds of parameter that a routine can have, and how each crosses into compiled code. A kind's `put` is in
// lib/backend/compiled/frame.ts, and its `read` in src/routines/arguments.h.

/** What a routine does with an array: it reads it, writes all of it, or both. */
export type Access = 'read' | 'write' | 'update';

/** One TypedArray of a parameter. */
export interface ArrayPart {
  /** The function that describes it in the frame. */
  readonly put: 'putStrided' | 'putIndices' | 'putBandMemory';
  /** What follows the parameter's name in the expression for it. */
  readonly path: string;
  /** The accesses to the parameter under which this part is only read. */
  readonly readUnder?: readonly Access[];
}

/** A kind of parameter. */
export interface Kind {
  readonly typescript: string;
  readonly cpp: string;
  readonly read: string;
  readonly arrays: readonly ArrayPart[];
  /** What each of its scalar words holds, for the fuzzer: the index of one of its extents, or anything. */
  readonly scalars: readonly (number | 'any')[];
  /** The statement that writes its scalar words from `at` on. */
  put?(value: string, at: number): string;
  /** The members of the C++ type that hold its extents. */
  readonly extents: readonly string[];
  readonly hasDType: boolean;
}

const STRIDED: ArrayPart = { put: 'putStrided', path: '' };
const PATTERN: readonly ArrayPart[] = [
  { put: 'putIndices', path: '.indptr', readUnder: ['write', 'update'] },
  { put: 'putIndices', path: '.indices', readUnder: ['update'] },
];

function dense(cpp: string, read: string, extents: readonly string[]): Kind {
  return { typescript: 'Strided', cpp, read, arrays: [STRIDED], scalars: [], extents, hasDType: true };
}

function band(isByColumns: boolean): Kind {
  return {
    ...dense('BandArgument', 'read_band', ['rows', 'cols']),
    typescript: 'Structured',
    arrays: [{ put: 'putBandMemory', path: '' }],
    scalars: [0, 1, 'any', 'any', 'any', 'any', 'any', 'any', 'any'],
    put: (value, at) => `putBand(${at}, ${value}, ${isByColumns});`,
  };
}

function sparse(extents: readonly string[]): Kind {
  return {
    ...dense('CompressedArgument', 'read_compressed', extents),
    typescript: 'Compressed',
    arrays: [{ put: 'putStrided', path: '.values' }, ...PATTERN],
    scalars: [1, 'any'],
    put: (value, at) => `putPattern(${at}, ${value});`,
  };
}

function scalar(
  typescript: string,
  cpp: string,
  read: string,
  word = (value: string): string => value,
): Kind {
  const put = (value: string, at: number): string => `frame[${at}] = ${word(value)};`;
  return { typescript, cpp, read, arrays: [], scalars: ['any'], put, extents: [], hasDType: false };
}

function complex(typescript: string, hasDType: boolean): Kind {
  const put = (value: string, at: number): string => `putComplex(${at}, ${value});`;
  return { ...scalar(typescript, 'ComplexArgument', 'read_complex'), scalars: ['any', 'any'], put, hasDType };
}

/** The kinds by name. */
export const KINDS: Readonly<Record<string, Kind | undefined>> = {
  matrix: dense('MatrixArgument', 'read_matrix', ['rows', 'cols']),
  vector: dense('VectorArgument', 'read_vector', ['length']),
  indices: {
    ...dense('VectorArgument', 'read_indices', ['length']),
    typescript: 'Int32Array',
    arrays: [{ put: 'putIndices', path: '' }],
    hasDType: false,
  },
  band: band(false),
  columnBand: band(true),
  compressed: sparse(['rows', 'cols']),
  csr: sparse(['outer_size', 'inner_size']),
  csrPattern: {
    ...sparse(['outer_size', 'inner_size']),
    typescript: 'Pattern',
    read: 'read_pattern',
    arrays: PATTERN,
    hasDType: false,
  },
  flag: scalar('boolean', 'bool', 'read_flag', (value) => `${value} ? 1 : 0`),
  integer: scalar('number', 'int64_t', 'read_integer'),
  number: scalar('number', 'double', 'read_number'),
  complex: complex('Complex', false),
  scale: complex('number | Complex', true),
};

/** The kind of a parameter that is one of some strings. Its C++ type is an enum, whose `kNone` is for none. */
export function choice(enumeration: string, names: readonly string[], isOptional: boolean): Kind {
  const word = (value: string): string =>
    [...(isOptional ? ['undefined'] : []), ...names.map((name) => `'${name}'`)]
      .map((name, code) => `${value} === ${name} ? ${code} : `)
      .join('')
      .concat('-1');
  const read = `read_choice<${enumeration}, ${names.length + Number(isOptional)}>`;
  return scalar(names.map((name) => `'${name}'`).join(' | '), enumeration, read, word);
}
