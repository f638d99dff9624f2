import { BASE_TYPES, type BaseType } from './base-types.ts';
import type { Expand } from './placeholders.ts';
import type { BODY_TAGS, BodyRecord, PrimitiveRecord, Target } from './schema.ts';
import {
  describe,
  readRules,
  selectOther,
  selectTypes,
  type TargetsByName,
  type Variant,
  widthsOf,
} from './selectors.ts';
import { isRegister, parseSignature, type Signature } from './signature.ts';
import type { YamlLocation } from './yaml-file.ts';

/** The C++ of one variant, with its placeholders filled in. */
export interface Body extends Variant {
  readonly kind: 'native' | (typeof BODY_TAGS)[number];
  readonly code: string;
}

/** What a conformance test expects: of each lane on its own, at each index, or of the whole call. */
export interface Expectation {
  readonly form: 'lane' | 'at' | 'run';
  readonly code: ReadonlyMap<BaseType, string>;
}

/** A checked record. */
export interface Primitive extends Pick<PrimitiveRecord, 'name' | 'doc' | 'operator' | 'test'> {
  readonly className: string;
  readonly signature: Signature;
  readonly hasOther: boolean;
  readonly bodies: readonly Body[];
  readonly expectation: Expectation;
}

/** What a record needs from the global file. */
export interface Context {
  readonly targets: readonly Target[];
  readonly targetsByName: TargetsByName;
  readonly expand: Expand;
}

function variantsOf(record: PrimitiveRecord, targets: readonly Target[], location: YamlLocation): Variant[] {
  const matches = record.other === undefined ? undefined : selectOther(record.other, location.at('other'));
  const pairs = selectTypes(record.types, location.at('types')).flatMap(
    (type): Pick<Variant, 'type' | 'other'>[] =>
      matches
        ? BASE_TYPES.filter((other) => matches(type, other)).map((other) => ({ type, other }))
        : [{ type }],
  );
  return targets.flatMap((target) =>
    widthsOf(target).flatMap((width) => pairs.map((pair) => ({ target, width, ...pair }))),
  );
}

function readBodies(
  record: PrimitiveRecord,
  { targets, targetsByName, expand }: Context,
  location: YamlLocation,
): Body[] {
  const isBody = (entry: BodyRecord | Record<string, BodyRecord>): entry is BodyRecord =>
    typeof entry === 'string' || 'code' in entry;
  const rules = readRules(record.bodies, isBody, targetsByName, location.at('bodies'));
  const unused = new Set(rules);
  const bodies = variantsOf(record, targets, location).flatMap((variant): Body[] => {
    const rule = rules.find(({ covers }) => covers(variant));
    if (!rule)
      return variant.target.incomplete
        ? []
        : location.fail(`${record.name} has no body for ${describe(variant)}`);
    unused.delete(rule);
    const { kind, code } =
      typeof rule.value === 'string' ? { kind: 'native' as const, code: rule.value } : rule.value;
    return [{ ...variant, kind, code: expand(code.trim(), variant, rule.location) }];
  });
  for (const rule of unused)
    rule.location.fail(`this body of ${record.name} is never used: the first match counts`);
  return bodies;
}

function readExpectation({ test, types }: PrimitiveRecord, location: YamlLocation): Expectation {
  const form = (['lane', 'at'] as const).find((key) => test[key] !== undefined) ?? 'run';
  const written = test[form] ?? {};
  const choices = Object.entries(typeof written === 'string' ? { all: written } : written).map(
    ([key, code]) => ({
      types: selectTypes(key, location.at(form, key)),
      code,
    }),
  );
  const codeFor = (type: BaseType): string =>
    choices.find((choice) => choice.types.includes(type))?.code.trim() ??
    location.at(form).fail(`nothing is expected for ${type.name}`);
  return { form, code: new Map(selectTypes(types, location).map((type) => [type, codeFor(type)])) };
}

function checkAgainstSignature(
  { test, other, operator }: PrimitiveRecord,
  signature: Signature,
  location: YamlLocation,
): void {
  const { parameters, result, extras } = signature;
  const types = parameters.map(({ type }) => type);
  if ([...types, result].some(({ element }) => element === 'U') !== (other !== undefined)) {
    location.at('signature').fail('U in the signature and the field "other" go together');
  }
  if (operator && !(types.every(isRegister) && [1, 2].includes(types.length))) {
    location.at('operator').fail('an operator takes one or two vectors or masks');
  }
  if (types.filter(({ form }) => form === 'pointer').length !== (test.touches === undefined ? 0 : 1)) {
    location.at('test').fail('one pointer in the signature and "touches" in the test go together');
  }
  if (isRegister(result) === (test.run !== undefined)) {
    location.at('test').fail('a vector or mask is tested by "lane" or "at", and any other result by "run"');
  }
  for (const given of Object.keys(test.given)) {
    if (!parameters.some(({ name }) => name === given))
      location.at('test', 'given', given).fail(`no parameter ${given}`);
  }
  if (test.instances.some((values) => values.length !== extras.length)) {
    location.at('test', 'instances').fail(`expected ${extras.length} template arguments in each instance`);
  }
}

/** Checks a record and finds the body of each of its variants. */
export function readPrimitive(
  record: PrimitiveRecord,
  className: string,
  context: Context,
  location: YamlLocation,
): Primitive {
  const signature = parseSignature(record.signature, location.at('signature'));
  checkAgainstSignature(record, signature, location);
  const { name, doc, operator, test } = record;
  return {
    name,
    doc,
    operator,
    test,
    className,
    signature,
    hasOther: record.other !== undefined,
    bodies: readBodies(record, context, location),
    expectation: readExpectation(record, location.at('test')),
  };
}
