import type { BinaryOperator } from 'acorn';
import { type FloatDType, isBigInt, isFloat } from '../core/dtype.ts';
import { where } from '../graph/apply.ts';
import { adopt, cast, toFloating } from '../graph/conversion.ts';
import { constantNode, type Node } from '../graph/node.ts';
import type { OperationName } from '../graph/operations.ts';
import {
  type AbstractValue,
  asNumeric,
  asPrimitive,
  isNullish,
  type NumericOps,
  type Primitive,
  primitive,
} from './abstract-values.ts';
import { and, broadcastLike, constantCondition, emit, ifElse, not, or } from './constant-folding.ts';
import { unsupported } from './source.ts';

type Table = Partial<Record<string, OperationName>>;

const ARITHMETIC: Table = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div', '%': 'rem' };
const ORDER: Table = { '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge' };
const BITWISE: Table = { '&': 'bitAnd', '|': 'bitOr', '^': 'bitXor', '<<': 'shiftLeft', '>>': 'shiftRight' };

/** The float type of all arithmetic, as in a function; or 'promoted', for the library's rules, as in a formula. */
export type Arithmetic = FloatDType | 'promoted';

/** JavaScript's operators, as nodes of a graph. */
export class Operators implements NumericOps {
  constructor(private readonly arithmetic: Arithmetic) {}

  numbers(...operands: Node[]): Node[] {
    const { arithmetic } = this;
    if (arithmetic === 'promoted') {
      // The library's add and mul of bools are `or` and `and`. JavaScript converts them to numbers.
      const areBools = operands.every(({ dtype }) => dtype === 'bool');
      return areBools ? operands.map((operand) => cast('arithmetic', operand, 'float64')) : operands;
    }
    const dtype = operands.every(({ kind }) => kind === 'constant') ? 'float64' : arithmetic;
    return operands.map((operand) => adopt('arithmetic', operand, dtype));
  }

  calculate(name: OperationName, ...operands: Node[]): Node {
    return emit(name, ...this.numbers(...operands));
  }

  power(base: Node, exponent: Node): Node {
    if (exponent.kind === 'constant' && typeof exponent.detail === 'number') {
      if (base.kind === 'constant' && typeof base.detail === 'number')
        return constantNode(base.detail ** exponent.detail);
      // The product is the correctly rounded power, and much faster.
      if (exponent.detail === 2 && !isBigInt(base.dtype))
        return emit('square', toFloating('**', this.numbers(base)[0]));
    }
    return this.calculate('pow', base, exponent);
  }

  /** `+x`, `-x` or `~x`. */
  unary(operator: '+' | '-' | '~', operand: AbstractValue): Primitive {
    const x = asNumeric(operand);
    if (operator === '~') return primitive(emit('bitNot', ...integers(operator, x)));
    return primitive(operator === '-' ? this.calculate('neg', x) : this.numbers(x)[0]);
  }

  /** `left operator right`. */
  binary(operator: BinaryOperator, left: AbstractValue, right: AbstractValue): Primitive {
    if (operator === '===' || operator === '==' || operator === '!==' || operator === '!=') {
      const [a, b] = [asPrimitive(left), asPrimitive(right)];
      const equal = operator.length === 3 ? this.isStrictlyEqual(a, b) : this.isLooselyEqual(a, b);
      return primitive(this.withShapeOf(operator[0] === '!' ? not(equal) : equal, a.node, b.node));
    }
    return primitive(this.onNumbers(operator, asNumeric(left), asNumeric(right)));
  }

  /** `condition ? yes : no`, for a condition that is not constant. */
  select(condition: Node, yes: AbstractValue, no: AbstractValue): AbstractValue {
    if (yes === no && this.arithmetic !== 'promoted') return yes;
    const [a, b] = [asPrimitive(yes), asPrimitive(no)];
    return {
      kind: 'primitive',
      node: this.selectNumber(condition, a.node, b.node),
      isBoolean: ifElse(condition, a.isBoolean, b.isBoolean),
      isNull: ifElse(condition, a.isNull, b.isNull),
      isUndefined: ifElse(condition, a.isUndefined, b.isUndefined),
    };
  }

  private onNumbers(operator: string, a: Node, b: Node): Node {
    const numeric = ARITHMETIC[operator] ?? ORDER[operator];
    if (numeric !== undefined) return this.calculate(numeric, a, b);
    if (operator === '**') return this.power(a, b);
    const bitwise = BITWISE[operator];
    if (bitwise !== undefined) return emit(bitwise, ...integers(operator, a, b));
    if (operator !== '>>>') throw unsupported(`the operator ${operator}`);
    if (isBigInt(a.dtype) || isBigInt(b.dtype)) throw unsupported('>>> on bigints');
    return emit('shiftRight', cast(operator, a, 'uint32'), cast(operator, b, 'uint32'));
  }

  private selectNumber(condition: Node, a: Node, b: Node): Node {
    if (a.dtype === 'bool' && b.dtype === 'bool')
      return this.withShapeOf(ifElse(condition, a, b), condition, a, b);
    const isCommon = this.arithmetic === 'promoted' || (a.dtype === b.dtype && !isFloat(a.dtype));
    if (isCommon) return where('?:', condition, a, b);
    return where('?:', condition, adopt('?:', a, this.arithmetic), adopt('?:', b, this.arithmetic));
  }

  private isStrictlyEqual(a: Primitive, b: Primitive): Node {
    const haveOneType = ifElse(a.isBoolean, b.isBoolean, not(b.isBoolean));
    const areNullish = or(and(a.isNull, b.isNull), and(a.isUndefined, b.isUndefined));
    return or(areNullish, and(haveOneType, this.haveEqualNumbers(a, b)));
  }

  private isLooselyEqual(a: Primitive, b: Primitive): Node {
    return or(and(isNullish(a), isNullish(b)), this.haveEqualNumbers(a, b));
  }

  private haveEqualNumbers(a: Primitive, b: Primitive): Node {
    const areValues = not(or(isNullish(a), isNullish(b)));
    return constantCondition(areValues) === false
      ? areValues
      : and(areValues, this.calculate('eq', a.node, b.node));
  }

  /** A formula over arrays stays an array when it folds to a constant. A function's result gets its shape at the end instead. */
  private withShapeOf(result: Node, ...operands: Node[]): Node {
    if (this.arithmetic !== 'promoted' || result.shape !== undefined) return result;
    const array = operands.find(({ shape }) => shape !== undefined);
    return array === undefined ? result : broadcastLike('expr', result, array);
  }
}

/** The operands of a bit operator. A cast is ToInt32, which bigints do not undergo. */
function integers(operator: string, ...operands: Node[]): Node[] {
  if (operands.some(({ dtype }) => isBigInt(dtype))) return operands;
  return operands.map((operand) => cast(operator, operand, 'int32'));
}
