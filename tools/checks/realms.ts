// Finds the tests of a built-in class that fail for a value from another realm, as under jest and node:vm.
import ts from 'typescript';

const { SyntaxKind } = ts;
const EQUALITIES = [
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
  SyntaxKind.EqualsEqualsToken,
  SyntaxKind.ExclamationEqualsToken,
];

/** The names that a file declares or imports at its top level, each with whether it comes from one of Node's modules. */
function declaredNames(tree: ts.SourceFile): Map<string, boolean> {
  const names = new Map<string, boolean>();
  for (const statement of tree.statements) {
    if (ts.isClassDeclaration(statement) && statement.name) names.set(statement.name.text, false);
    if (!ts.isImportDeclaration(statement)) continue;
    const isFromNode = /^.node:/.test(statement.moduleSpecifier.getText());
    const { name, namedBindings: bound } = statement.importClause ?? {};
    const parts = bound === undefined ? [] : ts.isNamedImports(bound) ? bound.elements : [bound];
    for (const local of [name, ...parts.map((part): ts.Identifier => part.name)])
      if (local) names.set(local.text, isFromNode);
  }
  return names;
}

/** The `a` of `a.b.c`. */
function rootOf(node: ts.Expression): string {
  const isPart = ts.isPropertyAccessExpression(node) || ts.isParenthesizedExpression(node);
  return isPart ? rootOf(node.expression) : node.getText();
}

/** The places in a file that use `instanceof` on a built-in class, or compare with such a class or its prototype. */
export function realmFaults(file: string, source: string): string[] {
  const tree = ts.createSourceFile(file, source, ts.ScriptTarget.Latest, true);
  const declared = declaredNames(tree);
  const isBuiltin = (node: ts.Expression): boolean => {
    const root = rootOf(node);
    return declared.get(root) ?? (/^[A-Z]|^globalThis$/.test(root) && root in globalThis);
  };
  const isClassOrPrototype = (node: ts.Expression): boolean =>
    /^(?!Infinity|NaN)[A-Z]\w+(\.prototype)?$/.test(node.getText()) && isBuiltin(node);
  const isFault = (node: ts.Node): boolean => {
    if (ts.isPropertyAccessExpression(node)) return node.name.text === 'isPrototypeOf' && isBuiltin(node);
    if (!ts.isBinaryExpression(node)) return false;
    const { left, operatorToken, right } = node;
    if (operatorToken.kind === SyntaxKind.InstanceOfKeyword) return isBuiltin(right);
    return EQUALITIES.includes(operatorToken.kind) && [left, right].some(isClassOrPrototype);
  };
  const faults: string[] = [];
  const visit = (node: ts.Node): void => {
    if (isFault(node)) {
      const { line } = tree.getLineAndCharacterOfPosition(node.getStart());
      faults.push(`${file}:${line + 1}: ${node.getText()} fails across realms. Use lib/core/builtins.ts.`);
    }
    ts.forEachChild(node, visit);
  };
  visit(tree);
  return faults;
}
