import type { LibraryRecord } from './schema.ts';
import { type Cell, describe, type Places, readRules } from './selectors.ts';
import type { Spot } from './yaml-file.ts';

/** Replaces each `{name}` in a text by its value for a cell, and each `{other.name}` by that for its U. */
export type Expand = (text: string, cell: Cell, spot: Spot) => string;

function builtIn(name: string, { width, type }: Cell): string | undefined {
  if (name === 'type') return type.cpp;
  if (name === 'bits') return String(type.bits);
  if (name === 'width') return String(width || type.bits);
  if (name === 'lanes') return String(width / type.bits || 1);
  return undefined;
}

/** Reads the placeholders of the global file. */
export function readPlaceholders(records: LibraryRecord['placeholders'], places: Places, spot: Spot): Expand {
  const isText = (entry: unknown): entry is string => typeof entry === 'string';
  const definitions = new Map(
    Object.entries(records).map(([name, byPlace]) => [
      name,
      readRules(byPlace, isText, places, spot.at(name)),
    ]),
  );

  const expand = (text: string, cell: Cell, user: Spot, open: readonly string[] = []): string =>
    text.replace(/\{(other\.)?([a-z_]+)\}/g, (written: string, ofOther: string | undefined, name: string) => {
      if (open.includes(name)) user.fail(`${written} is defined by itself`);
      const type = ofOther ? (cell.other ?? user.fail(`${written} needs a record with "other"`)) : cell.type;
      const subject = { ...cell, type };
      const fixed = builtIn(name, subject);
      if (fixed !== undefined) return fixed;
      const rules = definitions.get(name) ?? user.fail(`unknown placeholder ${written}`);
      const rule =
        rules.find(({ covers }) => covers(subject)) ??
        user.fail(`${written} has no value for ${describe(cell)}`);
      return expand(rule.value, subject, rule.spot, [...open, name]);
    });
  return expand;
}
