// Reads and checks the records of the routines, src/routines/*.yaml.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { DTYPE_NAMES, type DType, isComplex, isFloat, isInteger } from '../../lib/core/dtype.ts';
import { capitalised } from '../operations/names.ts';
import { readYaml, type YamlLocation } from '../simd/records/yaml-file.ts';
import { type Access, choice, KINDS, type Kind } from './kinds.ts';

const texts = z.record(z.string(), z.string());
const list = z.strictObject({ list: z.string(), most: z.int().min(1), of: texts });
const split = z.strictObject({
  along: z.string().optional(),
  cached: z.boolean().default(false),
  overlap: z.int().min(0).default(0),
  combine: z.enum(['sum', 'max', 'firstIndex', 'lastIndex', 'firstFailure']).optional(),
  unless: z.string().optional(),
  by: z.string().optional(),
});
const record = z.strictObject({
  name: z.string().regex(/^[a-z]\w*$/),
  doc: z.string(),
  job: z.string().optional(),
  dtypes: texts.default({}),
  parameters: z.record(z.string(), z.union([z.string(), list])),
  results: z.record(z.string(), z.enum(['integer', 'number'])).default({}),
  requires: texts.default({}),
  workspace: z.string().optional(),
  split: split.optional(),
  javascriptIf: z.string().optional(),
});
type Written = z.infer<typeof record>;

/** An operand or a scalar. */
export interface Parameter {
  readonly name: string;
  readonly kindName: string;
  readonly kind: Kind;
  readonly access: Access;
  readonly isOptional: boolean;
  /** A dtype, or a letter of the record's `dtypes`. */
  readonly dtype?: string;
  /** Numbers, and letters that stand for one size throughout the record. */
  readonly extents: readonly string[];
  readonly choices: readonly string[];
  /** The value of an optional scalar that is left out. */
  readonly fallback?: string;
  /** The result that says how many elements were written. */
  readonly upTo?: string;
  /** The condition under which a written operand is read too. */
  readonly updateIf?: string;
}

/** From one to `most` objects of the type `list`, each with the same parameters. */
export interface List {
  readonly name: string;
  readonly list: string;
  readonly most: number;
  readonly of: readonly Parameter[];
}

/** A checked record. */
export interface Routine extends Omit<Written, 'dtypes' | 'parameters'> {
  /** The name of its file. */
  readonly family: string;
  readonly dtypes: Readonly<Record<string, readonly DType[]>>;
  readonly parameters: readonly (Parameter | List)[];
  readonly location: YamlLocation;
}

const DTYPE_CLASSES: Readonly<Record<string, ((dtype: DType) => boolean) | undefined>> = {
  all: () => true,
  integer: isInteger,
  float: isFloat,
  complex: isComplex,
  floating: (dtype) => isFloat(dtype) || isComplex(dtype),
};

const PARAMETER =
  /^(?:(write|update) )?(\w+)((?: \w+)*?)(?:\[(.+)\])?(?: = (\S+)| up to (\w+)| or update if (.+))?$/;

/** The routines of all the files in `folder`. Their order gives their codes. */
export function readRoutines(folder: string): Routine[] {
  const files = readdirSync(folder).filter((file) => file.endsWith('.yaml'));
  const routines = files.sort().flatMap((file): Routine[] => {
    const { value, location } = readYaml(join(folder, file), z.array(record));
    return value.map((written, i) => checked(written, basename(file, '.yaml'), location.at(i)));
  });
  for (const routine of routines) {
    if (routines.find(({ name }) => name === routine.name) !== routine)
      routine.location.fail(`there are two routines called ${routine.name}`);
  }
  return routines;
}

/** Whether a routine's parameter is a list. */
export function isList(parameter: Parameter | List): parameter is List {
  return 'list' in parameter;
}

function checked(written: Written, family: string, location: YamlLocation): Routine {
  const dtypes = Object.entries(written.dtypes).map(([letter, names]): [string, DType[]] => [
    letter,
    names.split(' ').flatMap((name): DType[] => {
      const found = DTYPE_NAMES.filter(DTYPE_CLASSES[name] ?? ((dtype): boolean => dtype === name));
      return found.length > 0
        ? found
        : location.at('dtypes', letter).fail(`${name} is not a dtype or a class`);
    }),
  ]);
  const parameters = Object.entries(written.parameters).map(([key, value]): Parameter | List => {
    const at = location.at('parameters', key);
    if (typeof value === 'string') return parameterOf(written, key, value, at);
    const of = Object.entries(value.of).map(([name, text]) =>
      parameterOf(written, name, text, at.at('of', name)),
    );
    if (!of.every(({ kind, kindName }) => kind.arrays.length === 0 || isDense(kindName)))
      at.fail('a list holds only vectors, matrices and scalars');
    return { ...value, name: key, of };
  });
  const routine = { ...written, family, dtypes: Object.fromEntries(dtypes), parameters, location };
  checkSplit(routine);
  return routine;
}

