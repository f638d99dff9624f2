// A sample states a result in a comment at the end of a statement. Words may follow it after a colon.
//
//   x.sum();                     // 6
//   const y = x.mul(2);          // [2, 4, 6]: a container or an expression stands for its toArray()
//   solve(A, b);                 // about [0.8, 1.4]: to six digits
//   x.add([1, 2]);               // throws SHAPE
//
// Any comment there that starts as a literal does is taken for a result, so that none goes unchecked.
import { parseExpressionAt } from 'acorn';
import ts from 'typescript';

const STARTS_AS_LITERAL = /^(about )?([[{'"]|-?\d|(true|false|null|undefined|NaN|-?Infinity)\b)/;
const THROWS = /^throws ([A-Z_]+)(:|$)/;

/** What a comment claims, as the source of the call that checks `subject` by it. */
function checkOf(comment: string, subject: string, line: number): string | undefined {
  const code = THROWS.exec(comment)?.[1];
  if (code) return `await stated.throws(${line}, async () => (${subject}), '${code}')`;
  if (!STARTS_AS_LITERAL.test(comment)) return undefined;
  const claim = comment.replace(/^about /, '');
  const { end } = parseExpressionAt(claim, 0, { ecmaVersion: 'latest' });
  if (end < claim.length && claim[end] !== ':')
    throw new Error(`A colon must follow the result in // ${comment}`);
  return `stated.${claim === comment ? 'equals' : 'isNear'}(${line}, ${subject}, ${claim.slice(0, end)})`;
}

/** A sample with a check in place of each stated result, and the lines of those. `first` is its own first line. */
export function withChecks(code: string, first: number): { code: string; lines: number[] } {
  const file = ts.createSourceFile('sample.ts', code, ts.ScriptTarget.Latest, true);
  const lines: number[] = [];
  let [checked, copied] = ['', 0];
  const visit = (node: ts.Node): void => {
    ts.forEachChild(node, visit);
    if (!ts.isStatement(node)) return;
    const comment = /^ +\/\/ (.*)/.exec(code.slice(node.end))?.[1];
    if (comment === undefined || node.end === copied) return;
    const line = first + file.getLineAndCharacterOfPosition(node.end).line;
    const declared = ts.isVariableStatement(node) ? node.declarationList.declarations[0].name : undefined;
    const check = checkOf(
      comment,
      (declared ?? (node as ts.ExpressionStatement).expression ?? node).getText(),
      line,
    );
    if (check === undefined) return;
    checked += `${code.slice(copied, declared ? node.end : node.getStart())}${check};`;
    copied = node.end;
    lines.push(line);
  };
  visit(file);
  return { code: checked + code.slice(copied), lines };
}
