import type {
  AnyNode,
  CallExpression,
  Function as FunctionNode,
  Identifier,
  MemberExpression,
  Pattern,
  VariableDeclaration,
} from 'acorn';
import type { Node } from '../graph/node.ts';
import { type AbstractValue, asPrimitive, type KnownObject, MISSING, UNDEFINED } from './abstract-values.ts';
import { GLOBALS, namespaceOf } from './builtins.ts';
import { constantCondition, FALSE, ifElse, or, TRUE } from './constant-folding.ts';
import { unsupportedNode } from './constructs.ts';
import { ExpressionTranslator } from './expressions.ts';
import type { Operators } from './operators.ts';
import { Untranslatable, unsupported } from './source.ts';

/** The objects through which vitest, tsc and esbuild reach what a module imports or exports. */
const MODULE_OBJECT = /^(__vi(te_ssr)?_import_\d+__|exports|\w+_\d+|import_\w+)$/;

/** Those that only a compiler generates. `table_1` may be tsc's name for a module, or the user's own. */
const SURE_MODULE_OBJECT = /^(__vi|exports$)/;

/** What esbuild writes for `**` when it targets ES2015. */
const COMPILER_NAMES = namespaceOf({ __pow: Math.pow }, '');

/** A statement's completion record: for which elements it has returned, and what. There is no value if it never does. */
interface Completion {
  readonly hasReturned: Node;
  readonly value: AbstractValue | undefined;
}

const NORMAL: Completion = { hasReturned: FALSE, value: undefined };

/** Translates one call of a function. */
export class FunctionTranslator extends ExpressionTranslator {
  /** Whether the function has read a name from outside, whose value its source does not show. */
  readsOuterNames = false;
  private readonly constants: KnownObject;
  /** The expressions from which a property is read. Only there can a name stand for a module. */
  private readonly memberObjects = new Set<AnyNode>();

  constructor(operators: Operators, constants: KnownObject) {
    super(operators);
    this.constants = constants;
  }

  /** What the function returns for `args`. */
  run(tree: FunctionNode, args: readonly AbstractValue[]): AbstractValue {
    const { id, params, body } = tree;
    if (tree.async || tree.generator) throw unsupported(tree.async ? 'an async function' : 'a generator');
    if (id) this.variables.declare(id.name, true, { kind: 'object', name: `the function ${id.name} itself` });
    return this.variables.scoped(() => {
      for (const name of params.flatMap(boundNames)) this.variables.declare(name, false);
      for (const [i, parameter] of params.entries()) this.bind(parameter, args[i] ?? MISSING, 'initialize');
      if (body.type !== 'BlockStatement') return this.evaluate(body);
      this.hoist(body);
      return this.sequence([this.execute(body), { hasReturned: TRUE, value: UNDEFINED }]).value ?? UNDEFINED;
    });
  }

  protected outer(identifier: Identifier): AbstractValue {
    const { name } = identifier;
    this.readsOuterNames = true;
    const { constants } = this;
    const found = this.known(name);
    if (found !== undefined) return found;
    if (!MODULE_OBJECT.test(name) || !this.memberObjects.has(identifier)) return throwMissingConstant(name);
    const member = (key: string): AbstractValue =>
      constants.member?.(key) ?? throwMissingConstant(SURE_MODULE_OBJECT.test(name) ? key : name, key);
    return { kind: 'object', name, member };
  }

  protected override call(node: CallExpression): AbstractValue {
    const { callee } = node;
    const isForeign = (name: string): boolean => !this.variables.read(name) && !this.known(name);
    if (callee.type === 'Identifier' && isForeign(callee.name)) throw outerCallError(callee.name);
    return super.call(node);
  }

  protected override member(node: MemberExpression): AbstractValue {
    this.memberObjects.add(node.object);
    return super.member(node);
  }

  protected override other(node: AnyNode): AbstractValue {
    if (node.type !== 'Literal') return super.other(node);
    throw unsupported(node.regex ? 'a regular expression' : `a ${typeof node.value}`);
  }

  private known(name: string): AbstractValue | undefined {
    return this.constants.member?.(name) ?? GLOBALS.member?.(name) ?? COMPILER_NAMES.member?.(name);
  }

  /** Declares each `var`. It refuses unknown statements even where they never run, as they may declare names. */
  private hoist(node: AnyNode | null | undefined): void {
    switch (node?.type) {
      case 'BlockStatement':
        for (const statement of node.body) this.hoist(statement);
        break;
      case 'IfStatement':
        this.hoist(node.consequent);
        this.hoist(node.alternate);
        break;
      case 'VariableDeclaration':
        if (node.kind.endsWith('using')) throw unsupported('a using declaration', node.start);
        if (node.kind === 'var') this.declare(node, UNDEFINED);
        break;
      case 'ExpressionStatement':
      case 'ReturnStatement':
      case 'EmptyStatement':
      case undefined:
        break;
      default:
        if (node) throw unsupportedNode(node);
    }
  }

