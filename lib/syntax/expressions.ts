import type {
  AnyNode,
  AssignmentExpression,
  BinaryOperator,
  CallExpression,
  Identifier,
  Literal,
  MemberExpression,
  UnaryExpression,
  UpdateExpression,
} from 'acorn';
import type { Node } from '../graph/node.ts';
import {
  type AbstractValue,
  asPrimitive,
  constant,
  describeValue,
  isNullish,
  NULL,
  primitive,
  UNDEFINED,
} from './abstract-values.ts';
import { constantCondition, not, truthy } from './constant-folding.ts';
import { unsupportedNode } from './constructs.ts';
import type { Operators } from './operators.ts';
import { Untranslatable, unsupported } from './source.ts';
import { Variables } from './variables.ts';

/** Translates expressions by abstract interpretation. Functions and formulas each add their own names and constructs. */
export abstract class ExpressionTranslator {
  /** Once it has thrown, the offset of the innermost expression that failed. */
  failedAt: number | undefined;
  protected readonly variables = new Variables();

  constructor(protected readonly operators: Operators) {}

  /** The value of an expression. */
  evaluate(node: AnyNode): AbstractValue {
    try {
      return this.dispatch(node);
    } catch (error) {
      this.failedAt ??= node.start;
      throw error;
    }
  }

  /** The value of an outer name: a free variable. */
  protected abstract outer(identifier: Identifier): AbstractValue;

  /** The value of a construct that functions and formulas do not share. */
  protected other(node: AnyNode): AbstractValue {
    throw unsupportedNode(node);
  }

  /** Whether an expression is truthy. */
  protected test(node: AnyNode): Node {
    return truthy(asPrimitive(this.evaluate(node)).node);
  }

  /** Runs the branch that a constant `condition` picks; or else both, and joins their results. */
  protected branch<R>(condition: Node, yes: () => R, no: () => R, join: (yes: R, no: R) => R): R {
    const known = constantCondition(condition);
    if (known !== undefined) return known ? yes() : no();
    return join(...this.variables.branch(yes, no, (a, b) => this.operators.select(condition, a, b)));
  }

  /** `condition ? yes() : no()`. */
  protected conditional(condition: Node, yes: () => AbstractValue, no: () => AbstractValue): AbstractValue {
    return this.branch(condition, yes, no, (a, b) => this.operators.select(condition, a, b));
  }

  /** `object[key]`. */
  protected property(object: AbstractValue, key: string): AbstractValue {
    const found = object.kind === 'object' ? object.member?.(key) : undefined;
    if (found === undefined) throw unsupported(`the property ${key} of ${describeValue(object)}`);
    return found;
  }

  /** The name of a property, which must not differ from one element to the next. */
  protected keyOf(key: AnyNode, isComputed: boolean): string {
    if (key.type === 'Literal') return String(key.value);
    if (key.type === 'Identifier' && !isComputed) return key.name;
    throw unsupported('a computed index', key.start);
  }

  private dispatch(node: AnyNode): AbstractValue {
    switch (node.type) {
      case 'Literal':
        return this.literal(node);
      case 'Identifier':
        return this.variables.read(node.name) ?? this.outer(node);
      case 'MemberExpression':
        return this.member(node);
      case 'CallExpression':
        return this.call(node);
      case 'UnaryExpression':
        return this.unary(node);
      case 'BinaryExpression':
        return this.operators.binary(node.operator, this.evaluate(node.left), this.evaluate(node.right));
      case 'LogicalExpression':
        return this.logical(node.operator, this.evaluate(node.left), () => this.evaluate(node.right));
      case 'ConditionalExpression':
        return this.conditional(
          this.test(node.test),
          () => this.evaluate(node.consequent),
          () => this.evaluate(node.alternate),
        );
      case 'SequenceExpression':
        return node.expressions.map((part) => this.evaluate(part))[node.expressions.length - 1];
      case 'AssignmentExpression':
        return this.assignment(node);
      case 'UpdateExpression':
        return this.update(node);
      default:
        return this.other(node);
    }
  }

  private literal(node: Literal): AbstractValue {
    const { value } = node;
    if (typeof value === 'number' || typeof value === 'boolean') return constant(value);
    return node.raw === 'null' ? NULL : this.other(node);
  }

  /** `object.property` or `object[property]`. */
  protected member({ object, property, computed }: MemberExpression): AbstractValue {
    return this.property(this.evaluate(object), this.keyOf(property, computed));
  }

  /** `callee(...arguments)`. */
  protected call({ callee, arguments: args }: CallExpression): AbstractValue {
    const target = this.evaluate(callee);
    if (target.kind !== 'object' || !target.call)
      throw new Untranslatable(`${describeValue(target)} cannot be called here`);
    const values = args.map((arg) => this.evaluate(arg));
    return target.call(this.operators, values);
  }

  private unary({ operator, argument }: UnaryExpression): AbstractValue {
    if (operator === 'typeof' || operator === 'delete') throw unsupported(`the operator ${operator}`);
    if (operator === '!') return primitive(not(this.test(argument)));
    const operand = this.evaluate(argument);
    return operator === 'void' ? UNDEFINED : this.operators.unary(operator, operand);
  }

  /** `&&`, `||` and `??` give one of their operands, and the right one has its effects only where it is needed. */
  private logical(operator: string, left: AbstractValue, right: () => AbstractValue): AbstractValue {
    const operand = asPrimitive(left);
    if (operator === '??') return this.conditional(isNullish(operand), right, () => left);
    const isTruthy = truthy(operand.node);
    return operator === '&&'
      ? this.conditional(isTruthy, right, () => left)
      : this.conditional(isTruthy, () => left, right);
  }

  private assignment({ operator, left, right }: AssignmentExpression): AbstractValue {
    const name = this.assignedName(left);
    const store = (value: AbstractValue): AbstractValue => {
      this.variables.assign(name, value);
      return value;
    };
    if (operator === '=') return store(this.evaluate(right));
    const plain = operator.slice(0, -1);
    if (['&&', '||', '??'].includes(plain))
      return this.logical(plain, this.evaluate(left), () => store(this.evaluate(right)));
    // Every other compound assignment is a binary operator followed by `=`.
    return store(this.operators.binary(plain as BinaryOperator, this.evaluate(left), this.evaluate(right)));
  }

  private update({ operator, argument, prefix }: UpdateExpression): AbstractValue {
    const name = this.assignedName(argument);
    const old = this.operators.unary('+', this.evaluate(argument));
    const updated = this.operators.binary(operator === '++' ? '+' : '-', old, constant(1));
    this.variables.assign(name, updated);
    return prefix ? updated : old;
  }

  /** The variable that an assignment writes. */
  protected assignedName(target: AnyNode): string {
    if (target.type === 'Identifier') return target.name;
    if (target.type !== 'MemberExpression') throw unsupportedNode(target);
    throw unsupported('a write to a property, such as a counter of coverage instrumentation,');
  }
}
