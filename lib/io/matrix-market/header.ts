import { requireIndexable } from '../../core/compressed.ts';
import { matrixShape, type Shape, vectorShape } from '../../core/shape.ts';
import type { ReadContext } from '../core/read-context.ts';
import { parseInteger, quote } from '../core/spelling.ts';
import type { NumberKind } from '../text/number-list.ts';

/** The words of the banner. `double` and `unsigned-integer` are not in the standard, but SciPy reads them. */
const OBJECTS = ['matrix', 'vector'] as const;
const FORMATS = ['coordinate', 'array'] as const;
const FIELDS = ['real', 'double', 'complex', 'integer', 'unsigned-integer', 'pattern'] as const;
const SYMMETRIES = ['general', 'symmetric', 'skew-symmetric', 'hermitian'] as const;

/** How the elements above the diagonal follow from those below it. */
export type Symmetry = (typeof SYMMETRIES)[number];

/** What the first line says. */
export interface Banner {
  readonly rank: 1 | 2;
  readonly isCoordinate: boolean;
  readonly kind: NumberKind;
  readonly symmetry: Symmetry;
}

/** What the banner and the size line say. */
export interface Header extends Banner {
  readonly shape: Shape;
  /** How many lines of data follow. */
  readonly count: number;
}

/** The start of a banner. */
export const BANNER = /^%+\s*MatrixMarket(?!\S)/i;

/** Reads the text of a line that matches {@link BANNER}. */
export function parseBanner(context: ReadContext, text: string, line: number): Banner {
  const words = text.replace(BANNER, '').split('%')[0].trim().split(/\s+/);
  const choose = <T extends string>(position: number, role: string, choices: readonly T[]): T => {
    const word = words[position] ?? '';
    const choice = choices.find((candidate: T): boolean => candidate === word.toLowerCase());
    if (choice !== undefined) return choice;
    const got = word === '' ? 'the line ends' : `got ${quote(word)}`;
    throw context.broken(`expected one of ${choices.join(', ')} for the banner's ${role}, but ${got}.`, line);
  };
  const object = choose(0, 'object', OBJECTS);
  const format = choose(1, 'format', FORMATS);
  const field = choose(2, 'field', FIELDS);
  const symmetry = choose(3, 'symmetry', SYMMETRIES);
  if (words.length > 4)
    throw context.broken(`the banner goes on after its symmetry: ${quote(words[4])}.`, line);
  if (object === 'vector' && symmetry !== 'general')
    throw context.broken(`a vector cannot be ${symmetry}.`, line);
  if (field === 'pattern' && (format === 'array' || symmetry === 'skew-symmetric'))
    throw context.broken(
      `a pattern has no values, so it cannot be ${format === 'array' ? 'an array' : symmetry}.`,
      line,
    );
  const kind = field === 'double' ? 'real' : field === 'unsigned-integer' ? 'integer' : field;
  return { rank: object === 'vector' ? 1 : 2, isCoordinate: format === 'coordinate', kind, symmetry };
}

/** Reads the words of the size line, and checks them against the limits. */
export function parseSizes(
  context: ReadContext,
  banner: Banner,
  words: readonly string[],
  line: number,
): Header {
  const { rank, isCoordinate, symmetry } = banner;
  const roles = [...(rank === 1 ? ['length'] : ['rows', 'columns']), ...(isCoordinate ? ['entries'] : [])];
  if (words.length !== roles.length)
    throw context.broken(
      `expected the size line (${roles.join(', ')}), but got ${quote(words.join(' '))}.`,
      line,
    );
  const sizes = words.map((word: string, k: number): number => {
    const size = parseInteger(word);
    if (size !== undefined && size >= 0n) return Number(size);
    throw context.broken(
      `expected a whole number, 0 or more, for the ${roles[k]}, but got ${quote(word)}.`,
      line,
    );
  });
  const shape = rank === 1 ? vectorShape(sizes[0]) : matrixShape(sizes[0], sizes[1]);
  const { rows, cols } = shape;
  if (symmetry !== 'general' && rows !== cols)
    throw context.broken(`a ${symmetry} matrix is square, but this one is ${rows}x${cols}.`, line);
  context.requireSize(shape, isCoordinate ? sizes[rank] : rows * cols, line);
  if (isCoordinate) {
    requireIndexable(`${context.caller}, line ${line}`, shape);
    return { ...banner, shape, count: sizes[rank] };
  }
  const triangle = (rows * (rows + 1)) / 2 - (symmetry === 'skew-symmetric' ? rows : 0);
  return { ...banner, shape, count: symmetry === 'general' ? rows * cols : triangle };
}
