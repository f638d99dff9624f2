import type { LibraryRecord } from './schema.ts';
import { describe, readRules, type TargetsByName, type Variant } from './selectors.ts';
import type { YamlLocation } from './yaml-file.ts';

/** Replaces each `{name}` in a text by its value for a variant, and each `{other.name}` by that for its U. */
export type Expand = (text: string, variant: Variant, location: YamlLocation) => string;

function builtIn(name: string, { width, type }: Variant): string | undefined {
  if (name === 'type') return type.cpp;
  if (name === 'bits') return String(type.bits);
  if (name === 'width') return String(width || type.bits);
  if (name === 'lanes') return String(width / type.bits || 1);
  return undefined;
}

/** Reads the placeholders of the global file. */
export function readPlaceholders(
  records: LibraryRecord['placeholders'],
  targetsByName: TargetsByName,
  location: YamlLocation,
): Expand {
  const isText = (entry: unknown): entry is string => typeof entry === 'string';
  const definitions = new Map(
    Object.entries(records).map(([name, byTarget]) => [
      name,
      readRules(byTarget, isText, targetsByName, location.at(name)),
    ]),
  );

  const expand = (text: string, variant: Variant, user: YamlLocation, open: readonly string[] = []): string =>
    text.replace(/\{(other\.)?([a-z_]+)\}/g, (written: string, ofOther: string | undefined, name: string) => {
      if (open.includes(name)) user.fail(`${written} is defined by itself`);
      const type = ofOther
        ? (variant.other ?? user.fail(`${written} needs a record with "other"`))
        : variant.type;
      const subject = { ...variant, type };
      const fixed = builtIn(name, subject);
      if (fixed !== undefined) return fixed;
      const rules = definitions.get(name) ?? user.fail(`unknown placeholder ${written}`);
      const rule =
        rules.find(({ covers }) => covers(subject)) ??
        user.fail(`${written} has no value for ${describe(variant)}`);
      return expand(rule.value, subject, rule.location, [...open, name]);
    });
  return expand;
}
