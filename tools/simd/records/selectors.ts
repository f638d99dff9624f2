import { BASE_TYPES, type BaseType, RELATIONS, wordsFor } from './base-types.ts';
import type { Target } from './schema.ts';
import type { Spot } from './yaml-file.ts';

/** A style, with the second type of a primitive that has one. The width of a single lane is 0. */
export interface Cell {
  readonly target: Target;
  readonly width: number;
  readonly type: BaseType;
  readonly other?: BaseType;
}

/** A value for the cells that its keys select. Of a list of rules, the first that covers a cell counts. */
export interface Rule<T> {
  readonly covers: (cell: Cell) => boolean;
  readonly value: T;
  readonly spot: Spot;
}

/** The targets that each target's or group's name stands for. */
export type Places = ReadonlyMap<string, readonly Target[]>;

const TYPE_WORDS = new Set(BASE_TYPES.flatMap(wordsFor));

/** A target's widths as its cells have them. */
export function widthsOf(target: Target): number[] {
  return target.widths.length > 0 ? target.widths : [0];
}

/** A cell as C++ writes it. */
export function describe({ target, width, type, other }: Cell): string {
  const style = `Style<${target.type}, ${type.cpp}${width === 0 ? '' : `, ${width}`}>`;
  return other ? `${style} with ${other.cpp}` : style;
}

/** The base types that a list such as `floats ints8` names. */
export function selectTypes(list: string, spot: Spot): BaseType[] {
  const words = list.split(' ');
  const unknown = words.find((word) => !TYPE_WORDS.has(word));
  if (unknown !== undefined) spot.fail(`unknown type "${unknown}": expected ${[...TYPE_WORDS].join(', ')}`);
  return BASE_TYPES.filter((type) => wordsFor(type).some((word) => words.includes(word)));
}

/** The test for a second type that is named by a relation or by a list of types. */
export function selectOther(text: string, spot: Spot): (base: BaseType, other: BaseType) => boolean {
  const relation = RELATIONS.get(text);
  if (relation) return relation;
  const types = selectTypes(text, spot);
  return (_base: BaseType, other: BaseType): boolean => types.includes(other);
}

/** Reads a key such as `floats` or `float with uint32`. */
function typeSelector(key: string, spot: Spot): (cell: Cell) => boolean {
  const [list, second] = key.split(' with ');
  const types = selectTypes(list, spot);
  const suits = second === undefined ? undefined : selectOther(second, spot);
  return ({ type, other }: Cell): boolean =>
    types.includes(type) && (!suits || (other !== undefined && suits(type, other)));
}

/** Reads a key such as `x86` or `sse avx2/128`. */
function placeSelector(key: string, places: Places, spot: Spot): (cell: Cell) => boolean {
  const choices = key.split(' ').map((word) => {
    const [name, width] = word.split('/');
    const targets =
      places.get(name) ?? spot.fail(`unknown target "${name}": expected ${[...places.keys()].join(', ')}`);
    if (width === undefined) return { targets };
    if (!targets.some(({ widths }) => widths.map(String).includes(width))) {
      spot.fail(`${name} has no width ${width}`);
    }
    return { targets, width: Number(width) };
  });
  return (cell: Cell): boolean =>
    choices.some(({ targets, width = cell.width }) => targets.includes(cell.target) && width === cell.width);
}

/** Flattens a map from places to values, or to maps from types to values, in the order of writing. */
export function readRules<T>(
  byPlace: Record<string, T | Record<string, T>>,
  isValue: (entry: T | Record<string, T>) => entry is T,
  places: Places,
  spot: Spot,
): Rule<T>[] {
  return Object.entries(byPlace).flatMap(([placeKey, entry]) => {
    const inPlace = placeSelector(placeKey, places, spot.at(placeKey));
    if (isValue(entry)) return [{ covers: inPlace, value: entry, spot: spot.at(placeKey) }];
    return Object.entries(entry).map(([typeKey, value]): Rule<T> => {
      const ofType = typeSelector(typeKey, spot.at(placeKey, typeKey));
      const covers = (cell: Cell): boolean => inPlace(cell) && ofType(cell);
      return { covers, value, spot: spot.at(placeKey, typeKey) };
    });
  });
}
