import type { DType } from '../core/dtype.ts';
import { isReducer } from '../graph/reducers.ts';
import type { Term, TermName } from './signature.ts';

/** One distinct value of a formula, with what scheduling needs to know of it. */
export interface Value {
  readonly name: TermName;
  readonly dtype: DType;
  readonly operands: readonly Value[];
  /** For an input, its number among the array inputs or among the scalar inputs. */
  readonly input: number;
  readonly isScalar: boolean;
  /** How many reductions must finish, one after another, before the value is known. */
  readonly level: number;
  /** How many registers it takes to compute (its Sethi-Ullman number). */
  readonly need: number;
}

/** Whether `value` is the result of a reducer. */
export function isReduction({ name }: Value): boolean {
  return isReducer(name);
}

/** The distinct values of a formula, operands first. Equal terms become one value, and idle casts go. */
export function numberValues(terms: readonly Term[]): { values: Value[]; root: Value } {
  const values: Value[] = [];
  const numberOfTerm: number[] = [];
  const known = new Map<string, number>();
  const inputs = { array: 0, scalar: 0 };
  for (const { name, dtype, operands: operandTerms } of terms) {
    const numbers = operandTerms.map((term) => numberOfTerm[term]);
    const input = name === 'array' || name === 'scalar' ? inputs[name]++ : -1;
    const key = `${name} ${dtype} ${input} ${numbers}`;
    let number = name === 'cast' && values[numbers[0]].dtype === dtype ? numbers[0] : known.get(key);
    if (number === undefined) {
      const operands = numbers.map((operand) => values[operand]);
      number = values.push(describe(name, dtype, operands, input)) - 1;
      known.set(key, number);
    }
    numberOfTerm.push(number);
  }
  return { values, root: values[numberOfTerm[terms.length - 1]] };
}

function describe(name: TermName, dtype: DType, operands: readonly Value[], input: number): Value {
  const leaf = { name, dtype, operands, input, isScalar: name !== 'array', level: 0, need: 0 };
  if (name === 'array' || name === 'scalar' || name === 'size') return leaf;
  const level = Math.max(...operands.map((operand) => operand.level));
  if (isReducer(name)) return { ...leaf, level: level + 1 };
  if (operands.every((operand) => operand.isScalar)) return { ...leaf, level };
  const needs = operands.map((operand) => operand.need).sort((a, b) => b - a);
  return {
    ...leaf,
    isScalar: false,
    level,
    need: Math.max(1, ...needs.map((need, held) => need && need + held)),
  };
}
