/** The type of a lane. */
export interface BaseType {
  /** As records write it: `int8`. */
  readonly name: string;
  /** As C++ writes it: `int8_t`. */
  readonly cpp: string;
  readonly bits: number;
  readonly kind: 'floats' | 'signed' | 'unsigned';
}

const SIZES = [8, 16, 32, 64];

/** Every base type. */
export const BASE_TYPES: readonly BaseType[] = [
  { name: 'float', cpp: 'float', bits: 32, kind: 'floats' },
  { name: 'double', cpp: 'double', bits: 64, kind: 'floats' },
  ...SIZES.flatMap((bits): BaseType[] => [
    { name: `int${bits}`, cpp: `int${bits}_t`, bits, kind: 'signed' },
    { name: `uint${bits}`, cpp: `uint${bits}_t`, bits, kind: 'unsigned' },
  ]),
];

const isFloat = (type: BaseType): boolean => type.kind === 'floats';

/** The names of the type sets that contain this type. */
export function wordsFor(type: BaseType): string[] {
  const words = ['all', type.kind, type.name];
  return [...words, ...(isFloat(type) ? [] : ['integers', `ints${type.bits}`]), `lanes${type.bits}`];
}

/** How the second type of a primitive, U, can relate to its base type. */
export const RELATIONS: ReadonlyMap<string, (base: BaseType, other: BaseType) => boolean> = new Map([
  ['same_size', (base: BaseType, other: BaseType): boolean => base.bits === other.bits],
  ['same_kind', (base: BaseType, other: BaseType): boolean => isFloat(base) === isFloat(other)],
  [
    'no_wider',
    (base: BaseType, other: BaseType): boolean => isFloat(base) === isFloat(other) && other.bits <= base.bits,
  ],
]);
