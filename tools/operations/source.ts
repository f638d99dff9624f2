import { readFileSync } from 'node:fs';
import ts from 'typescript';

/** The syntax tree of a TypeScript file. */
export function parse(path: string): ts.SourceFile {
  return ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true);
}

/** The documentation comment before `node`, or '' if it has none. */
export function docOf(node: ts.Node): string {
  return ts.getJSDocCommentsAndTags(node).find(ts.isJSDoc)?.getText() ?? '';
}

/** `node` and everything under it. */
export function* descendants(node: ts.Node): Generator<ts.Node> {
  yield node;
  for (const child of node.getChildren()) yield* descendants(child);
}
