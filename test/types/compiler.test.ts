import { existsSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { root } from '../../tools/build/paths.ts';

const OPTIONS = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  lib: ['lib.es2022.d.ts'],
  module: ts.ModuleKind.NodeNext,
  types: [],
};
const PRELUDE = `import * as lw from 'lanewise';
  declare const A: lw.Matrix<'float64'>, x: lw.Vector<'float64'>;
  declare function make<D extends lw.DType>(dtype: D): lw.Vector<D>;`;

const parsed = new Map<string, ts.SourceFile | undefined>();

/** What a new checker says of `code` against the built declarations, and how many types it instantiates. */
function checked(code: string) {
  const name = join(root, 'test/types/sample.ts');
  const host = ts.createCompilerHost(OPTIONS);
  const { getSourceFile } = host;
  host.getSourceFile = (file, version) => {
    if (file === name) return ts.createSourceFile(file, PRELUDE + code, version);
    if (!parsed.has(file)) parsed.set(file, getSourceFile(file, version));
    return parsed.get(file);
  };
  const program = ts.createProgram([name], OPTIONS, host);
  const messages = program
    .getSemanticDiagnostics(program.getSourceFile(name))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
  return { messages, instantiations: program.getInstantiationCount() };
}

describe.skipIf(!existsSync(join(root, 'dist/index.d.ts')))('the compiler', () => {
  // Inference through the signatures of all methods takes over 40,000.
  it.each([
    'lw.broadcastRows(lw.Vector.generate(3, (j) => j), 2)',
    'lw.matmul(lw.Matrix.generate(3, 3, (i) => i), x)',
    'lw.assign(lw.Vector.from([1]), lw.solve(A, x.clone()))',
    'lw.sum(lw.CompressedMatrix.from(A.eval()))',
    "const v: lw.VectorExpression = make('float32')",
    'lw.compile((a) => ((v: lw.VectorExpression) => v)(a))',
  ])('does little work for %s', (code) => {
    const { messages, instantiations } = checked(code);
    expect(messages).toEqual([]);
    expect(instantiations).toBeLessThan(20_000);
  });

  it.each([
    [
      'A.add(x); x.lt(A); A.mul(new Float64Array(2)); lw.assign(A, x); lw.where(A, 0, x); A.clamp(x, 1)',
      'use broadcastRows or broadcastColumns',
    ],
    ['A.gt(2).sum({ axis: 0 }).add(2); lw.mul(0.5, [1n])', "use a bigint, or cast('float64')"],
  ])('names the cure for %s', (code, cure) => {
    expect(checked(code).messages).toEqual(code.split(';').map(() => expect.stringContaining(cure)));
  });
});