  private execute(node: AnyNode | null | undefined): Completion {
    switch (node?.type) {
      case 'BlockStatement':
        return this.variables.scoped(() => this.block(node.body));
      case 'IfStatement': {
        const condition = this.test(node.test);
        return this.branch(
          condition,
          () => this.execute(node.consequent),
          () => this.execute(node.alternate),
          (yes, no) => ({
            hasReturned: ifElse(condition, yes.hasReturned, no.hasReturned),
            value: this.returned(condition, yes.value, no.value),
          }),
        );
      }
      case 'ReturnStatement':
        return { hasReturned: TRUE, value: node.argument ? this.evaluate(node.argument) : UNDEFINED };
      case 'VariableDeclaration':
        for (const { id, init } of node.declarations) {
          if (node.kind !== 'var') this.bind(id, init ? this.evaluate(init) : UNDEFINED, 'initialize');
          else if (init) this.bind(id, this.evaluate(init), 'assign');
        }
        return NORMAL;
      case 'ExpressionStatement':
        if (node.directive === undefined) this.evaluate(node.expression);
        return NORMAL;
      default:
        return NORMAL;
    }
  }

  private block(statements: readonly AnyNode[]): Completion {
    for (const statement of statements)
      if (statement.type === 'VariableDeclaration' && statement.kind !== 'var') this.declare(statement);
    const completions: Completion[] = [];
    for (const statement of statements) {
      const completion = this.execute(statement);
      completions.push(completion);
      if (constantCondition(completion.hasReturned)) break;
    }
    return this.sequence(completions);
  }

  /** Each element takes its value from the first statement that returns for it. */
  private sequence(completions: readonly Completion[]): Completion {
    return completions.reduceRight((later, { hasReturned, value }) => {
      if (constantCondition(hasReturned)) return { hasReturned, value };
      return {
        hasReturned: or(hasReturned, later.hasReturned),
        value: this.returned(hasReturned, value, later.value),
      };
    }, NORMAL);
  }

  private returned(
    condition: Node,
    yes: AbstractValue | undefined,
    no: AbstractValue | undefined,
  ): AbstractValue | undefined {
    return yes && no ? this.operators.select(condition, yes, no) : (yes ?? no);
  }

  private declare({ declarations, kind }: VariableDeclaration, value?: AbstractValue): void {
    for (const name of declarations.flatMap(({ id }) => boundNames(id)))
      this.variables.declare(name, kind === 'const', value);
  }

  private bind(pattern: Pattern, value: AbstractValue, how: 'initialize' | 'assign'): void {
    if (pattern.type === 'Identifier') {
      this.variables[how](pattern.name, value);
    } else if (pattern.type === 'AssignmentPattern') {
      const isAbsent = value.kind === 'object' ? FALSE : asPrimitive(value).isUndefined;
      const defaultValue = (): AbstractValue => this.evaluate(pattern.right);
      const chosen = this.conditional(isAbsent, defaultValue, () => value);
      this.bind(pattern.left, chosen, how);
    } else if (pattern.type === 'ObjectPattern' && value.kind === 'object') {
      for (const part of pattern.properties) {
        if (part.type !== 'Property') throw unsupportedNode(pattern);
        this.bind(part.value, this.property(value, this.keyOf(part.key, part.computed)), how);
      }
    } else {
      throw unsupportedNode(pattern);
    }
  }
}

/** `imported` is the name that is missing instead, if `name` is a compiler's module object. */
function throwMissingConstant(name: string, imported = name): never {
  if (name === 'arguments') throw unsupported('`arguments`');
  const alternative = imported === name ? '' : `, or { constants: { ${imported} } } if that is imported`;
  throw new Untranslatable(
    `the outer name ${name} is not among the constants, so this closure cannot be translated. ` +
      `Pass { constants: { ${name} } }${alternative}`,
  );
}

function outerCallError(name: string): Untranslatable {
  return new Untranslatable(
    `a call of the outer name ${name} cannot be translated. Write its body inline, or if it is one of Math's ` +
      `functions pass { constants: { ${name} } }`,
  );
}

function boundNames(pattern: Pattern): string[] {
  if (pattern.type === 'Identifier') return [pattern.name];
  if (pattern.type === 'AssignmentPattern') return boundNames(pattern.left);
  if (pattern.type !== 'ObjectPattern') throw unsupportedNode(pattern);
  return pattern.properties.flatMap((part) => boundNames(part.type === 'Property' ? part.value : part));
}
