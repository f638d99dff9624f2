import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readPlaceholders } from './placeholders.ts';
import { type Primitive, readPrimitive } from './primitive.ts';
import { BODY_TAGS, classSchema, librarySchema, type Target } from './schema.ts';
import type { Variant } from './selectors.ts';
import { readYaml } from './yaml-file.ts';

/** The directory of the project's own records. */
export const RECORDS = fileURLToPath(new URL('../../../src/simd', import.meta.url));

/** Everything that the records say, checked. */
export interface Library {
  readonly classes: readonly { name: string; doc: string }[];
  readonly targets: readonly Target[];
  readonly primitives: readonly Primitive[];
  /** The hand-written headers that all targets share, and those that some target names, by file name. */
  readonly support: ReadonlyMap<string, string>;
  /** The C++ types behind a style's vectors and masks. */
  rawTypes(variant: Variant): { register: string; mask: string };
}

/** Reads a directory of records, and throws an `InputError` at the first fault. */
export function readLibrary(directory: string = RECORDS): Library {
  const { value: global, location } = readYaml(join(directory, 'library.yaml'), librarySchema);
  const targets = Object.entries(global.targets).map(([name, target]): Target => ({ name, ...target }));

  const targetsByName = new Map(targets.map((target) => [target.name, [target]]));
  for (const [group, members] of Object.entries(global.groups)) {
    const here = location.at('groups', group);
    if (targetsByName.has(group)) here.fail(`${group} is already a target`);
    targetsByName.set(
      group,
      members.flatMap((member) => targetsByName.get(member) ?? here.fail(`unknown target "${member}"`)),
    );
  }
  const expand = readPlaceholders(global.placeholders, targetsByName, location.at('placeholders'));

  const supportDirectory = join(directory, 'support');
  const support = new Map(
    readdirSync(supportDirectory).map((file) => [file, readFileSync(join(supportDirectory, file), 'utf8')]),
  );
  for (const target of targets) {
    const absent = target.support.find((file) => !support.has(file));
    if (absent) location.at('targets', target.name, 'support').fail(`there is no support/${absent}`);
  }

  const primitives: Primitive[] = [];
  const classes = global.classes.map((name, position) => {
    const path = join(directory, `${name}.yaml`);
    if (!existsSync(path)) location.at('classes', position).fail(`there is no ${name}.yaml`);
    const file = readYaml(path, classSchema, BODY_TAGS);
    for (const [index, record] of file.value.primitives.entries()) {
      const here = file.location.at('primitives', index);
      if (primitives.some((known) => known.name === record.name))
        here.fail(`${record.name} is defined twice`);
      primitives.push(readPrimitive(record, name, { targets, targetsByName, expand }, here));
    }
    return { name, doc: file.value.doc };
  });

  const rawTypes = (variant: Variant): { register: string; mask: string } => {
    const here = location.at('targets', variant.target.name);
    return { register: expand('{register}', variant, here), mask: expand('{mask}', variant, here) };
  };
  return { classes, targets, primitives, support, rawTypes };
}
