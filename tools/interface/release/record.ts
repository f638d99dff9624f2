// `npm run interface:release [-- PACKAGE]`: writes the snapshot of a built package, by default this one, for its version.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { root } from '../../build/paths.ts';
import { kindsFor } from './arguments.ts';
import { findCalls } from './calls.ts';
import { Client } from './client.ts';
import { formsOf } from './forms.ts';
import { nameTemplates } from './names.ts';
import { HOLE, lineOf, type Template, usesOf } from './snapshot.ts';
import { Surface } from './surface.ts';

/** Values of each exported type that is no class: the members of a union, and each option. */
function valueTemplates(surface: Surface): Template[] {
  const values = surface.entries.flatMap((entry) => surface.exportsOf(entry, 'value'));
  return surface.entries
    .flatMap((entry) => surface.exportsOf(entry, 'type'))
    .filter(({ symbol }) => !values.some((each) => each.symbol === symbol))
    .map(({ code, symbol }) => ({
      requirement: 'compiles',
      code: `(): ${code} => (${HOLE})`,
      fillers: kindsFor(surface, '', surface.checker.getDeclaredTypeOfSymbol(symbol), true).map(
        ([first]) => first,
      ),
    }));
}

/** A property that is read throws no error once it is gone, so each is also looked for. */
function presenceTemplates(calls: readonly Template[]): Template[] {
  const owners = new Map<string, string[]>();
  for (const { code } of calls) {
    const [, owner, name] = /^(\w+\(\))\.(\w+)$/.exec(code) ?? [];
    if (owner) owners.set(owner, [...(owners.get(owner) ?? []), name]);
  }
  return [...owners].map(([owner, fillers]) => ({
    requirement: 'true',
    code: `'${HOLE}' in ${owner}`,
    fillers,
  }));
}

/** Keeps the fillers with which each template holds. */
function holding(client: Client, templates: readonly Template[]): Template[] {
  const faults = client.faults(templates.flatMap(usesOf)).values();
  return templates
    .map((each) => ({ ...each, fillers: each.fillers?.filter(() => faults.next().value === undefined) }))
    .filter(({ fillers }) => fillers?.length);
}

const packageRoot = resolve(process.argv[2] ?? root);
const { version } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8'));
const [scope, snapshot] = ['scope.mjs', 'interface.txt'].map((name) =>
  join(root, 'test', 'release', version, name),
);
if (existsSync(snapshot)) throw new Error(`${snapshot} exists, and a release's snapshot is never rewritten.`);
if (!existsSync(scope))
  throw new Error(`${scope} is missing. Copy it from the release before, and add what is new.`);

const client = new Client(packageRoot, scope);
try {
  const surface = new Surface(client);
  const { calls, missed } = findCalls(client, formsOf(surface));
  const names = holding(client, [
    ...nameTemplates(surface),
    ...valueTemplates(surface),
    ...presenceTemplates(calls),
  ]);
  const header = `// What worked with Lanewise ${version}, and must work with every later version. Never edit this file.`;
  writeFileSync(snapshot, `${[header, ...[...names, ...calls].map(lineOf)].join('\n')}\n`);
  console.log(`Wrote ${snapshot}. No call of these forms worked:`);
  for (const { positions } of missed)
    console.log(`  ${positions[0][0][0]} with ${positions.length - 1} arguments`);
} finally {
  client.remove();
}
