import { BASE_TYPES, type BaseType } from './base-types.ts';
import type { Expand } from './placeholders.ts';
import type { BODY_TAGS, BodyRecord, PrimitiveRecord, Target } from './schema.ts';
import {
  type Cell,
  describe,
  type Places,
  readRules,
  selectOther,
  selectTypes,
  widthsOf,
} from './selectors.ts';
import { isRegister, parseSignature, type Signature } from './signature.ts';
import type { Spot } from './yaml-file.ts';

/** The C++ of one cell, with its placeholders filled in. */
export interface Body extends Cell {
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
  readonly places: Places;
  readonly expand: Expand;
}

function cellsOf(record: PrimitiveRecord, targets: readonly Target[], spot: Spot): Cell[] {
  const suits = record.other === undefined ? undefined : selectOther(record.other, spot.at('other'));
  const pairs = selectTypes(record.types, spot.at('types')).flatMap((type): Pick<Cell, 'type' | 'other'>[] =>
    suits ? BASE_TYPES.filter((other) => suits(type, other)).map((other) => ({ type, other })) : [{ type }],
  );
  return targets.flatMap((target) =>
    widthsOf(target).flatMap((width) => pairs.map((pair) => ({ target, width, ...pair }))),
  );
}

function readBodies(record: PrimitiveRecord, { targets, places, expand }: Context, spot: Spot): Body[] {
  const isBody = (entry: BodyRecord | Record<string, BodyRecord>): entry is BodyRecord =>
    typeof entry === 'string' || 'code' in entry;
  const rules = readRules(record.bodies, isBody, places, spot.at('bodies'));
  const unused = new Set(rules);
  const bodies = cellsOf(record, targets, spot).flatMap((cell): Body[] => {
    const rule = rules.find(({ covers }) => covers(cell));
    if (!rule)
      return cell.target.incomplete ? [] : spot.fail(`${record.name} has no body for ${describe(cell)}`);
    unused.delete(rule);
    const { kind, code } =
      typeof rule.value === 'string' ? { kind: 'native' as const, code: rule.value } : rule.value;
    return [{ ...cell, kind, code: expand(code.trim(), cell, rule.spot) }];
  });
  for (const rule of unused)
    rule.spot.fail(`this body of ${record.name} is never used: the first match counts`);
  return bodies;
}

function readExpectation({ test, types }: PrimitiveRecord, spot: Spot): Expectation {
  const form = (['lane', 'at'] as const).find((key) => test[key] !== undefined) ?? 'run';
  const written = test[form] ?? {};
  const choices = Object.entries(typeof written === 'string' ? { all: written } : written).map(
    ([key, code]) => ({
      types: selectTypes(key, spot.at(form, key)),
      code,
    }),
  );
  const codeFor = (type: BaseType): string =>
    choices.find((choice) => choice.types.includes(type))?.code.trim() ??
    spot.at(form).fail(`nothing is expected for ${type.name}`);
  return { form, code: new Map(selectTypes(types, spot).map((type) => [type, codeFor(type)])) };
}

function checkAgainstSignature(
  { test, other, operator }: PrimitiveRecord,
  signature: Signature,
  spot: Spot,
): void {
  const { parameters, result, extras } = signature;
  const types = parameters.map(({ type }) => type);
  if ([...types, result].some(({ element }) => element === 'U') !== (other !== undefined)) {
    spot.at('signature').fail('U in the signature and the field "other" go together');
  }
  if (operator && !(types.every(isRegister) && [1, 2].includes(types.length))) {
    spot.at('operator').fail('an operator takes one or two vectors or masks');
  }
  if (types.filter(({ form }) => form === 'pointer').length !== (test.touches === undefined ? 0 : 1)) {
    spot.at('test').fail('one pointer in the signature and "touches" in the test go together');
  }
  if (isRegister(result) === (test.run !== undefined)) {
    spot.at('test').fail('a vector or mask is tested by "lane" or "at", and any other result by "run"');
  }
  for (const given of Object.keys(test.given)) {
    if (!parameters.some(({ name }) => name === given))
      spot.at('test', 'given', given).fail(`no parameter ${given}`);
  }
  if (test.instances.some((values) => values.length !== extras.length)) {
    spot.at('test', 'instances').fail(`expected ${extras.length} template arguments in each instance`);
  }
}

/** Checks a record and finds the body of each of its cells. */
export function readPrimitive(
  record: PrimitiveRecord,
  className: string,
  context: Context,
  spot: Spot,
): Primitive {
  const signature = parseSignature(record.signature, spot.at('signature'));
  checkAgainstSignature(record, signature, spot);
  const { name, doc, operator, test } = record;
  return {
    name,
    doc,
    operator,
    test,
    className,
    signature,
    hasOther: record.other !== undefined,
    bodies: readBodies(record, context, spot),
    expectation: readExpectation(record, spot.at('test')),
  };
}
