// What a function's source shows of the way in which it uses each parameter.
import type { AnyNode, Function as FunctionNode } from 'acorn';

/**
 * How a parameter is used: only as an 'array' or object; as one and in some other way ('mixed'); as a 'scalar', after
 * `typeof`, or not at all; or in a way that is 'unknown', as when it is passed to another function.
 */
export interface ParameterUse {
  readonly kind: 'array' | 'mixed' | 'scalar' | 'unknown';
  /** The first use as an array or object, such as 'reads values.length'. */
  readonly action?: string;
}

/** Whether numbers have a property of this name, as they have `toFixed`. */
export function isNumberMember(key: PropertyKey): boolean {
  return key in Number.prototype;
}

/** How `tree` uses the argument at `position`. */
export function useOfParameter(tree: FunctionNode, position: number): ParameterUse {
  const declared: AnyNode | undefined = tree.params[position];
  const parameter = declared?.type === 'AssignmentPattern' ? declared.left : declared;
  if (parameter !== undefined && destructures(parameter))
    return { kind: 'array', action: 'destructures its parameter' };
  if (parameter?.type !== 'Identifier') return { kind: 'unknown' };

  // A declaration of the same name in an inner scope counts as a use, so it never leads to 'array'.
  const parents = parentsOf(parameter, tree);
  if (parents.some(([parent]) => parent.type === 'UnaryExpression' && parent.operator === 'typeof'))
    return { kind: 'scalar' };
  const actions = parents.map(([parent, use]) => arrayAction(parent, use, parameter.name));
  const action = actions.find((found) => found !== undefined);
  if (action !== undefined) return { kind: actions.includes(undefined) ? 'mixed' : 'array', action };
  const isScalar = parents.length === 0 || parents.some(([parent]) => isArithmetic(parent));
  return { kind: isScalar ? 'scalar' : 'unknown' };
}

/** Each other identifier of the same name, with its parent. It uses no recursion, as source may be deep. */
function parentsOf(name: AnyNode & { name: string }, tree: FunctionNode): [parent: AnyNode, use: AnyNode][] {
  const found: [AnyNode, AnyNode][] = [];
  const stack: AnyNode[] = [tree.body, ...tree.params];
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    const children = node.type === 'MemberExpression' && !node.computed ? [node.object] : Object.values(node);
    for (const child of children.flat().filter(isSyntaxNode)) {
      if (child !== name && child.type === 'Identifier' && child.name === name.name)
        found.push([node, child]);
      else stack.push(child);
    }
  }
  return found.sort(([, a], [, b]) => a.start - b.start);
}

function isSyntaxNode(value: unknown): value is AnyNode {
  return typeof value === 'object' && value !== null && 'type' in value;
}

function arrayAction(parent: AnyNode, use: AnyNode, name: string): string | undefined {
  switch (parent.type) {
    case 'MemberExpression': {
      const { object, property, computed } = parent;
      if (object !== use) return undefined;
      if (property.type === 'Identifier' && !computed)
        return isNumberMember(property.name) ? undefined : `reads ${name}.${property.name}`;
      return property.type === 'Literal' && isNumberMember(String(property.value))
        ? undefined
        : `indexes ${name}`;
    }
    case 'ForOfStatement':
    case 'ForInStatement':
      return parent.right === use ? `loops over ${name}` : undefined;
    case 'SpreadElement':
      return `spreads ${name}`;
    case 'VariableDeclarator':
      return destructures(parent.id) ? `destructures ${name}` : undefined;
    case 'AssignmentExpression':
      return destructures(parent.left) ? `destructures ${name}` : undefined;
    default:
      return undefined;
  }
}

function destructures({ type }: AnyNode): boolean {
  return type === 'ArrayPattern' || type === 'ObjectPattern';
}

function isArithmetic(parent: AnyNode): boolean {
  if (parent.type === 'BinaryExpression') return !/^[=!]=|^in/.test(parent.operator);
  return (
    parent.type === 'UpdateExpression' ||
    (parent.type === 'UnaryExpression' && '+-~'.includes(parent.operator))
  );
}
