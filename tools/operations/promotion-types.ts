import { DTYPE_NAMES, type DType, floatingOf, isComplex, widestOf } from '../../lib/core/dtype.ts';
import { defaultDType, isWeak, type OperandType, promote, promoteToFloat } from '../../lib/core/promotion.ts';
import { acceptsNumberWithInt64, TYPINGS, type Typing, type TypingName } from '../../lib/graph/typing.ts';

/** 'none' is the type before any operand, and 'inferred' that of a traced argument. */
type Entry = OperandType | 'none' | 'inferred';

const TYPES: readonly OperandType[] = [...DTYPE_NAMES, 'number', 'bigint', 'complex'];

/** The run-time rules of promotion and typing, tabulated for the compiler. */
export function promotionTypes(): string {
  const entries: readonly Entry[] = [...TYPES, 'none', 'inferred'];
  const table = (rule: typeof promote): string =>
    entries.map((a) => `  ${a}: ${row(entries, (b) => promotePair(a, b, rule))};`).join('\n');
  // The keys of TYPINGS are its names.
  const floatRules = (Object.keys(TYPINGS) as TypingName[])
    .filter(acceptsNumberWithInt64)
    .map((name) => `'${name}'`);
  const results = Object.entries(TYPINGS).map(
    ([name, typing]) => `  ${name}: ${row([...TYPES, 'inferred'], (type) => resultOf(typing, type))};`,
  );
  return [
    `export interface Promotions {\n${table(promote)}\n}\n`,
    `export interface FloatPromotions {\n${table(promoteToFloat)}\n}\n`,
    `export type FloatRule = ${floatRules.join(' | ')};\n`,
    `export interface Results {\n${results.join('\n')}\n}\n`,
  ].join('\n');
}

function row<K extends Entry>(keys: readonly K[], entry: (key: K) => readonly (Entry | undefined)[]): string {
  const union = (key: K): string =>
    [...new Set(entry(key))].map((type) => (type ? `'${type}'` : 'never')).join(' | ');
  return `{ ${keys.map((key) => `${key}: ${union(key)}`).join('; ')} }`;
}

function promotePair(a: Entry, b: Entry, rule: typeof promote): (Entry | undefined)[] {
  if (a === 'none') return [b];
  if (b === 'none') return [a];
  if (a !== 'inferred') return b === 'inferred' ? promotePair(b, a, rule) : [rule(a, b)];
  if (b === 'inferred' || b === 'number' || b === 'bigint' || b === 'bool') return ['inferred'];
  const isFixed = b !== 'complex' && floatingOf(b) === widestOf(b);
  return isFixed
    ? [b]
    : isComplex(defaultDType(b))
      ? DTYPE_NAMES.filter(isComplex)
      : ['inferred', b, 'float64'];
}

function resultOf(typing: Typing, type: OperandType | 'inferred'): (Entry | undefined)[] {
  const resultFor = (dtype: DType): DType | undefined => {
    const compute = typing.compute(dtype);
    return compute && typing.result(compute);
  };
  if (type !== 'inferred') {
    const result = resultFor(defaultDType(type));
    // In an array result, as of where(mask, 1, 0), `Formula` turns a weak type into its default dtype.
    return [isWeak(type) && result === defaultDType(type) ? type : result];
  }
  const floats = [resultFor('float32'), resultFor('float64')];
  return floats[0] === 'float32' || floats[0] === undefined ? ['inferred'] : floats;
}