function isDense(kindName: string): boolean {
  return kindName === 'matrix' || kindName === 'vector';
}

function parameterOf(written: Written, key: string, text: string, location: YamlLocation): Parameter {
  const [name, isOptional] = [key.replace(/\?$/, ''), key.endsWith('?')];
  const [, given, kindName, words, shape, fallback, upTo, updateIf] =
    PARAMETER.exec(text) ??
    location.fail(`expected something like "update matrix T[m, n]", but got "${text}"`);
  const access = given === 'write' || given === 'update' ? given : 'read';
  const rest = words.split(' ').slice(1);
  const choices = kindName === 'choice' ? rest : [];
  const kind =
    choices.length > 0
      ? choice(capitalised(written.name) + capitalised(name), choices, isOptional)
      : (KINDS[kindName] ??
        location.fail(`${kindName} is not one of ${Object.keys(KINDS).join(', ')} or choice`));
  const extents = shape?.split(/, */) ?? [];
  const dtype = kind.hasDType ? rest[0] : undefined;

  const demand = (condition: boolean, message: string): void =>
    condition ? undefined : location.fail(message);
  const isKnown =
    dtype !== undefined && (dtype in written.dtypes || DTYPE_NAMES.some((each) => each === dtype));
  demand(!kind.hasDType || isKnown, `${name} needs a dtype, or a letter of the record's dtypes`);
  demand(choices.length > 0 || rest.length === Number(kind.hasDType), `${name} has a word too many`);
  demand(extents.length === kind.extents.length, `a ${kindName} has ${kind.extents.length} extents`);
  demand(
    extents.every((extent) => /^([a-z]|\d+)$/.test(extent)),
    'an extent is a small letter or a number',
  );
  demand(access === 'read' || kind.arrays.length > 0, 'a scalar cannot be written');
  demand(
    fallback === undefined || (isOptional && kind.arrays.length === 0),
    'only an optional scalar has a default',
  );
  const mayBeAbsent =
    isDense(kindName) || kindName === 'flag' || choices.length > 0 || fallback !== undefined;
  demand(
    !isOptional || mayBeAbsent,
    `a ${kindName} cannot be left out, unless it is a scalar with a default`,
  );
  demand(updateIf === undefined || access === 'write', '"or update if" follows a written operand');
  const isCounted = kindName === 'vector' && access === 'write' && written.results[upTo] === 'integer';
  demand(upTo === undefined || isCounted, '"up to" follows a written vector, and names an integer result');
  return { name, kindName, kind, access, isOptional, dtype, extents, choices, fallback, upTo, updateIf };
}

/** The parameters that are cut where a call is split along an extent. */
export function cutParameters({ parameters, split }: Routine): Parameter[] {
  return parameters
    .flatMap((parameter) => (isList(parameter) ? parameter.of : [parameter]))
    .filter(({ extents }) => extents.some((extent) => extent === split?.along));
}

function checkSplit(routine: Routine): void {
  const { split, parameters, results } = routine;
  if (split === undefined) return;
  const { fail } = routine.location.at('split');
  if (split.along === undefined) {
    if (split.by === undefined) fail('a split has `along`, `by` or both');
    return;
  }
  const cut = cutParameters(routine);
  if (cut.length === 0 || cut[0].isOptional)
    fail(`no operand that is always given has the extent ${split.along}`);
  for (const parameter of cut) {
    const { name, kindName, extents, upTo } = parameter;
    const isOnce = extents.indexOf(split.along) === extents.lastIndexOf(split.along);
    if (!isDense(kindName) || !isOnce || upTo !== undefined || !parameters.includes(parameter))
      fail(`${name} cannot be cut along ${split.along}`);
  }
  if (parameters.some((each) => !isList(each) && each.access === 'write' && !cut.includes(each)))
    fail('each piece would overwrite an operand that is not cut');
  if (Object.keys(results).length !== Number(split.combine !== undefined))
    fail('a routine that is split along an extent has no result, or one with its `combine`');
}
