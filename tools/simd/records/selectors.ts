import { BASE_TYPES, type BaseType, RELATIONS, wordsFor } from './base-types.ts';
import type { Target } from './schema.ts';
import type { YamlLocation } from './yaml-file.ts';

/** A style, with the second type of a primitive that has one. The width of a single lane is 0. */
export interface Variant {
  readonly target: Target;
  readonly width: number;
  readonly type: BaseType;
  readonly other?: BaseType;
}

/** A value for the variants that its keys select. Of a list of rules, the first that covers a variant applies. */
export interface Rule<T> {
  readonly covers: (variant: Variant) => boolean;
  readonly value: T;
  readonly location: YamlLocation;
}

/** The targets that each target's or group's name stands for. */
export type TargetsByName = ReadonlyMap<string, readonly Target[]>;

const TYPE_WORDS = new Set(BASE_TYPES.flatMap(wordsFor));

/** A target's widths as its variants have them. */
export function widthsOf(target: Target): number[] {
  return target.widths.length > 0 ? target.widths : [0];
}

/** A variant as C++ writes it. */
export function describe({ target, width, type, other }: Variant): string {
  const style = `Style<${target.type}, ${type.cpp}${width === 0 ? '' : `, ${width}`}>`;
  return other ? `${style} with ${other.cpp}` : style;
}

/** The base types that a list such as `floats ints8` names. */
export function selectTypes(list: string, location: YamlLocation): BaseType[] {
  const words = list.split(' ');
  const unknown = words.find((word) => !TYPE_WORDS.has(word));
  if (unknown !== undefined)
    location.fail(`unknown type "${unknown}": expected ${[...TYPE_WORDS].join(', ')}`);
  return BASE_TYPES.filter((type) => wordsFor(type).some((word) => words.includes(word)));
}

/** The test for a second type that is named by a relation or by a list of types. */
export function selectOther(
  text: string,
  location: YamlLocation,
): (base: BaseType, other: BaseType) => boolean {
  const relation = RELATIONS.get(text);
  if (relation) return relation;
  const types = selectTypes(text, location);
  return (_base: BaseType, other: BaseType): boolean => types.includes(other);
}

/** Reads a key such as `floats` or `float with uint32`. */
function typeSelector(key: string, location: YamlLocation): (variant: Variant) => boolean {
  const [list, second] = key.split(' with ');
  const types = selectTypes(list, location);
  const matches = second === undefined ? undefined : selectOther(second, location);
  return ({ type, other }: Variant): boolean =>
    types.includes(type) && (!matches || (other !== undefined && matches(type, other)));
}

/** Reads a key such as `x86` or `sse avx2/128`. */
function targetSelector(
  key: string,
  targetsByName: TargetsByName,
  location: YamlLocation,
): (variant: Variant) => boolean {
  const choices = key.split(' ').map((word) => {
    const [name, width] = word.split('/');
    const targets =
      targetsByName.get(name) ??
      location.fail(`unknown target "${name}": expected ${[...targetsByName.keys()].join(', ')}`);
    if (width === undefined) return { targets };
    if (!targets.some(({ widths }) => widths.map(String).includes(width))) {
      location.fail(`${name} has no width ${width}`);
    }
    return { targets, width: Number(width) };
  });
  return (variant: Variant): boolean =>
    choices.some(
      ({ targets, width = variant.width }) => targets.includes(variant.target) && width === variant.width,
    );
}

/** Flattens a map from target selectors to values, or to maps from types to values, in the order of writing. */
export function readRules<T>(
  byTarget: Record<string, T | Record<string, T>>,
  isValue: (entry: T | Record<string, T>) => entry is T,
  targetsByName: TargetsByName,
  location: YamlLocation,
): Rule<T>[] {
  return Object.entries(byTarget).flatMap(([targetKey, entry]) => {
    const ofTarget = targetSelector(targetKey, targetsByName, location.at(targetKey));
    if (isValue(entry)) return [{ covers: ofTarget, value: entry, location: location.at(targetKey) }];
    return Object.entries(entry).map(([typeKey, value]): Rule<T> => {
      const ofType = typeSelector(typeKey, location.at(targetKey, typeKey));
      const covers = (variant: Variant): boolean => ofTarget(variant) && ofType(variant);
      return { covers, value, location: location.at(targetKey, typeKey) };
    });
  });
}
